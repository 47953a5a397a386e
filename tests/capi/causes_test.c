/* Why there is no plan. */
#include "halls.h"

enum { kFewIterations = 30 };

static crane_obstacle from_to_height(crane_obstacle box, double bottom, double top) {
  box.center[2] = (bottom + top) / 2, box.size[2] = top - bottom;
  return box;
}

typedef struct {
  double width, offset; /* m */
  double yaw;           /* rad */
  int is_mesh;
} Door;

/* Adds the wall on either side of a door that is open to the top. */
static void add_door(const Site *site, Door door) {
  const double end = site->config.trolley_range[1];
  const crane_obstacle sides[] = {wall_part(site, door.yaw, -end, door.offset - door.width / 2),
                                  wall_part(site, door.yaw, door.offset + door.width / 2, end)};
  for (size_t i = 0; i < COUNT(sides); ++i) {
    double vertices[24];
    add_obstacle(site->planner, door.is_mesh ? mesh_of(sides[i], vertices) : sides[i]);
  }
}

/* The request fails for this cause, about an obstacle from `first` to `last`. */
static crane_result assert_cause(const Site *site, crane_request request, uint32_t cause,
                                 const char *word, crane_obstacle_id first,
                                 crane_obstacle_id last) {
  crane_result result = {.struct_size = sizeof result};
  assert_refused(crane_planner_plan(site->planner, &request, &result, &error), CRANE_NO_PLAN, word);
  assert_int_equal(result.cause, cause);
  assert_in_range(result.blocking_obstacle, first, last);
  if (first != 0) assert_message_names(result.blocking_obstacle);
  if (cause != CRANE_CAUSE_BUDGET) assert_null(strstr(error.message, "more time"));
  if (cause != CRANE_CAUSE_TOO_NARROW) assert_true(result.shortfall == 0);
  assert_true(isinf(result.duration));
  return result;
}

static void a_plan_has_no_cause(void **state) {
  Site *site = *state;
  crane_planner *planner = open_hall(site);
  const crane_obstacle_id wall = add_obstacle(planner, whole_wall(site));
  crane_result result =
      assert_cause(site, the_move(site), CRANE_CAUSE_CUT_OFF, "cut off", wall, wall);
  assert_ok(crane_planner_remove_obstacle(planner, wall, &error));
  const crane_request request = the_move(site);
  assert_ok(crane_planner_replan(planner, &request, &result, &error));
  assert_int_equal(result.cause, CRANE_CAUSE_NONE);
  assert_true(result.blocking_obstacle == 0 && result.shortfall == 0);
}

static void a_wall_that_is_too_high_cuts_the_target_off(void **state) {
  Site *site = *state;
  const double top = spot(site, 0, 0, 1).position[2] + berth(site);
  add_obstacle(open_hall(site), from_to_height(whole_wall(site), -1, top));
  assert_cause(site, the_move(site), CRANE_CAUSE_CUT_OFF, "cut off", 2, 2);
}

static void a_closed_room_cuts_either_end_off(void **state) {
  Site *site = *state;
  for (int end = 0; end < 2; ++end) {
    open_hall(site);
    const double *inside = end ? site->target.position : site->start.position;
    const double size = 5 * berth(site);
    double vertices[24];
    add_obstacle(site->planner,
                 mesh_of(box_at(inside[0], inside[1], 0, size, size, 3 * site->config.rail_height),
                         vertices));
    assert_cause(site, the_move(site), CRANE_CAUSE_CUT_OFF, "cut off", 2, 2);
  }
}

/* m; half of what load and clearance take up across a door. */
static double half_width(const Site *site, double yaw) {
  const double *size = site->config.payload_size;
  return (size[0] * fabs(sin(yaw)) + size[1] * cos(yaw)) / 2 + berth(site);
}

/* Enough to pass, and not much more. */
static void assert_shortfall(const Site *site, crane_result result, double exact) {
  assert_at_most(exact, result.shortfall + 1e-9);
  assert_at_most(result.shortfall, 1.1 * exact + 0.01 * berth(site));
}

static void assert_doors_are_too_narrow(Site *site, double yaw, int is_mesh) {
  const double shares[] = {0.1, 0.8};
  for (size_t i = 0; i < COUNT(shares); ++i) {
    const double shortfall = shares[i] * site->config.clearance;
    open_hall(site);
    add_door(site,
             (Door){2 * (half_width(site, yaw) - shortfall), 1.37 * berth(site), yaw, is_mesh});
    assert_shortfall(site,
                     assert_cause(site, the_move(site), CRANE_CAUSE_TOO_NARROW, "narrow", 2, 3),
                     shortfall);
  }
}

static void use_a_box_load(Site *site) {
  crane_config *c = &site->config;
  c->payload_size[0] = 2.5 * c->payload_radius;
  c->payload_size[1] = 1.8 * c->payload_radius;
  c->payload_size[2] = c->payload_radius;
  c->payload_radius = 0;
}

