#include <crane_planner.h>
#include <stdio.h>

int main(void) {
  crane_config c; /* SI units and radians, z up */
  crane_config_init(&c, sizeof c);
  c.rail_height = 8, c.max_sway = 0.035, c.payload_mass = 500, c.payload_radius = 0.5;
  c.bridge_mass = 2000, c.bridge_range[0] = 0, c.bridge_range[1] = 20, c.bridge_max_speed = 1;
  c.trolley_mass = 400, c.trolley_range[0] = 0, c.trolley_range[1] = 10, c.trolley_max_speed = 0.6;
  c.hoist_mass = 300, c.hoist_range[0] = 2, c.hoist_range[1] = 7.5, c.hoist_max_speed = 0.3;
  crane_obstacle wall = {sizeof wall, CRANE_SHAPE_BOX, {10, 5, 1}, {0, 0, 0, 1}, .size = {1, 6, 2}};
  crane_state from = {sizeof from, .position = {2, 5, 1}}, to = {sizeof to, .position = {18, 5, 1}};
  crane_request request = {sizeof request, .start = &from, .target = &to};
  crane_result result = {.struct_size = sizeof result};
  crane_sample s = {.struct_size = sizeof s};
  crane_error error = {.struct_size = sizeof error};

  crane_planner *planner;
  int failed = crane_planner_create(&c, &planner, &error) ||
               crane_planner_add_obstacles(planner, &wall, 1, sizeof wall, NULL, &error) ||
               crane_planner_plan(planner, &request, &result, &error);
  if (failed) fprintf(stderr, "%s\n", error.message);
  for (int i = 0; !failed && i <= 10; ++i) {
    failed = crane_planner_sample(planner, result.duration * i / 10, &s, &error);
    printf("payload at %5.2f %5.2f %5.2f m\n", s.position[0], s.position[1], s.position[2]);
  }
  crane_planner_destroy(planner);
  return failed;
}
