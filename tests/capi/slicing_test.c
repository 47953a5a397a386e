/* Reproducible bits, and searches run in slices. */
#include "flight.h"

static void run(crane_planner *planner, crane_request request, uint64_t slice) {
  if (slice == 0) {
    replan(planner, request);
    return;
  }
  assert_ok(crane_planner_begin(planner, &request, &error));
  crane_status status = CRANE_IN_PROGRESS;
  for (int steps = 0; status == CRANE_IN_PROGRESS && steps <= 2 * kIterations; ++steps) {
    status = crane_planner_step(planner, 0, slice, NULL, &error);
  }
  assert_ok(status);
  assert_ok(crane_planner_finish(planner, NULL, &error));
}

/* The bits of a plan and of a take-over from it. A slice of 0 runs each request in one call. */
static uint64_t bits_of(crane_config config, uint64_t slice) {
  crane_planner *planner = create_lab(&config);
  run(planner, request_for(&kStart, &kTarget), slice);
  const uint64_t first = published_fingerprint(planner);
  run(planner, take_over_at(1.5, &kOtherTarget), slice);
  const uint64_t second = published_fingerprint(planner);
  crane_planner_destroy(planner);
  return 3 * first + second;
}

static void the_same_seed_gives_the_same_bits_however_it_is_sliced(void **state) {
  const uint64_t slices[] = {0, 1, 7, 100};
  crane_config config = lab_config();
  for (config.method = 0; config.method <= CRANE_METHOD_TREE; ++config.method) {
    for (config.threads = 1; config.threads <= 2; ++config.threads) {
      const uint64_t expected = bits_of(config, 0);
      for (size_t i = 0; i < COUNT(slices); ++i) {
        if (bits_of(config, slices[i]) == expected) continue;
        fail_msg("method %u on %u threads differs in slices of %u", (unsigned)config.method,
                 (unsigned)config.threads, (unsigned)slices[i]);
      }
    }
  }
}

static void another_seed_gives_another_tree_plan(void **state) {
  crane_config config = lab_config();
  config.method = CRANE_METHOD_TREE;
  const uint64_t first = bits_of(config, 0);
  config.seed = 2;
  assert_int_not_equal(bits_of(config, 0), first);
}

static void a_fresh_request_forgets_the_past(void **state) {
  const uint64_t expected = published_fingerprint(*state);
  crane_request request = request_for(&kStart, &kTarget);
  replan(*state, take_over_at(2, &kOtherTarget));
  plan(*state, request);
  assert_int_equal(published_fingerprint(*state), expected);

  replan(*state, take_over_at(1, &kOtherTarget));
  request.flags = CRANE_REQUEST_FRESH;
  replan(*state, request);
  assert_int_equal(published_fingerprint(*state), expected);
}

/* Begins a search for kOtherTarget and steps until it has a plan. */
static crane_result search_until_planned(crane_planner *planner) {
  const crane_request request = request_for(&kStart, &kOtherTarget);
  crane_result result = {sizeof result, .cost = INFINITY};
  assert_ok(crane_planner_begin(planner, &request, &error));
  while (result.cost == INFINITY) {
    assert_status(crane_planner_step(planner, 0, 1, &result, &error), CRANE_IN_PROGRESS);
  }
  return result;
}

static void only_finishing_publishes_the_best_so_far(void **state) {
  const uint64_t before = published_fingerprint(*state);
  const crane_result so_far = search_until_planned(*state);
  crane_trajectory *best = NULL;
  assert_ok(crane_planner_best_so_far(*state, &best, &error));
  assert_true(crane_trajectory_duration(best) == so_far.duration);
  assert_int_equal(snapshot_at(best, 0).plan_number, 0);
  assert_int_equal(published_fingerprint(*state), before);

  crane_result result = {.struct_size = sizeof result};
  assert_ok(crane_planner_finish(*state, &result, &error));
  assert_int_equal(published_fingerprint(*state), fingerprint(best));
  assert_flies(*state, result, &kStart, &kOtherTarget);
  assert_refused(crane_planner_finish(*state, NULL, &error), CRANE_OUT_OF_ORDER, "");
  crane_trajectory_release(best);
}

