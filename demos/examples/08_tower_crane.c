/* A tower crane lifts a load round its mast and onto a roof. */
#include <crane_planner.h>
#include <stdio.h>

int main(void) {
  const crane_obstacle mast = {
      sizeof mast, CRANE_SHAPE_BOX, {0, 0, 20}, {0, 0, 0, 1}, .size = {2, 2, 40}};
  const crane_obstacle jib = {
      sizeof jib, CRANE_SHAPE_BOX, {19, 0, 41}, {0, 0, 0, 1}, .size = {64, 1.5, 1.5}};
  const crane_part parts[] = {{sizeof *parts, CRANE_ON_BASE, "mast", &mast},
                              {sizeof *parts, CRANE_ON_SLEW, "jib", &jib}};
  const double chart[] = {15, 6000, 30, 2800, 50, 1400}; /* m and kg */

  crane_config c;
  crane_config_init(&c, sizeof c);
  c.type = CRANE_TYPE_TOWER;
  c.rail_height = 40, c.max_sway = 0.035, c.clearance = 0.5;
  c.payload_mass = 2000, c.payload_radius = 1;
  c.slew_max_speed = 0.07,
  c.slew_max_acceleration = 0.012; /* rad; without a range, it is endless */
  c.trolley_mass = 600, c.trolley_range[0] = 3, c.trolley_range[1] = 50, c.trolley_max_speed = 1;
  c.hoist_mass = 2500, c.hoist_range[0] = 4, c.hoist_range[1] = 39, c.hoist_max_speed = 0.9;
  c.parts = parts, c.part_count = 2, c.part_stride = sizeof *parts;
  c.load_chart = chart, c.load_chart_rows = 3;

  crane_obstacle house = {
      sizeof house, CRANE_SHAPE_BOX, {-20, -15, 9}, {0, 0, 0, 1}, .size = {20, 16, 18}};
  crane_state from = {sizeof from, .position = {-5, 25, 2}};
  crane_state to = {sizeof to, .position = {-20, -15, 20}};
  crane_request request = {sizeof request, .start = &from, .target = &to};
  crane_result result = {.struct_size = sizeof result};
  crane_sample s = {.struct_size = sizeof s};
  crane_error error = {.struct_size = sizeof error};

  crane_planner *planner;
  int failed = crane_planner_create(&c, &planner, &error) ||
               crane_planner_add_obstacles(planner, &house, 1, sizeof house, NULL, &error) ||
               crane_planner_plan(planner, &request, &result, &error);
  if (failed) fprintf(stderr, "%s\n", error.message);
  for (int i = 0; !failed && i <= 10; ++i) {
    failed = crane_planner_sample(planner, result.duration * i / 10, &s, &error);
    /* The slew passes pi without a jump, so it can drive a joint as it is. */
    printf("slew %.3f rad, trolley %5.2f m\n", s.drive_position[CRANE_SLEW],
           s.drive_position[CRANE_TROLLEY]);
    printf("payload at %5.2f %5.2f %5.2f m\n", s.position[0], s.position[1], s.position[2]);
  }
  crane_planner_destroy(planner);
  return failed;
}
