/* The slew is one continuous angle in every sample, and goes back in as any. */
#include "cranes.h"
#include "sites.h"

static const double kWholeTurn = 360 * DEGREES;

static crane_request quickly(crane_request request) {
  return limited(request, kIterations, CRANE_REQUEST_FIRST_PLAN);
}

/* The slew begins there, and is the integral of its speed. Returns where it ends. */
static double assert_slews_from(const crane_trajectory *trajectory, double slew) {
  enum { kSteps = 400 };
  const double step = crane_trajectory_duration(trajectory) / kSteps;
  crane_sample last = snapshot_at(trajectory, -1);
  assert_near(last.drive_position[CRANE_SLEW], slew, 1e-6);
  for (int i = 1; i <= kSteps; ++i) {
    const crane_sample next = snapshot_at(trajectory, i * step);
    const double angle = next.drive_position[CRANE_SLEW];
    const double mean_speed = (last.drive_speed[CRANE_SLEW] + next.drive_speed[CRANE_SLEW]) / 2;
    assert_near(angle - last.drive_position[CRANE_SLEW], step * mean_speed, 2e-3);
    assert_near(remainder(angle - atan2(next.pivot[1], next.pivot[0]), kWholeTurn), 0, 1e-9);
    last = next;
  }
  assert_near(snapshot_at(trajectory, INFINITY).drive_position[CRANE_SLEW],
              last.drive_position[CRANE_SLEW], 1e-9);
  return last.drive_position[CRANE_SLEW];
}

static double assert_published_slews_from(const crane_planner *planner, double slew) {
  crane_trajectory *trajectory = published(planner);
  const double end = assert_slews_from(trajectory, slew);
  crane_trajectory_release(trajectory);
  return end;
}

static void an_endless_slew_counts_its_turns_from_plan_to_plan(void **state) {
  const crane_config configs[] = {tower_config(), boom_config()};
  for (size_t i = 0; i < COUNT(configs); ++i) {
    crane_planner *planner = create_crane(&configs[i]);
    const double stride = i == 0 ? 130 : -130;
    for (int move = 0; move < 6; ++move) {
      const crane_state from = rest_round(18, move * stride, 8),
                        to = rest_round(18, (move + 1) * stride, 8);
      (move % 2 == 0 ? plan : replan)(planner, quickly(request_for(&from, &to)));
      assert_near(assert_published_slews_from(planner, move * stride * DEGREES),
                  (move + 1) * stride * DEGREES, 1e-6);
    }
    crane_planner_destroy(planner);
  }
}

static void takeovers_stops_and_unpublished_plans_go_on_in_the_same_turn(void **state) {
  const crane_config config = tower_config();
  crane_planner *planner = create_crane(&config);
  const crane_state from = rest_round(18, 160, 8), to = rest_round(18, 300, 8),
                    onward = rest_round(20, 380, 8);
  const double time = 0.6 * plan(planner, quickly(request_for(&from, &to))).duration;
  double slew = sample_at(planner, time).drive_position[CRANE_SLEW];
  assert_true(slew > 200 * DEGREES);

  const crane_request request = quickly(take_over_at(time, &onward));
  crane_trajectory *best = NULL;
  assert_ok(crane_planner_begin(planner, &request, &error));
  assert_ok(crane_planner_step(planner, INFINITY, 0, NULL, &error));
  assert_ok(crane_planner_best_so_far(planner, &best, &error));
  assert_near(assert_slews_from(best, slew), 380 * DEGREES, 1e-6);
  crane_trajectory_release(best);
  assert_ok(crane_planner_finish(planner, NULL, &error));
  assert_published_slews_from(planner, slew);

  slew = sample_at(planner, 5).drive_position[CRANE_SLEW];
  replan(planner, limited(take_over_at(5, NULL), 40, CRANE_REQUEST_STOP));
  assert_published_slews_from(planner, slew);
  crane_planner_destroy(planner);
}

static crane_trajectory *stored_for(const crane_config *config, const crane_planner *planner) {
  static crane_piece pieces[512];
  crane_trajectory *plan_made = published(planner), *stored = NULL;
  uint32_t count = 0;
  assert_ok(
      crane_trajectory_pieces(plan_made, pieces, COUNT(pieces), sizeof *pieces, &count, &error));
  assert_ok(crane_trajectory_create(config, pieces, count, sizeof *pieces, &stored, &error));
  crane_trajectory_release(plan_made);
  return stored;
}

static uint32_t verdict_on(crane_config config, const crane_trajectory *trajectory) {
  crane_planner *judge = create_crane(&config);
  crane_check check = {.struct_size = sizeof check};
  assert_ok(crane_planner_check(judge, trajectory, 0, &check, &error));
  crane_planner_destroy(judge);
  return check.verdict;
}

static void plans_and_stored_pieces_begin_within_the_range(void **state) {
  const double ranges[][3] = {{0, 0, 100}, {400, 700, 460}, {-300, -60, -260}, {-270, 270, 100}};
  for (size_t i = 0; i < COUNT(ranges); ++i) {
    crane_config config = tower_config();
    config.slew_range[0] = ranges[i][0] * DEGREES, config.slew_range[1] = ranges[i][1] * DEGREES;
    crane_planner *planner = create_crane(&config);
    const crane_state from = rest_round(18, 100, 8), to = rest_round(18, 240, 8);
    plan(planner, quickly(request_for(&from, &to)));
    crane_trajectory *stored = stored_for(&config, planner);
    const double first = ranges[i][2] * DEGREES;
    assert_near(assert_published_slews_from(planner, first), first + 140 * DEGREES, 1e-6);
    assert_near(assert_slews_from(stored, first), first + 140 * DEGREES, 1e-6);
    assert_int_equal(verdict_on(config, stored), CRANE_VERDICT_CLEAR);
    crane_trajectory_release(stored);
    crane_planner_destroy(planner);
  }
}

