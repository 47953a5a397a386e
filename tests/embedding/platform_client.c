/* Uses what differs between platforms: threads, exceptions, vector code and formatting. It prints
 * a refusal, and then samples of a move around a silo for platforms_test.py to judge. */
#include <crane_planner.h>
#include <stdio.h>

enum { kSamples = 2000 };

static crane_error error = {.struct_size = sizeof error};

static crane_status fly(crane_config *config, uint32_t method, uint32_t threads) {
  const crane_obstacle silo = {sizeof silo,  CRANE_SHAPE_CYLINDER, {6, 3, 5},
                               {0, 0, 0, 1}, .radius = 1.5,        .height = 10};
  const crane_state start = {sizeof start, .position = {1, 3, 1}};
  const crane_state target = {sizeof target, .position = {11, 3, 2}};
  const crane_request request = {sizeof request, 0, &start, &target, .iteration_limit = 100};
  crane_result result = {.struct_size = sizeof result};
  crane_planner *planner;
  config->method = method, config->threads = threads;
  crane_status status = crane_planner_create(config, &planner, &error);
  if (!status) status = crane_planner_add_obstacles(planner, &silo, 1, sizeof silo, NULL, &error);
  if (!status) status = crane_planner_plan(planner, &request, &result, &error);
  for (int i = 0; !status && i < kSamples; ++i) {
    const double time = result.duration * i / (kSamples - 1);
    crane_sample now = {.struct_size = sizeof now};
    status = crane_planner_sample(planner, time, &now, &error);
    printf("%.17g %.17g %.17g %.17g %.17g %.17g\n", time, now.position[0], now.position[1],
           now.position[2], now.drive_position[CRANE_BRIDGE], now.drive_position[CRANE_TROLLEY]);
  }
  crane_planner_destroy(planner);
  return status;
}

int main(void) {
  crane_config crane;
  crane_config_init(&crane, sizeof crane);
  crane.rail_height = 6, crane.max_sway = 0.05, crane.payload_radius = 0.3;
  crane.bridge_mass = 900, crane.bridge_range[1] = 12, crane.bridge_max_speed = 1;
  crane.trolley_mass = 200, crane.trolley_range[1] = 6, crane.trolley_max_speed = 0.5;
  crane.hoist_range[0] = 1, crane.hoist_range[1] = 5.5, crane.hoist_max_speed = 0.25;

  crane.payload_mass = -2.5;
  printf("%s: ", crane_status_name(fly(&crane, CRANE_METHOD_REFINED, 1)));
  printf("%s\n", error.message);
  crane.payload_mass = 250;
  if (!fly(&crane, CRANE_METHOD_REFINED, 1) && !fly(&crane, CRANE_METHOD_TREE, 2)) return 0;
  fprintf(stderr, "%s\n", error.message);
  return 1;
}
