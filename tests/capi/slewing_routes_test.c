/* Which way a crane that slews goes, and how well. */
#include "cranes.h"

enum { kLooks = 400, kAmple = 1500 };

/* What a drive does during the published plan. */
typedef struct {
  double first, last, least, most;
} drive_sweep;

static drive_sweep sweep_of(const crane_planner *planner, crane_result result, int drive) {
  const double first = sample_at(planner, 0).drive_position[drive];
  drive_sweep sweep = {first, first, first, first};
  for (int i = 1; i <= kLooks; ++i) {
    sweep.last = sample_at(planner, result.duration * i / kLooks).drive_position[drive];
    sweep.least = fmin(sweep.least, sweep.last), sweep.most = fmax(sweep.most, sweep.last);
  }
  return sweep;
}

static crane_result move_round(crane_planner *planner, crane_state start, crane_state target) {
  crane_request request = request_for(&start, &target);
  request.iteration_limit = kAmple;
  return replan(planner, request);
}

static double degrees_slewed(crane_planner *planner, crane_state start, crane_state target) {
  const drive_sweep slew = sweep_of(planner, move_round(planner, start, target), CRANE_SLEW);
  return (slew.last - slew.first) / DEGREES;
}

/* Higher than any jib or boom. */
static crane_obstacle chimney_at(double radius, double degrees) {
  crane_obstacle chimney = sphere_at(rest_round(radius, degrees, 40).position, 2);
  chimney.shape = CRANE_SHAPE_CYLINDER, chimney.height = 80;
  return chimney;
}

static void a_move_round_the_mast_is_an_arc_in_about_the_slews_own_time(void **state) {
  const crane_config cranes[] = {tower_config(), boom_config()};
  for (size_t i = 0; i < COUNT(cranes); ++i) {
    crane_planner *planner = create_crane(&cranes[i]);
    const crane_result result = move_round(planner, rest_round(9, 100, 5), rest_round(9, -90, 5));
    const drive_sweep slew = sweep_of(planner, result, CRANE_SLEW);
    assert_near(slew.last - slew.first, 170 * DEGREES, 1e-6);
    const double speed = cranes[i].slew_max_speed;
    const double least = 170 * DEGREES / speed + speed / cranes[i].slew_max_acceleration;
    assert_at_most(least, result.duration);
    assert_at_most(result.duration, 1.12 * least);
    for (int look = 0; look <= kLooks; ++look) {
      const crane_sample sample = sample_at(planner, result.duration * look / kLooks);
      assert_near(hypot(sample.pivot[0], sample.pivot[1]), 9, 0.6);
    }
    crane_planner_destroy(planner);
  }
}

static void a_limited_slew_goes_the_long_way(void **state) {
  crane_config crane = tower_config();
  crane.slew_range[0] = -180 * DEGREES, crane.slew_range[1] = 180 * DEGREES;
  crane_planner *planner = create_crane(&crane);
  assert_near(degrees_slewed(planner, rest_round(20, 170, 5), rest_round(20, -170, 5)), -340, 1e-6);
  /* To the very end of the range, where the other end is too. */
  assert_near(degrees_slewed(planner, rest_round(20, -170, 5), rest_round(20, 180, 5)), -10, 1e-6);
  assert_near(degrees_slewed(planner, rest_round(20, 180, 5), rest_round(20, 150, 5)), 330, 1e-6);
  crane_planner_destroy(planner);
}

static void a_range_of_several_turns_is_used_up_and_then_unwound(void **state) {
  crane_config crane = tower_config();
  crane.slew_range[0] = -500 * DEGREES, crane.slew_range[1] = 500 * DEGREES;
  crane_planner *planner = create_crane(&crane);
  for (int i = 0; i < 5; ++i) {
    const double slewed =
        degrees_slewed(planner, rest_round(20, 120 * i, 5), rest_round(20, 120 * (i + 1), 5));
    assert_near(slewed, i < 4 ? 120 : -240, 1e-6);
    assert_near(sample_at(planner, 0).drive_position[CRANE_SLEW], 120 * i * DEGREES, 1e-6);
    assert_int_equal(check_from(planner, 0).verdict, CRANE_VERDICT_CLEAR);
  }
  crane_planner_destroy(planner);
}

