/* What a plan may get away with, and that results and checks say so. */
#include "flight.h"

static const double kClearance = 0.5, kRadius = 0.5;

static crane_config hall_config(void) {
  crane_config c;
  crane_config_init(&c, sizeof c);
  c.rail_height = 8, c.max_sway = 0.035, c.clearance = kClearance;
  c.payload_mass = 500, c.payload_radius = kRadius;
  c.bridge_mass = 2000, c.bridge_range[0] = 0, c.bridge_range[1] = 60, c.bridge_max_speed = 1;
  c.trolley_mass = 400, c.trolley_range[0] = 0, c.trolley_range[1] = 10, c.trolley_max_speed = 0.6;
  c.hoist_mass = 300, c.hoist_range[0] = 2, c.hoist_range[1] = 7.8, c.hoist_max_speed = 0.3;
  return c;
}

static crane_planner *create(const crane_config *config) {
  crane_planner *planner = NULL;
  assert_ok(crane_planner_create(config, &planner, &error));
  return planner;
}

static int set_up_hall(void **state) {
  const crane_config config = hall_config();
  *state = create(&config);
  return 0;
}
#define hall_test(test) cmocka_unit_test_setup_teardown(test, set_up_hall, tear_down_lab)

static crane_obstacle box_between(double x0, double y0, double z0, double x1, double y1,
                                  double z1) {
  return (crane_obstacle){sizeof(crane_obstacle), CRANE_SHAPE_BOX,
                          .center = {(x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2},
                          .rotation = {0, 0, 0, 1}, .size = {x1 - x0, y1 - y0, z1 - z0}};
}

static crane_obstacle floor_box(void) { return box_between(-5, -5, -1, 65, 15, 0); }

static crane_result move(crane_planner *planner, crane_state from, crane_state to) {
  return plan(planner, request_for(&from, &to));
}

static crane_request stop_at(double time) {
  crane_request request = take_over_at(time, NULL);
  request.flags |= CRANE_REQUEST_STOP;
  return request;
}

static crane_check check_of(crane_planner *planner, const crane_trajectory *trajectory) {
  crane_check check = {.struct_size = sizeof check};
  assert_ok(crane_planner_check(planner, trajectory, 0, &check, &error));
  return check;
}

static crane_check check_pieces(crane_planner *planner, const crane_piece *pieces, uint32_t count) {
  const crane_config config = hall_config();
  crane_trajectory *stored = NULL;
  assert_ok(crane_trajectory_create(&config, pieces, count, sizeof *pieces, &stored, &error));
  const crane_check check = check_of(planner, stored);
  crane_trajectory_release(stored);
  return check;
}

static crane_check check_as_stored(crane_planner *planner) {
  static crane_piece pieces[512];
  uint32_t count = 0;
  crane_trajectory *trajectory = published(planner);
  assert_ok(
      crane_trajectory_pieces(trajectory, pieces, COUNT(pieces), sizeof *pieces, &count, &error));
  crane_trajectory_release(trajectory);
  return check_pieces(planner, pieces, count);
}

/* Along x from 2, at `speed`, to `end`, at rest. */
static crane_piece braking_piece(double speed, double end, double t) {
  const double p = end - 2 - speed * t, v = -speed * t;
  return (crane_piece){
      sizeof(crane_piece), .duration = t,
      .coefficients = {
          {2, speed, 0, 0, (35 * p - 15 * v) / pow(t, 4), (39 * v - 84 * p) / pow(t, 5),
           (70 * p - 34 * v) / pow(t, 6), (10 * v - 20 * p) / pow(t, 7)},
          {5},
          {2}}};
}

/* ---- Recoveries */

static void a_start_a_hair_too_fast_is_no_licence_to_race(void **state) {
  const crane_piece slow = braking_piece(0.999, 55, 12), fast = braking_piece(1.001, 55, 12);
  assert_int_equal(check_pieces(*state, &slow, 1).verdict, CRANE_VERDICT_LIMIT);
  const crane_check check = check_pieces(*state, &fast, 1);
  assert_int_equal(check.verdict, CRANE_VERDICT_LIMIT);
  assert_at_most(check.time, 1);
}

static void nor_to_stay_too_fast(void **state) {
  const crane_piece cruise = {sizeof cruise, .duration = 50,
                              .coefficients = {{2, 1.1, -0.0011}, {5}, {2}}};
  assert_int_equal(check_pieces(*state, &cruise, 1).verdict, CRANE_VERDICT_LIMIT);
}

static void stored_pieces_that_shed_their_excess_are_a_recovery(void **state) {
  const crane_piece piece = braking_piece(1.2, 9.2, 12);
  const crane_check check = check_pieces(*state, &piece, 1);
  assert_int_equal(check.verdict, CRANE_VERDICT_CLEAR);
  assert_int_equal(check.exemptions, CRANE_EXEMPT_RECOVERY);
  assert_at_most(1, check.limits_hold_from);
  assert_at_most(check.limits_hold_from, 6);
}

static void the_planners_own_recovery_passes_and_is_reported_until_it_is_over(void **state) {
  crane_state start = rest_at(2, 5, 2);
  start.velocity[0] = 1.3;
  const crane_result result = move(*state, start, rest_at(30, 5, 2));
  assert_int_equal(result.exemptions, CRANE_EXEMPT_RECOVERY);
  assert_near(check_from(*state, 0).limits_hold_from, result.limits_hold_from, 1e-9);
  assert_int_equal(check_as_stored(*state).exemptions, CRANE_EXEMPT_RECOVERY);
  const crane_check later = check_from(*state, result.limits_hold_from);
  assert_int_equal(later.verdict, CRANE_VERDICT_CLEAR);
  assert_int_equal(later.exemptions, 0);
}

/* ---- Easings */

/* A floor, and a beam at a height of 4 m that ends `gap` short of the rope at x = 2. */
static void add_floor_and_beam(crane_planner *planner, double gap, int is_one_mesh) {
  const double x = 2 + gap;
  const double vertices[] = {-5, -5, 0, 65, -5, 0, 65,    15, 0, -5,    15, 0,
                             x,  4,  4, x,  6,  4, x + 1, 6,  4, x + 1, 4,  4};
  const uint32_t triangles[] = {0, 1, 2, 0, 2, 3, 4, 5, 6, 4, 6, 7};
  crane_obstacle mesh = {sizeof mesh,          CRANE_SHAPE_MESH,       .rotation = {0, 0, 0, 1},
                         .vertices = vertices, .triangles = triangles, .vertex_count = 8};
  mesh.triangle_count = is_one_mesh ? 4 : 2;
  add_obstacle(planner, mesh);
  mesh.triangles += 6;
  if (!is_one_mesh) add_obstacle(planner, mesh);
}

static void a_floor_does_not_ease_a_beam_of_the_same_mesh(void **state) {
  const crane_config config = hall_config();
  const crane_state start = rest_at(2, 5, 0.5), target = rest_at(20, 5, 2);
  const crane_request request = request_for(&start, &target);
  for (int is_one_mesh = 0; is_one_mesh < 2; ++is_one_mesh) {
    crane_planner *planner = create(&config);
    add_floor_and_beam(planner, 0.001, is_one_mesh);
    assert_refused(crane_planner_plan(planner, &request, NULL, &error), CRANE_INVALID_START,
                   "rope");
    crane_planner_destroy(planner);

    planner = create(&config);
    add_floor_and_beam(planner, 0.6, is_one_mesh);
    const crane_result result = plan(planner, request);
    assert_int_equal(result.exemptions, CRANE_EXEMPT_NEAR_START);
    const crane_obstacle beam = box_between(2.6, 4, 4, 3.6, 6, 4);
    for (int i = 0; i <= 2000; ++i) {
      const crane_sample s = sample_at(planner, result.duration * i / 2000);
      const double share = (4 - s.position[2]) / (8 - s.position[2]);
      double on_rope[3];
      for (int axis = 0; axis < 3; ++axis) {
        on_rope[axis] = s.position[axis] + fmax(share, 0) * (s.pivot[axis] - s.position[axis]);
      }
      assert_at_most(kClearance - 1e-7, point_gap(on_rope, &beam));
    }
    crane_planner_destroy(planner);
  }
}

static void a_box_added_beside_an_end_is_a_hit(void **state) {
  add_obstacle(*state, floor_box());
  const crane_result result = move(*state, rest_at(2, 5, 0.5), rest_at(20, 5, 0.5));
  assert_int_equal(result.exemptions, CRANE_EXEMPT_NEAR_START | CRANE_EXEMPT_NEAR_TARGET);
  assert_near(result.least_gap, 0, 1e-7);
  const crane_obstacle boxes[] = {box_between(20.501, 4, 0, 21, 6, 1),
                                  box_between(1, 4, 0, 1.499, 6, 1)};
  for (size_t i = 0; i < COUNT(boxes); ++i) {
    const crane_obstacle_id id = add_obstacle(*state, boxes[i]);
    const crane_check check = check_from(*state, 0);
    assert_int_equal(check.verdict, CRANE_VERDICT_PAYLOAD_HIT);
    assert_int_equal(check.obstacle, id);
    assert_ok(crane_planner_remove_obstacle(*state, id, &error));
    assert_int_equal(check_from(*state, 0).exemptions, result.exemptions);
  }
}

static void so_it_is_for_another_planner_but_stored_pieces_can_only_report_it(void **state) {
  const crane_config config = hall_config();
  crane_planner *other = create(&config);
  add_obstacle(other, floor_box());
  move(other, rest_at(2, 5, 0.5), rest_at(20, 5, 2));
  crane_trajectory *trajectory = published(other);

  const crane_obstacle_id far = add_obstacle(*state, box_between(40, 4, 0, 41, 6, 1));
  add_obstacle(*state, floor_box());
  assert_int_equal(check_of(*state, trajectory).exemptions, CRANE_EXEMPT_NEAR_START);
  const crane_obstacle near = box_between(20.501, 4, 0, 21, 6, 3);
  assert_ok(crane_planner_update_obstacle(*state, far, &near, &error));
  assert_int_equal(check_of(*state, trajectory).verdict, CRANE_VERDICT_PAYLOAD_HIT);
  crane_trajectory_release(trajectory);
  crane_planner_destroy(other);

  const crane_piece piece = braking_piece(0, 20, 60);
  const crane_check check = check_pieces(*state, &piece, 1);
  assert_int_equal(check.exemptions, CRANE_EXEMPT_NEAR_TARGET);
  assert_near(check.least_gap, 0.001, 1e-7);
}

static void a_floor_may_be_given_again_in_another_shape(void **state) {
  add_floor_and_beam(*state, 30, 1);
  move(*state, rest_at(2, 5, 2), rest_at(10, 5, 0.5));
  const crane_obstacle box = floor_box();
  assert_ok(crane_planner_update_obstacle(*state, 1, &box, &error));
  assert_int_equal(check_from(*state, 0).exemptions, CRANE_EXEMPT_NEAR_TARGET);
}

static void an_eased_obstacle_that_comes_closer_is_a_hit(void **state) {
  crane_obstacle wall = box_between(20.8, 0, 0, 21, 10, 3);
  const crane_obstacle_id id = add_obstacle(*state, wall);
  assert_near(move(*state, rest_at(2, 5, 2), rest_at(20, 5, 2)).least_gap, 0.3, 1e-7);
  wall.center[0] -= 0.001;
  assert_ok(crane_planner_update_obstacle(*state, id, &wall, &error));
  assert_int_equal(check_from(*state, 0).verdict, CRANE_VERDICT_PAYLOAD_HIT);
}

static void a_takeover_beside_a_new_obstacle_says_so(void **state) {
  const crane_state target = rest_at(30, 5, 2);
  const crane_result first = move(*state, rest_at(2, 5, 2), target);
  assert_int_equal(first.exemptions, 0);
  assert_true(isinf(first.least_gap));
  assert_int_equal(first.nearest_obstacle, 0);

  const crane_sample at = sample_at(*state, 10);
  const double center[3] = {at.position[0], at.position[1] + kRadius + 0.05 + 0.1, at.position[2]};
  const crane_obstacle_id id = add_obstacle(*state, sphere_at(center, 0.1));
  const crane_result result = replan(*state, take_over_at(10, &target));
  const crane_check check = check_from(*state, 0);
  assert_int_equal(result.exemptions, CRANE_EXEMPT_NEAR_START);
  assert_int_equal(check.exemptions, CRANE_EXEMPT_NEAR_START);
  assert_near(result.least_gap, 0.05, 1e-3);
  assert_near(check.least_gap, 0.05, 1e-3);
  assert_int_equal(result.nearest_obstacle, id);
  assert_int_equal(check.nearest_obstacle, id);

  const crane_check later = check_from(*state, 8);
  assert_int_equal(later.exemptions, 0);
  assert_at_most(2, later.least_gap);
}

static void a_stop_just_before_setting_down_lands_there(void **state) {
  add_obstacle(*state, floor_box());
  const crane_result first = move(*state, rest_at(2, 5, 3), rest_at(10, 5, 0.5));
  const crane_result stop = replan(*state, stop_at(first.duration - 0.5));
  assert_int_equal(stop.exemptions & CRANE_EXEMPT_NEAR_LANDING, CRANE_EXEMPT_NEAR_LANDING);
  assert_int_equal(check_from(*state, 0).exemptions, stop.exemptions);
}

/* ---- What is only reported */

static void a_moving_end_says_whether_a_stop_follows(void **state) {
  crane_state target = rest_at(20, 5, 2);
  target.velocity[0] = 0.9;
  const crane_obstacle wall = box_between(21.2, -5, 0, 22, 15, 9);

  const crane_result open = move(*state, rest_at(2, 5, 2), target);
  assert_int_equal(open.exemptions, 0);
  assert_int_equal(check_from(*state, 0).exemptions, 0);
  assert_int_equal(check_as_stored(*state).exemptions, CRANE_EXEMPT_NO_STOP);
  const crane_obstacle_id id = add_obstacle(*state, wall);
  assert_int_equal(check_from(*state, 0).exemptions, CRANE_EXEMPT_NO_STOP);
  assert_ok(crane_planner_remove_obstacle(*state, id, &error));
  crane_request stop = stop_at(open.duration);
  stop.iteration_limit = 1;
  replan(*state, stop);

  add_obstacle(*state, wall);
  const crane_result cornered = move(*state, rest_at(2, 5, 2), target);
  assert_int_equal(cornered.exemptions, CRANE_EXEMPT_NO_STOP);
  stop = stop_at(cornered.duration);
  assert_status(crane_planner_replan(*state, &stop, NULL, &error), CRANE_NO_PLAN);
}

static void a_load_that_tops_the_rail_is_planned_and_reported(void **state) {
  const double size[3] = {1, 1, 5};
  assert_ok(crane_planner_set_payload(*state, 500, size, 0, &error));
  assert_int_equal(move(*state, rest_at(2, 5, 3), rest_at(2, 5, 5.49)).exemptions, 0);
  assert_int_equal(move(*state, rest_at(2, 5, 3), rest_at(2, 5, 5.51)).exemptions,
                   CRANE_EXEMPT_ABOVE_RAIL);
  assert_int_equal(check_from(*state, 0).exemptions, CRANE_EXEMPT_ABOVE_RAIL);
}

/* ---- The lower bound */

/* Nothing clamps it, and it is tightest where little of a plan is left. The second target differs
 * by a rounding error, which the plan's last millisecond could never make up. */
static void the_lower_bound_holds_up_to_a_plans_end(void **state) {
  const crane_state start = rest_at(2, 5, 2), target = rest_at(9, 6, 3);
  double tightest = 0;
  for (int i = 0; i < 60; ++i) {
    const crane_state again = rest_at(9 + 4e-8 * (i % 2), 6, 3);
    const double at = move(*state, start, target).duration - 10 * pow(0.8, i);
    const crane_result result = replan(*state, take_over_at(at, &again));
    assert_at_most(result.cost_lower_bound, result.cost);
    if (result.cost > 0) tightest = fmax(tightest, result.cost_lower_bound / result.cost);
  }
  assert_at_most(0.9, tightest);
}

static void a_program_of_the_first_release_gets_no_report(void **state) {
  crane_result result = {offsetof(crane_result, exemptions), .least_gap = -1};
  crane_check check = {offsetof(crane_check, exemptions), .least_gap = -1};
  const crane_state start = rest_at(2, 5, 0.5), target = rest_at(4, 5, 2);
  const crane_request request = request_for(&start, &target);
  add_obstacle(*state, floor_box());
  assert_ok(crane_planner_plan(*state, &request, &result, &error));
  assert_ok(crane_planner_check(*state, NULL, 0, &check, &error));
  assert_int_equal(check.verdict, CRANE_VERDICT_CLEAR);
  assert_true(result.exemptions == 0 && result.least_gap == -1 && check.least_gap == -1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      hall_test(a_start_a_hair_too_fast_is_no_licence_to_race),
      hall_test(nor_to_stay_too_fast),
      hall_test(stored_pieces_that_shed_their_excess_are_a_recovery),
      hall_test(the_planners_own_recovery_passes_and_is_reported_until_it_is_over),
      cmocka_unit_test(a_floor_does_not_ease_a_beam_of_the_same_mesh),
      hall_test(a_box_added_beside_an_end_is_a_hit),
      hall_test(so_it_is_for_another_planner_but_stored_pieces_can_only_report_it),
      hall_test(a_floor_may_be_given_again_in_another_shape),
      hall_test(an_eased_obstacle_that_comes_closer_is_a_hit),
      hall_test(a_takeover_beside_a_new_obstacle_says_so),
      hall_test(a_stop_just_before_setting_down_lands_there),
      hall_test(a_moving_end_says_whether_a_stop_follows),
      hall_test(a_load_that_tops_the_rail_is_planned_and_reported),
      hall_test(the_lower_bound_holds_up_to_a_plans_end),
      hall_test(a_program_of_the_first_release_gets_no_report),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