static void a_door_is_too_narrow_for_a_round_load(void **state) {
  assert_doors_are_too_narrow(*state, 0, 0);
}

static void a_door_is_too_narrow_for_a_box_load(void **state) {
  use_a_box_load(*state);
  assert_doors_are_too_narrow(*state, 0, 0);
}

static void a_door_in_a_turned_wall_is_too_narrow(void **state) {
  assert_doors_are_too_narrow(*state, 0.5, 0);
}

static void a_door_in_a_mesh_is_too_narrow(void **state) {
  assert_doors_are_too_narrow(*state, 0, 1);
}

static void the_wider_of_two_doors_gives_the_shortfall(void **state) {
  Site *site = *state;
  crane_planner *planner = open_hall(site);
  const double end = site->config.trolley_range[1], shortfall = 0.3 * site->config.clearance;
  /* The narrower one is on the straight way. */
  const double narrow = berth(site) - 3 * shortfall, wide = berth(site) - shortfall;
  add_obstacle(planner, wall_part(site, 0, -end, -narrow));
  add_obstacle(planner, wall_part(site, 0, narrow, 0.3 * end - wide));
  add_obstacle(planner, wall_part(site, 0, 0.3 * end + wide, end));
  assert_shortfall(site, assert_cause(site, the_move(site), CRANE_CAUSE_TOO_NARROW, "narrow", 3, 4),
                   shortfall);
}

static crane_obstacle overhead(const Site *site, crane_obstacle wall) {
  return from_to_height(wall, spot(site, 0, 0, 0.7).position[2],
                        spot(site, 0, 0, 1).position[2] + berth(site));
}

static void a_beam_overhead_stops_the_rope(void **state) {
  Site *site = *state;
  add_obstacle(open_hall(site), overhead(site, whole_wall(site)));
  assert_cause(site, the_move(site), CRANE_CAUSE_ROPE, "rope", 2, 2);
}

static void the_lintel_of_a_wide_door_stops_the_rope(void **state) {
  Site *site = *state;
  const double half = 3 * berth(site);
  open_hall(site);
  add_door(site, (Door){.width = 2 * half});
  const crane_obstacle_id lintel =
      add_obstacle(site->planner, overhead(site, wall_part(site, 0, -half, half)));
  assert_cause(site, the_move(site), CRANE_CAUSE_ROPE, "rope", lintel, lintel);
}

/* At nearly full speed, with a third of its braking distance left before `x`. */
static crane_state rushing_at(const Site *site, double x) {
  crane_state load = spot(site, 0, 0.5, 0.2);
  const double speed = 0.95 * top_speed(site, CRANE_BRIDGE);
  load.position[0] = x - speed * speed / (2 * steady_acceleration(site, CRANE_BRIDGE)) / 3;
  load.velocity[0] = speed;
  return load;
}

static void a_load_too_fast_for_a_wall_cannot_avoid_it(void **state) {
  Site *site = *state;
  const crane_obstacle wall = whole_wall(site);
  add_obstacle(open_hall(site), wall);
  const crane_state load = rushing_at(site, wall.center[0] - wall.size[0] / 2 - berth(site));
  assert_cause(site, limited(request_for(&load, &site->start), kFewIterations, 0),
               CRANE_CAUSE_CANNOT_AVOID, "avoid", 2, 2);
  assert_cause(
      site,
      limited(request_for(&load, NULL), kFewIterations, CRANE_REQUEST_STOP | CRANE_REQUEST_ESCAPE),
      CRANE_CAUSE_CANNOT_AVOID, "avoid", 2, 2);
}

static void a_load_too_fast_for_the_end_of_the_rail_cannot_stop(void **state) {
  Site *site = *state;
  open_hall(site);
  const crane_state load = rushing_at(site, site->config.bridge_range[1]);
  assert_cause(site, limited(request_for(&load, &site->start), kFewIterations, 0),
               CRANE_CAUSE_CANNOT_STOP, "end of travel", 0, 0);
  assert_cause(site, limited(request_for(&load, NULL), kFewIterations, CRANE_REQUEST_STOP),
               CRANE_CAUSE_CANNOT_STOP, "end of travel", 0, 0);
}

/* There is a way, so nothing but the budget may be blamed. */
static void assert_is_not_called_blocked(const Site *site) {
  const crane_request request = limited(the_move(site), kIterations, CRANE_REQUEST_FIRST_PLAN);
  crane_result result = {.struct_size = sizeof result};
  if (crane_planner_plan(site->planner, &request, &result, &error) == CRANE_OK) return;
  assert_int_equal(error.status, CRANE_NO_PLAN);
  if (result.cause != CRANE_CAUSE_BUDGET) fail_msg("there is a way, but: %s", error.message);
}