static void via_points_never_lead_past_an_end_of_the_range(void **state) {
  crane_config crane = tower_config();
  crane.slew_range[0] = -300 * DEGREES, crane.slew_range[1] = 170 * DEGREES;
  crane_planner *planner = create_crane(&crane);
  /* By the nearest turns, this job would span a little over one. */
  const crane_state start = rest_round(20, -244, 5), target = rest_round(25, 118, 5);
  const crane_state through = rest_round(20, -59, 5);
  const double via[] = {through.position[0], through.position[1], through.position[2], 1};
  const crane_rules rules = {sizeof rules, 1, .via = via};
  crane_request request = request_for(&start, &target);
  request.rules = &rules;
  const drive_sweep slew = sweep_of(planner, plan(planner, request), CRANE_SLEW);
  assert_near(slew.first, -244 * DEGREES, 1e-6);
  assert_at_most(crane.slew_range[0], slew.least);
  assert_at_most(slew.most, crane.slew_range[1]);
  crane_planner_destroy(planner);
}

static void a_jib_that_cannot_pass_goes_the_other_way_round(void **state) {
  for (int turns = 0; turns < 2; ++turns) {
    crane_config crane = tower_config();
    crane.slew_range[0] = -turns * 400 * DEGREES, crane.slew_range[1] = turns * 400 * DEGREES;
    crane_planner *planner = create_crane(&crane);
    add_obstacle(planner, chimney_at(55, 0));
    assert_near(degrees_slewed(planner, rest_round(20, -30, 5), rest_round(20, 30, 5)), -300, 1e-6);
    crane_planner_destroy(planner);
  }
}

static void so_does_a_rope_on_a_range_of_over_a_turn_and_it_keeps_to_that_way(void **state) {
  crane_config crane = tower_config();
  crane.part_count = 0;
  crane.slew_range[0] = -400 * DEGREES, crane.slew_range[1] = 400 * DEGREES;
  crane_planner *planner = create_crane(&crane);
  crane_obstacle wall = chimney_at(22, 0);
  wall.shape = CRANE_SHAPE_BOX, wall.size[0] = 40, wall.size[1] = 1, wall.size[2] = 80,
  wall.radius = 0;
  add_obstacle(planner, wall);
  const crane_state target = rest_round(20, 30, 5);
  assert_near(degrees_slewed(planner, rest_round(20, -30, 5), target), -300, 1e-6);
  crane_request request = take_over_at(5, &target);
  request.iteration_limit = 1;
  assert_near(sweep_of(planner, replan(planner, request), CRANE_SLEW).last, -330 * DEGREES, 1e-6);
  crane_planner_destroy(planner);
}

static void a_jog_goes_on_through_several_turns_to_the_end_of_the_range(void **state) {
  crane_config crane = pillar_jib_config();
  crane.slew_range[0] = -500 * DEGREES, crane.slew_range[1] = 500 * DEGREES;
  crane_planner *planner = create_crane(&crane);
  const crane_driver_config config = {sizeof config, .position = {3, 0, 1}, .iteration_limit = 20};
  crane_driver *driver = NULL;
  assert_ok(crane_driver_create(planner, &config, &driver, &error));
  crane_output out = {sizeof out, .position = {3, 0, 1}};
  for (int frame = 0; frame < 1100; ++frame) {
    const double tangent[] = {-0.1 * out.position[1], 0.1 * out.position[0], 0};
    assert_ok(crane_driver_jog(driver, tangent, &error));
    assert_ok(crane_driver_update(driver, 0.1, NULL, &out, &error));
    const double slew = out.drive_position[CRANE_SLEW] / DEGREES;
    if (30 < slew && slew < 450) assert_near(out.drive_speed[CRANE_SLEW], 0.1, 0.01);
  }
  assert_near(out.drive_position[CRANE_SLEW] / DEGREES, 499.5, 0.5);
  crane_driver_destroy(driver);
  crane_planner_destroy(planner);
}

static void a_boom_that_cannot_pass_at_any_luff_is_the_cause(void **state) {
  crane_config crane = boom_config();
  crane.slew_range[0] = -90 * DEGREES, crane.slew_range[1] = 90 * DEGREES;
  crane_planner *planner = create_crane(&crane);
  /* A pipe bridge, which the boom meets at every luff that the chart allows. */
  crane_obstacle pipe = sphere_at((double[]){13, 0, 22}, 0);
  pipe.shape = CRANE_SHAPE_BOX, pipe.size[0] = 24, pipe.size[1] = 1, pipe.size[2] = 1;
  const crane_obstacle_id id = add_obstacle(planner, pipe);
  const crane_state start = rest_round(26, -60, 5), target = rest_round(26, 60, 5);
  const crane_request request = request_for(&start, &target);
  crane_result result = {.struct_size = sizeof result};
  assert_refused(crane_planner_plan(planner, &request, &result, &error), CRANE_NO_PLAN, "\"boom\"");
  assert_int_equal(result.cause, CRANE_CAUSE_PART);
  assert_int_equal(result.blocking_part, kBoomLattice);
  assert_int_equal(result.blocking_obstacle, id);
  crane_planner_destroy(planner);
}

