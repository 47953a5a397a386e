/* A 60 Hz frame loop. The player picks a new target in mid-flight; the search for it runs in a
 * slice of each frame while the crane flies on, and the new plan takes over without a jolt. */
#include <crane_planner.h>
#include <stdio.h>
#include <stdlib.h>

enum { kFramesPerSecond = 60, kClickFrame = 300, kSearchFrames = 15 };
static const double kSliceSeconds = 0.002;

static crane_error error = {.struct_size = sizeof error};

static void require(crane_status status) {
  if (status == CRANE_OK) return;
  fprintf(stderr, "%s: %s\n", crane_status_name(status), error.message);
  exit(EXIT_FAILURE);
}

static crane_planner *create_planner(void) {
  crane_config c;
  crane_config_init(&c, sizeof c);
  c.rail_height = 12, c.max_sway = 0.05, c.clearance = 0.2;
  c.payload_mass = 2000, c.payload_radius = 0.8;
  c.bridge_mass = 9000, c.bridge_range[0] = 0, c.bridge_range[1] = 30, c.bridge_max_speed = 1.5;
  c.trolley_mass = 1500, c.trolley_range[0] = 0, c.trolley_range[1] = 14, c.trolley_max_speed = 1;
  c.hoist_mass = 900, c.hoist_range[0] = 3, c.hoist_range[1] = 11, c.hoist_max_speed = 0.5;
  crane_planner *planner;
  require(crane_planner_create(&c, &planner, &error));

  crane_obstacle silo;
  crane_obstacle_init(&silo, sizeof silo);
  silo.shape = CRANE_SHAPE_CYLINDER, silo.radius = 2, silo.height = 10;
  silo.center[0] = 16, silo.center[1] = 7, silo.center[2] = 5;
  require(crane_planner_add_obstacles(planner, &silo, 1, sizeof silo, NULL, &error));
  return planner;
}

static double seconds(int frames) { return (double)frames / kFramesPerSecond; }

int main(void) {
  const crane_state start = {sizeof start, .position = {3, 7, 2}};
  const crane_state first_target = {sizeof first_target, .position = {27, 10, 2}};
  const crane_state clicked_target = {sizeof clicked_target, .position = {25, 3, 4}};
  crane_planner *planner = create_planner();
  crane_request request = {sizeof request, .start = &start, .target = &first_target};
  crane_result plan = {.struct_size = sizeof plan};
  require(crane_planner_plan(planner, &request, &plan, &error));

  crane_sample now = {.struct_size = sizeof now};
  int plan_began = 0, takeover_frame = -1, searching = 0;
  for (int frame = 0; seconds(frame - 1 - plan_began) < plan.duration; ++frame) {
    if (frame == kClickFrame) {
      /* Take over a little ahead, so that the search has some frames to run in. */
      takeover_frame = frame + kSearchFrames;
      request = (crane_request){sizeof request, CRANE_REQUEST_TAKEOVER, .target = &clicked_target,
                                .takeover_time = seconds(takeover_frame - plan_began)};
      require(crane_planner_begin(planner, &request, &error));
      searching = 1;
    }
    if (searching) {
      searching = crane_planner_step(planner, kSliceSeconds, 0, NULL, &error) == CRANE_IN_PROGRESS;
    }
    if (frame == takeover_frame) {
      /* Had the search found nothing, the old plan would stand, and a game could fly on. */
      require(crane_planner_finish(planner, &plan, &error));
      plan_began = frame;
      searching = 0;
    }

    require(crane_planner_sample(planner, seconds(frame - plan_began), &now, &error));
    /* A game draws the crane here; one with physics applies crane_trajectory_mean_command. */
    if (frame % (2 * kFramesPerSecond) == 0) {
      printf("%4.0f s  plan %u  bridge %5.2f  trolley %5.2f  hoist %5.2f m/s\n", seconds(frame),
             (unsigned)now.plan_number, now.drive_speed[CRANE_BRIDGE],
             now.drive_speed[CRANE_TROLLEY], now.drive_speed[CRANE_HOIST]);
    }
  }
  printf("payload at %5.2f %5.2f %5.2f m\n", now.position[0], now.position[1], now.position[2]);
  crane_planner_destroy(planner);
  return 0;
}
