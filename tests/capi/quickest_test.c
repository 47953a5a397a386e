/* crane_config.quickest: as quick as the limits allow, at any size of crane. */
#include "flight.h"

enum { kEnough = 2000 };

/* A short, sharp move of a small crane, on which the default snap weight costs most. */
static crane_config nimble_config(void) {
  crane_config c = lab_config();
  c.max_sway = 0.7;
  c.bridge_max_force = c.trolley_max_force = INFINITY;
  c.bridge_max_acceleration = c.trolley_max_acceleration = 5;
  c.quickest = 1;
  return c;
}

/* The same crane with every length and every time multiplied. */
static crane_config scaled(crane_config c, double length, double time) {
  double *lengths[] = {&c.rail_height,      &c.payload_radius, &c.clearance,     &c.bridge_range[1],
                       &c.trolley_range[1], &c.hoist_range[0], &c.hoist_range[1]};
  double *speeds[] = {&c.bridge_max_speed, &c.trolley_max_speed, &c.hoist_max_speed};
  double *accelerations[] = {&c.gravity, &c.bridge_max_acceleration, &c.trolley_max_acceleration,
                             &c.hoist_min_force, &c.hoist_max_force};
  for (size_t i = 0; i < COUNT(lengths); ++i) *lengths[i] *= length;
  for (size_t i = 0; i < COUNT(speeds); ++i) *speeds[i] *= length / time;
  for (size_t i = 0; i < COUNT(accelerations); ++i) *accelerations[i] *= length / time / time;
  return c;
}

static crane_result short_move(crane_config config, double length) {
  crane_planner *planner = NULL;
  assert_ok(crane_planner_create(&config, &planner, &error));
  const crane_state start = rest_at(0.1 * length, 0.2 * length, 0.4 * length);
  const crane_state target = rest_at(0.6 * length, 0.4 * length, 0.5 * length);
  crane_request request = request_for(&start, &target);
  request.iteration_limit = kEnough;
  const crane_result result = plan(planner, request);
  assert_keeps_limits(planner, &config, result);
  crane_planner_destroy(planner);
  return result;
}

static void a_scaled_crane_makes_the_same_move_scaled(void **state) {
  const crane_result model = short_move(nimble_config(), 1);
  const double scales[][2] = {{0.3, sqrt(0.3)}, {80, sqrt(80)}, {4, 5}};
  for (size_t i = 0; i < COUNT(scales); ++i) {
    const double length = scales[i][0], time = scales[i][1];
    const crane_result result = short_move(scaled(nimble_config(), length, time), length);
    assert_near(result.duration / model.duration, time, 0.01 * time);
    assert_near(result.snap_weight / model.snap_weight * length * length / pow(time, 8), 1, 1e-9);
  }
}

static void no_smaller_weight_gives_a_quicker_move(void **state) {
  crane_config config = nimble_config();
  const crane_result quickest = short_move(config, 1);
  assert_at_most(quickest.cost, 1.01 * quickest.duration);
  config.quickest = 0;
  const crane_result usual = short_move(config, 1);
  assert_true(usual.snap_weight == config.snap_weight);
  assert_at_most(1.5 * quickest.duration, usual.duration);
  config.snap_weight = 1e-12;
  assert_at_most(quickest.duration, 1.01 * short_move(config, 1).duration);
}

/* A load that is only lifted is a mass with bounds on speed and acceleration. The trapezoid lets
 * its force jump, which a plan may not. */
static void a_lift_takes_the_time_of_its_trapezoid(void **state) {
  crane_config config = nimble_config();
  config.hoist_max_acceleration = 0.25;
  crane_planner *planner = create_lab(&config);
  const crane_state start = rest_at(0.2, 0.2, 0.2), target = rest_at(0.2, 0.2, 0.7);
  crane_request request = request_for(&start, &target);
  request.iteration_limit = kEnough;
  const double trapezoid = 0.5 / 0.2 + 0.2 / 0.25, duration = plan(planner, request).duration;
  assert_at_most(trapezoid, duration);
  assert_at_most(duration, 1.05 * trapezoid);
  crane_planner_destroy(planner);
}

static void it_is_the_reported_weight_and_nothing_else(void **state) {
  crane_config config = nimble_config();
  for (config.method = 0; config.method <= CRANE_METHOD_TREE; ++config.method) {
    crane_planner *planner = create_lab(&config);
    const crane_result result = plan(planner, request_for(&kStart, &kTarget));
    assert_flyable(planner, &config, result);
    crane_config by_hand = config;
    by_hand.quickest = 0, by_hand.snap_weight = result.snap_weight;
    crane_planner *twin = create_lab(&by_hand);
    assert_true(plan(twin, request_for(&kStart, &kTarget)).cost == result.cost);
    assert_true(published_fingerprint(twin) == published_fingerprint(planner));

    assert_ok(crane_planner_set_payload(planner, 1, NULL, 0.02, &error));
    assert_ok(crane_planner_set_air(planner, 0.1, NULL, &error));
    assert_true(replan(planner, request_for(&kStart, &kTarget)).snap_weight == result.snap_weight);
    crane_planner_destroy(twin);
    crane_planner_destroy(planner);
  }
}

static void a_saved_tree_serves_the_other_setting(void **state) {
  static char bytes[1 << 20];
  uint64_t size = 0;
  crane_config config = lab_config();
  config.method = CRANE_METHOD_TREE;
  crane_planner *gentle = create_lab(&config);
  const crane_result saved = plan(gentle, request_for(&kStart, &kTarget));
  assert_ok(crane_planner_save_tree(gentle, bytes, sizeof bytes, &size, &error));
  config.quickest = 1;
  crane_planner *quick = create_lab(&config);
  assert_ok(crane_planner_load_tree(quick, bytes, size, &error));
  const crane_result result = replan(quick, request_for(&kStart, &kTarget));
  assert_flies(quick, result, &kStart, &kTarget);
  assert_at_most(result.cost, saved.duration * 1.001);
  crane_planner_destroy(quick);
  crane_planner_destroy(gentle);
}

static void a_weight_beside_it_is_refused(void **state) {
  crane_config config = nimble_config();
  crane_planner *planner = NULL;
  config.snap_weight = 1;
  assert_invalid(crane_planner_create(&config, &planner, &error), "snap_weight is 1, but quickest");
  config = nimble_config();
  config.quickest = 2;
  assert_invalid(crane_planner_create(&config, &planner, &error), "quickest is 2");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_scaled_crane_makes_the_same_move_scaled),
      cmocka_unit_test(no_smaller_weight_gives_a_quicker_move),
      cmocka_unit_test(a_lift_takes_the_time_of_its_trapezoid),
      cmocka_unit_test(it_is_the_reported_weight_and_nothing_else),
      cmocka_unit_test(a_saved_tree_serves_the_other_setting),
      cmocka_unit_test(a_weight_beside_it_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
