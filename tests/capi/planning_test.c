/* A planner's life cycle, and what one request gives. */
#include "flight.h"

/* The cost's definition, by the midpoint rule. */
static double integrated_cost(const crane_planner *planner, double duration) {
  enum { kSteps = 100000 };
  double squared_snap = 0;
  for (int i = 0; i < kSteps; ++i) {
    const crane_sample sample = sample_at(planner, duration * (i + 0.5) / kSteps);
    squared_snap += pow(distance(sample.snap, kZero), 2) * duration / kSteps;
  }
  return duration + lab_config().snap_weight / 2 * squared_snap;
}

static void both_methods_give_a_flyable_plan_and_a_true_result(void **state) {
  crane_config config = lab_config();
  for (config.method = 0; config.method <= CRANE_METHOD_TREE; ++config.method) {
    crane_planner *planner = create_lab(&config);
    const crane_result result = plan(planner, request_for(&kStart, &kTarget));
    assert_flies(planner, result, &kStart, &kTarget);
    assert_near(result.cost, integrated_cost(planner, result.duration), 2e-3);
    assert_at_most((kTarget.position[0] - kStart.position[0]) / config.bridge_max_speed,
                   result.cost_lower_bound);
    assert_at_most(result.cost_lower_bound, result.cost);
    assert_true(result.limits_hold_from == 0);
    assert_true(result.first_plan_time > 0);
    assert_at_most(result.first_plan_time, result.planning_time);
    assert_in_range(result.iterations, 1, kIterations);
    assert_true(result.tree_bytes > result.tree_nodes);
    assert_int_equal(check_from(planner, 0).verdict, CRANE_VERDICT_CLEAR);
    crane_planner_destroy(planner);
  }
}

static void a_refined_plan_has_no_force_jump(void **state) {
  const crane_result result = plan(*state, request_for(&kStart, &kTarget));
  assert_true(result.flags & CRANE_RESULT_CONTINUOUS_FORCES);
  const double step = 1e-4;
  crane_sample previous = sample_at(*state, -step);
  for (int i = 0; i * step < result.duration + step; ++i) {
    const crane_sample sample = sample_at(*state, i * step);
    assert_vectors_near(sample.drive_force, previous.drive_force, 0.1);
    previous = sample;
  }
}

static void acceleration_limits_hold(void **state) {
  crane_config config = lab_config();
  config.bridge_max_acceleration = config.trolley_max_acceleration = 0.1;
  config.hoist_max_acceleration = 0.03;
  crane_planner *planner = create_lab(&config);
  assert_flyable(planner, &config, plan(planner, request_for(&kStart, &kTarget)));
  crane_planner_destroy(planner);
}

static void more_iterations_never_cost_more(void **state) {
  crane_request request = request_for(&kStart, &kTarget);
  request.flags = CRANE_REQUEST_FIRST_PLAN;
  const crane_result first = plan(*state, request);
  assert_flies(*state, first, &kStart, &kTarget);

  request.flags = 0;
  double cost = first.cost;
  for (uint64_t more = 1; more <= 1024; more *= 4) {
    request.iteration_limit = first.iterations + more;
    const crane_result result = plan(*state, request);
    assert_at_most(result.cost, cost);
    cost = result.cost;
  }
  assert_true(cost < first.cost);
}

static void the_ends_may_be_in_motion(void **state) {
  crane_state start = rest_at(0.3, 0.2, 0.6), target = kOtherTarget;
  start.velocity[0] = 0.1, start.acceleration[1] = 0.02, start.jerk[2] = 0.01;
  target.velocity[1] = -0.1;
  assert_flies(*state, plan(*state, request_for(&start, &target)), &start, &target);
  assert_passes_through(*state, -1, &start);
  assert_passes_through(*state, INFINITY, &target);
}

static void a_move_to_the_start_takes_no_time(void **state) {
  const crane_result result = plan(*state, request_for(&kStart, &kStart));
  assert_at_most(result.duration, 1e-3);
  assert_flies(*state, result, &kStart, &kStart);
}

static void the_result_and_the_error_are_optional(void **state) {
  const crane_request request = request_for(&kStart, &kTarget);
  assert_ok(crane_planner_plan(*state, &request, NULL, NULL));
  assert_passes_through(*state, INFINITY, &kTarget);
}