static void a_dip_in_the_chart_parts_the_radii_on_either_side(void **state) {
  crane_config crane = tower_config();
  const double chart[] = {10, 8000, 20, 1500, 30, 3500, 60, 3000};
  crane.load_chart = chart, crane.load_chart_rows = COUNT(chart) / 2;
  crane_planner *planner = create_crane(&crane);
  move_round(planner, rest_round(8, 0, 5), rest_round(15, 40, 5));
  move_round(planner, rest_round(28, 0, 5), rest_round(50, 40, 5));
  const crane_state start = rest_round(28, 0, 5), target = rest_round(15, 40, 5);
  const crane_request request = request_for(&start, &target);
  assert_refused(crane_planner_plan(planner, &request, NULL, &error), CRANE_INVALID_TARGET,
                 "at a radius of 20 m the rated load is 1500 kg");
  assert_int_equal(check_from(planner, 0).verdict, CRANE_VERDICT_CLEAR);
  crane_planner_destroy(planner);
}

static void a_job_is_done_in_wind_and_by_either_method(void **state) {
  const crane_config cranes[] = {tower_config(), boom_config()};
  for (size_t i = 0; i < 2 * COUNT(cranes); ++i) {
    crane_config crane = cranes[i / 2];
    crane.method = i % 2 == 0 ? CRANE_METHOD_REFINED : CRANE_METHOD_TREE;
    crane.wind_force[0] = 200, crane.payload_damping = 0.02;
    crane_planner *planner = create_crane(&crane);
    const crane_state start = rest_round(22, 150, 3), target = rest_round(14, -100, 4);
    const crane_state through = rest_round(20, -160, 12);
    const double via[] = {through.position[0], through.position[1], through.position[2], 1};
    const crane_rules rules = {sizeof rules,       1,         .lift = 2, .set_down = 2,
                               .travel_height = 8, .via = via};
    crane_request request = request_for(&start, &target);
    request.rules = i % 2 == 0 ? &rules : NULL;
    request.flags = CRANE_REQUEST_FIRST_PLAN;
    const crane_result first = plan(planner, request);
    request.flags = 0;
    const crane_result result = plan(planner, request);
    assert_at_most(result.cost, 0.97 * first.cost);
    const drive_sweep slew = sweep_of(planner, result, CRANE_SLEW);
    assert_near(slew.last - slew.first, 110 * DEGREES, 5 * DEGREES);
    double nearest = INFINITY;
    for (int look = 0; look <= kLooks && request.rules; ++look) {
      const crane_sample sample = sample_at(planner, result.duration * look / kLooks);
      nearest = fmin(nearest, distance(sample.position, via));
      if (sample.position[2] >= 8 - 1e-6) continue;
      const double *end = look < kLooks / 2 ? start.position : target.position;
      assert_at_most(hypot(sample.position[0] - end[0], sample.position[1] - end[1]), 0.1 + 1e-6);
    }
    if (request.rules) assert_at_most(nearest, 1.1);
    crane_planner_destroy(planner);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_move_round_the_mast_is_an_arc_in_about_the_slews_own_time),
      cmocka_unit_test(a_limited_slew_goes_the_long_way),
      cmocka_unit_test(a_range_of_several_turns_is_used_up_and_then_unwound),
      cmocka_unit_test(via_points_never_lead_past_an_end_of_the_range),
      cmocka_unit_test(a_jib_that_cannot_pass_goes_the_other_way_round),
      cmocka_unit_test(so_does_a_rope_on_a_range_of_over_a_turn_and_it_keeps_to_that_way),
      cmocka_unit_test(a_jog_goes_on_through_several_turns_to_the_end_of_the_range),
      cmocka_unit_test(a_boom_that_cannot_pass_at_any_luff_is_the_cause),
      cmocka_unit_test(a_dip_in_the_chart_parts_the_radii_on_either_side),
      cmocka_unit_test(a_job_is_done_in_wind_and_by_either_method),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
