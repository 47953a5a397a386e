/* A level with Unity's conventions, y up and left-handed, in which the crane stands away from the
 * origin with its runway along z. The crane's own figures stay as on its data sheet. */
#include <crane_planner.h>
#include <stdio.h>

static void describe_crane(crane_config *c) {
  c->rail_height = 8, c->max_sway = 0.035, c->clearance = 0.1;
  c->payload_mass = 500, c->payload_radius = 0.5;
  c->bridge_mass = 2000, c->bridge_range[1] = 20, c->bridge_max_speed = 1;
  c->trolley_mass = 400, c->trolley_range[1] = 10, c->trolley_max_speed = 0.6;
  c->hoist_mass = 300, c->hoist_range[0] = 2, c->hoist_range[1] = 7.5, c->hoist_max_speed = 0.3;
}

/* The trolley runs to the left of bridge_direction, so this crane covers x from 60 down to 50, and
 * z from 20 to 40. */
static void place_crane(crane_config *c) {
  c->up_axis = CRANE_UP_Y;
  c->handedness = CRANE_LEFT_HANDED;
  c->crane_origin[0] = 60, c->crane_origin[2] = 20;
  c->bridge_direction[0] = 0, c->bridge_direction[2] = 1;
}

int main(void) {
  crane_config config;
  crane_config_init(&config, sizeof config);
  describe_crane(&config);
  place_crane(&config);

  /* From here on, everything is in the level's coordinates. A cylinder stands along y. */
  const crane_obstacle scenery[] = {
      {sizeof *scenery, CRANE_SHAPE_PLANE, .rotation = {0, 0, 0, 1}},
      {sizeof *scenery, CRANE_SHAPE_CYLINDER, {55, 3, 30}, {0, 0, 0, 1}, .radius = 1, .height = 6}};
  const crane_state start = {sizeof start, .position = {55, 1, 22}};
  const crane_state target = {sizeof target, .position = {55, 1, 38}};
  const crane_request request = {sizeof request, .start = &start, .target = &target};

  crane_planner *planner;
  crane_error error = {.struct_size = sizeof error};
  crane_result plan = {.struct_size = sizeof plan};
  crane_status status = crane_planner_create(&config, &planner, &error);
  if (!status) {
    status = crane_planner_add_obstacles(planner, scenery, 2, sizeof *scenery, NULL, &error);
  }
  if (!status) status = crane_planner_plan(planner, &request, &plan, &error);

  crane_sample now = {.struct_size = sizeof now};
  for (int tenth = 0; !status && tenth <= 10; ++tenth) {
    status = crane_planner_sample(planner, plan.duration * tenth / 10, &now, &error);
    /* Draw the rope from the pivot to the payload. Drive positions are the crane's own. */
    printf("bridge at %5.2f m, pivot at %5.2f %5.2f %5.2f m\n", now.drive_position[CRANE_BRIDGE],
           now.pivot[0], now.pivot[1], now.pivot[2]);
    printf("payload at %5.2f %5.2f %5.2f m\n", now.position[0], now.position[1], now.position[2]);
  }
  if (status) fprintf(stderr, "%s\n", error.message);
  crane_planner_destroy(planner);
  return status;
}