static void a_longer_output_is_filled_as_far_as_it_is_known(void **state) {
  struct {
    crane_sample known;
    double added, guard;
  } newer = {{.struct_size = sizeof(crane_sample) + sizeof(double)}, 5, 7};
  assert_ok(crane_planner_sample(*state, 0, &newer.known, &error));
  assert_vectors_near(newer.known.position, kStart.position, 1e-9);
  assert_int_equal(newer.known.struct_size, sizeof(crane_sample) + sizeof(double));
  assert_true(newer.added == 0 && newer.guard == 7);
}

static void a_snapshot_outlives_later_plans_and_its_planner(void **state) {
  crane_trajectory *snapshot = published(*state);
  const crane_sample before = sample_at(*state, 2);
  assert_int_equal(before.plan_number, 1);
  plan(*state, request_for(&kStart, &kOtherTarget));
  assert_int_equal(sample_at(*state, 2).plan_number, 2);
  crane_planner_destroy(*state);
  *state = NULL;
  const crane_sample after = snapshot_at(snapshot, 2);
  assert_memory_equal(&after, &before, sizeof before);
  crane_trajectory_release(snapshot);
}

static void no_plan_keeps_the_published_one(void **state) {
  const uint64_t before = published_fingerprint(*state);
  crane_obstacle partition = kWalls[0];
  partition.size[1] = partition.size[2] = 10;
  add_obstacle(*state, partition);
  const crane_request request = request_for(&kStart, &kOtherTarget);
  crane_result result = {.struct_size = sizeof result};
  assert_refused(crane_planner_plan(*state, &request, &result, &error), CRANE_NO_PLAN, "");
  assert_true(result.duration == INFINITY && result.cost == INFINITY);
  assert_in_range(result.iterations, 1, kIterations);
  assert_int_equal(published_fingerprint(*state), before);
}

static void calls_before_any_plan_are_out_of_order(void **state) {
  crane_sample sample = {.struct_size = sizeof sample};
  crane_check check = {.struct_size = sizeof check};
  crane_trajectory *trajectory = NULL;
  const crane_request take_over = take_over_at(0, &kTarget);
  assert_refused(crane_planner_sample(*state, 0, &sample, &error), CRANE_OUT_OF_ORDER, "");
  assert_refused(crane_planner_trajectory(*state, &trajectory, &error), CRANE_OUT_OF_ORDER, "");
  trajectory = *state; /* which a failure must clear */
  assert_refused(crane_planner_best_so_far(*state, &trajectory, &error), CRANE_OUT_OF_ORDER, "");
  assert_refused(crane_planner_check(*state, NULL, 0, &check, &error), CRANE_OUT_OF_ORDER, "");
  assert_refused(crane_planner_step(*state, 0, 1, NULL, &error), CRANE_OUT_OF_ORDER, "begin");
  assert_refused(crane_planner_finish(*state, NULL, &error), CRANE_OUT_OF_ORDER, "begin");
  assert_refused(crane_planner_replan(*state, &take_over, NULL, &error), CRANE_OUT_OF_ORDER, "");
  assert_null(trajectory);
}

static void a_fresh_plan_needs_both_ends(void **state) {
  const crane_request no_start = request_for(NULL, &kTarget),
                      no_target = request_for(&kStart, NULL);
  assert_int_not_equal(crane_planner_plan(*state, &no_start, NULL, &error), CRANE_OK);
  assert_non_null(strstr(error.message, "start"));
  assert_int_not_equal(crane_planner_plan(*state, &no_target, NULL, &error), CRANE_OK);
  assert_non_null(strstr(error.message, "target"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(both_methods_give_a_flyable_plan_and_a_true_result),
      lab_test(a_refined_plan_has_no_force_jump),
      cmocka_unit_test(acceleration_limits_hold),
      lab_test(more_iterations_never_cost_more),
      lab_test(the_ends_may_be_in_motion),
      lab_test(a_move_to_the_start_takes_no_time),
      lab_test(the_result_and_the_error_are_optional),
      planned_lab_test(a_longer_output_is_filled_as_far_as_it_is_known),
      planned_lab_test(a_snapshot_outlives_later_plans_and_its_planner),
      planned_lab_test(no_plan_keeps_the_published_one),
      lab_test(calls_before_any_plan_are_out_of_order),
      planned_lab_test(a_fresh_plan_needs_both_ends),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