static void a_door_that_just_fits_is_not_blamed(void **state) {
  Site *site = *state;
  for (int i = 0; i < 6; ++i) {
    if (i == 3) use_a_box_load(site);
    const double yaw = 0.3 * (i % 3);
    open_hall(site);
    add_door(site, (Door){2.002 * half_width(site, yaw), (0.71 * i - 2) * berth(site), yaw, i % 2});
    assert_is_not_called_blocked(site);
  }
}

static void a_way_at_the_end_of_a_range_is_not_blamed(void **state) {
  Site *site = *state;
  const double room = 1.001 * berth(site), width = site->config.trolley_range[1];
  add_obstacle(open_hall(site), wall_part(site, 0, -width, width / 2 - room));
  assert_is_not_called_blocked(site);
  add_obstacle(open_hall(site),
               from_to_height(whole_wall(site), -1, spot(site, 0, 0, 1).position[2] - room));
  assert_is_not_called_blocked(site);
}

static void a_slit_that_just_fits_the_rope_is_not_blamed(void **state) {
  Site *site = *state;
  const double half = 1.01 * site->config.clearance, end = site->config.trolley_range[1];
  const double offset = 1.37 * berth(site);
  crane_planner *planner = open_hall(site);
  add_obstacle(planner, overhead(site, wall_part(site, 0.3, -end, offset - half)));
  add_obstacle(planner, overhead(site, wall_part(site, 0.3, offset + half, end)));
  assert_is_not_called_blocked(site);
}

static void a_winding_way_only_needs_more_time(void **state) {
  Site *site = *state;
  const crane_config *c = &site->config;
  crane_planner *planner = open_hall(site);
  for (int wall = 0; wall < 8; ++wall) {
    const double x = spot(site, 0.5, 0, 0).position[0] + (wall - 3.5) * 2.3 * berth(site);
    add_obstacle(planner,
                 box_at(x, wall % 2 * c->trolley_range[1], 0, 0.2 * berth(site),
                        2 * (c->trolley_range[1] - 1.1 * berth(site)), 3 * c->rail_height));
  }
  assert_cause(site, limited(the_move(site), 1, 0), CRANE_CAUSE_BUDGET, "more", 0, 0);
  assert_is_not_called_blocked(site);
}

static void a_cause_does_not_outlive_its_obstacle(void **state) {
  Site *site = *state;
  const crane_request request = limited(the_move(site), 3, 0);
  for (int frames = 5; frames < 60; frames += 6) {
    crane_planner *planner = open_hall(site);
    const crane_obstacle_id wall = add_obstacle(planner, whole_wall(site));
    crane_state prop = spot(site, 0.02, 0.98, 0);
    for (int frame = 0; frame < frames; ++frame) {
      prop.position[2] += 1e-3;
      assert_ok(crane_planner_move_obstacle(planner, 1, prop.position, NULL, &error));
      assert_status(crane_planner_replan(planner, &request, NULL, &error), CRANE_NO_PLAN);
    }
    assert_ok(crane_planner_remove_obstacle(planner, wall, &error));
    crane_result result = {.struct_size = sizeof result};
    crane_planner_replan(planner, &request, &result, &error);
    assert_true(result.cause == CRANE_CAUSE_NONE || result.cause == CRANE_CAUSE_BUDGET);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      lab_and_workshop_tests(a_plan_has_no_cause),
      lab_and_workshop_tests(a_wall_that_is_too_high_cuts_the_target_off),
      lab_and_workshop_tests(a_closed_room_cuts_either_end_off),
      lab_and_workshop_tests(a_door_is_too_narrow_for_a_round_load),
      lab_and_workshop_tests(a_door_is_too_narrow_for_a_box_load),
      lab_and_workshop_tests(a_door_in_a_turned_wall_is_too_narrow),
      lab_and_workshop_tests(a_door_in_a_mesh_is_too_narrow),
      lab_and_workshop_tests(the_wider_of_two_doors_gives_the_shortfall),
      lab_and_workshop_tests(a_beam_overhead_stops_the_rope),
      lab_and_workshop_tests(the_lintel_of_a_wide_door_stops_the_rope),
      lab_and_workshop_tests(a_load_too_fast_for_a_wall_cannot_avoid_it),
      lab_and_workshop_tests(a_load_too_fast_for_the_end_of_the_rail_cannot_stop),
      lab_and_workshop_tests(a_door_that_just_fits_is_not_blamed),
      lab_and_workshop_tests(a_way_at_the_end_of_a_range_is_not_blamed),
      lab_and_workshop_tests(a_slit_that_just_fits_the_rope_is_not_blamed),
      lab_and_workshop_tests(a_winding_way_only_needs_more_time),
      lab_and_workshop_tests(a_cause_does_not_outlive_its_obstacle),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