static void another_planner_judges_by_its_own_crane(void **state) {
  const crane_config tower = tower_config();
  crane_planner *planner = create_crane(&tower);
  const crane_state from = rest_round(30, 150, 8), to = rest_round(30, 210, 8);
  plan(planner, quickly(request_for(&from, &to)));
  crane_trajectory *trajectory = published(planner);
  crane_planner_destroy(planner);
  assert_int_equal(verdict_on(tower, trajectory), CRANE_VERDICT_CLEAR);

  crane_config other = tower;
  other.bridge_direction[0] = -1;
  other.slew_range[0] = -1, other.slew_range[1] = 1;
  assert_int_equal(verdict_on(other, trajectory), CRANE_VERDICT_CLEAR);
  /* Both ends are within this range, but the way between them is not. */
  other = tower;
  other.slew_range[0] = -170 * DEGREES, other.slew_range[1] = 170 * DEGREES;
  assert_int_equal(verdict_on(other, trajectory), CRANE_VERDICT_LIMIT);
  other = tower;
  other.payload_mass = 4000;
  assert_int_equal(verdict_on(other, trajectory), CRANE_VERDICT_LIMIT);
  /* The load would pass through this one's axis. */
  other = tower;
  other.part_count = 0, other.crane_origin[0] = -30;
  assert_int_equal(verdict_on(other, trajectory), CRANE_VERDICT_LIMIT);
  assert_int_equal(verdict_on(boom_config(), trajectory), CRANE_VERDICT_LIMIT);

  /* A quick gantry over the same ground can fly it, unless its own steel is in the way. */
  crane_config gantry = legged_gantry_config();
  gantry.rail_height = 45, gantry.hoist_range[1] = 44, gantry.payload_mass = 600;
  gantry.bridge_range[0] = -40, gantry.trolley_range[0] = -20, gantry.trolley_range[1] = 20;
  gantry.bridge_max_speed = gantry.trolley_max_speed = 5;
  gantry.bridge_max_acceleration = gantry.trolley_max_acceleration = INFINITY;
  gantry.bridge_max_force = gantry.trolley_max_force = INFINITY;
  const crane_obstacle post = sphere_at((const double[]){-30, 0, 8}, 3);
  const crane_part part = {sizeof part, CRANE_ON_BASE, "post", &post};
  gantry.parts = &part, gantry.part_count = 0;
  assert_int_equal(verdict_on(gantry, trajectory), CRANE_VERDICT_CLEAR);
  gantry.part_count = 1;
  assert_int_equal(verdict_on(gantry, trajectory), CRANE_VERDICT_PAYLOAD_HIT);
  crane_trajectory_release(trajectory);
}

static void a_measurement_may_be_in_any_turn(void **state) {
  const crane_config configs[] = {tower_config(), boom_config()};
  for (size_t i = 0; i < COUNT(configs); ++i) {
    crane_planner *planner = create_crane(&configs[i]);
    const crane_state from = rest_round(14, 150, 8), to = rest_round(22, 230, 12);
    const double duration = plan(planner, quickly(request_for(&from, &to))).duration;
    const crane_sample sample = sample_at(planner, 0.3 * duration);
    crane_measurement reading = reading_of(sample);
    const double turns[] = {0, -1, 3, 1e5};
    for (size_t k = 0; k < COUNT(turns); ++k) {
      reading.drive_position[CRANE_SLEW] =
          sample.drive_position[CRANE_SLEW] + turns[k] * kWholeTurn;
      const crane_state found = measured(planner, reading);
      assert_vectors_near(found.position, sample.position, 1e-7);
      assert_vectors_near(found.velocity, sample.velocity, 1e-7);
      assert_vectors_near(found.acceleration, sample.acceleration, 1e-4);
    }
    /* A trolley behind the axis, or a luff in degrees. */
    crane_state unused = {.struct_size = sizeof unused};
    reading.drive_position[1] = -45;
    assert_invalid(crane_planner_measured_state(planner, &reading, &unused, &error),
                   "drive_position[1] is -45");
    crane_planner_destroy(planner);
  }
}

/* docs/embedding.md has the formula. */
static void quickest_takes_turning_speeds_in_metres(void **state) {
  crane_config configs[] = {tower_config(), boom_config()};
  configs[1].slew_max_speed = DEGREES;
  const double speeds[] = {4.2 * DEGREES * (3 + 60) / 2, 1.2 * DEGREES * 40};
  for (size_t i = 0; i < COUNT(configs); ++i) {
    configs[i].quickest = 1;
    crane_planner *planner = create_crane(&configs[i]);
    const crane_state from = rest_round(18, 0, 8), to = rest_round(18, 10, 8);
    const double rope = (configs[i].hoist_range[0] + configs[i].hoist_range[1]) / 2;
    const double expected = 1e-7 * pow(rope / 9.81, 3) / pow(speeds[i], 2);
    assert_near(plan(planner, quickly(request_for(&from, &to))).snap_weight / expected, 1, 1e-9);
    crane_planner_destroy(planner);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_endless_slew_counts_its_turns_from_plan_to_plan),
      cmocka_unit_test(takeovers_stops_and_unpublished_plans_go_on_in_the_same_turn),
      cmocka_unit_test(plans_and_stored_pieces_begin_within_the_range),
      cmocka_unit_test(another_planner_judges_by_its_own_crane),
      cmocka_unit_test(a_measurement_may_be_in_any_turn),
      cmocka_unit_test(quickest_takes_turning_speeds_in_metres),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