static void beginning_copies_the_request_and_abandons_the_last_search(void **state) {
  search_until_planned(*state);
  const crane_state wanted = rest_at(0.4, 1.1, 0.3);
  crane_state target = wanted;
  const crane_request request = request_for(&kStart, &target);
  assert_ok(crane_planner_begin(*state, &request, &error));
  target = kTarget;
  crane_result result = {.struct_size = sizeof result};
  assert_ok(crane_planner_step(*state, INFINITY, 0, NULL, &error));
  assert_ok(crane_planner_finish(*state, &result, &error));
  assert_flies(*state, result, &kStart, &wanted);
}

static void a_step_without_any_budget_does_one_iteration(void **state) {
  const crane_request request = request_for(&kStart, &kOtherTarget);
  crane_result result = {.struct_size = sizeof result};
  assert_ok(crane_planner_begin(*state, &request, &error));
  assert_status(crane_planner_step(*state, 0, 0, &result, &error), CRANE_IN_PROGRESS);
  assert_int_equal(result.iterations, 1);
}

static void assert_cancelled(crane_planner *planner) {
  assert_refused(crane_planner_step(planner, 0, 1, NULL, &error), CRANE_CANCELLED, "");
  assert_int_not_equal(crane_planner_finish(planner, NULL, &error), CRANE_OK);
  assert_int_equal(sample_at(planner, 0).plan_number, 1);
}

static void cancelling_or_changing_the_world_ends_a_sliced_search(void **state) {
  const double far_away[3] = {9, 9, 0};
  const crane_obstacle sphere = sphere_at(far_away, 0.1);
  search_until_planned(*state);
  crane_planner_cancel(*state);
  assert_cancelled(*state);

  search_until_planned(*state);
  const crane_obstacle_id id = add_obstacle(*state, sphere);
  assert_cancelled(*state);

  search_until_planned(*state);
  assert_ok(crane_planner_update_obstacle(*state, id, &sphere, &error));
  assert_cancelled(*state);

  search_until_planned(*state);
  assert_ok(crane_planner_remove_obstacle(*state, id, &error));
  assert_cancelled(*state);

  search_until_planned(*state);
  assert_ok(crane_planner_set_payload(*state, 2, NULL, 0.04, &error));
  assert_refused(crane_planner_finish(*state, NULL, &error), CRANE_CANCELLED, "");
}

static void a_failed_call_does_not_end_a_sliced_search(void **state) {
  search_until_planned(*state);
  assert_status(crane_planner_remove_obstacle(*state, 99, &error), CRANE_UNKNOWN_OBSTACLE);
  assert_status(crane_planner_set_payload(*state, -1, NULL, 0, &error), CRANE_INVALID_ARGUMENT);
  assert_ok(crane_planner_finish(*state, NULL, &error));
  assert_passes_through(*state, INFINITY, &kOtherTarget);
}

static void cancelling_with_no_search_does_not_touch_the_next(void **state) {
  crane_planner_cancel(*state);
  assert_flies(*state, plan(*state, request_for(&kStart, &kTarget)), &kStart, &kTarget);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_same_seed_gives_the_same_bits_however_it_is_sliced),
      cmocka_unit_test(another_seed_gives_another_tree_plan),
      planned_lab_test(a_fresh_request_forgets_the_past),
      planned_lab_test(only_finishing_publishes_the_best_so_far),
      planned_lab_test(beginning_copies_the_request_and_abandons_the_last_search),
      lab_test(a_step_without_any_budget_does_one_iteration),
      planned_lab_test(cancelling_or_changing_the_world_ends_a_sliced_search),
      planned_lab_test(a_failed_call_does_not_end_a_sliced_search),
      lab_test(cancelling_with_no_search_does_not_touch_the_next),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
