/* Sliced searches in a world that changes under them. */
#include "halls.h"

static void begin(const Site *site, uint32_t flags) {
  const crane_request request = limited(the_move(site), kIterations, flags);
  assert_ok(crane_planner_begin(site->planner, &request, &error));
}

static void assert_cancelled(const Site *site, uint32_t cause, const char *word,
                             crane_obstacle_id obstacle) {
  crane_result result = {.struct_size = sizeof result};
  assert_refused(crane_planner_step(site->planner, 0, 1, &result, &error), CRANE_CANCELLED, word);
  assert_int_equal(result.cause, cause);
  assert_int_equal(result.blocking_obstacle, obstacle);
  crane_result_init(&result, sizeof result);
  assert_refused(crane_planner_finish(site->planner, &result, &error), CRANE_CANCELLED, word);
  assert_int_equal(result.cause, cause);
  assert_int_equal(result.blocking_obstacle, obstacle);
  if (obstacle != 0) assert_message_names(obstacle);
}

static void a_cancellation_names_the_edit(void **state) {
  Site *site = *state;
  crane_planner *planner = open_hall(site);
  const crane_obstacle prop = box_at(160, 0, 0, 1, 1, 1);
  begin(site, 0);
  const crane_obstacle_id id = add_obstacle(planner, prop);
  assert_cancelled(site, CRANE_CAUSE_EDIT, "CRANE_REQUEST_SURVIVE_EDITS", id);
  begin(site, 0);
  assert_ok(crane_planner_move_obstacle(planner, id, prop.center, NULL, &error));
  assert_cancelled(site, CRANE_CAUSE_EDIT, "CRANE_REQUEST_SURVIVE_EDITS", id);
  begin(site, 0);
  assert_ok(crane_planner_update_obstacle(planner, id, &prop, &error));
  assert_cancelled(site, CRANE_CAUSE_EDIT, "CRANE_REQUEST_SURVIVE_EDITS", id);
  begin(site, 0);
  assert_ok(crane_planner_remove_obstacle(planner, id, &error));
  assert_cancelled(site, CRANE_CAUSE_EDIT, "CRANE_REQUEST_SURVIVE_EDITS", id);
}

static void a_cancellation_names_the_call(void **state) {
  Site *site = *state;
  crane_planner *planner = open_hall(site);
  begin(site, CRANE_REQUEST_SURVIVE_EDITS);
  crane_planner_cancel(planner);
  assert_cancelled(site, CRANE_CAUSE_CALL, "crane_planner_cancel", 0);

  begin(site, CRANE_REQUEST_SURVIVE_EDITS);
  assert_ok(crane_planner_set_payload(planner, site->config.payload_mass, NULL, 0, &error));
  assert_cancelled(site, CRANE_CAUSE_CALL, "crane_planner_set_payload", 0);

  static char tree[1 << 16];
  uint64_t size = 0;
  assert_ok(crane_planner_save_tree(planner, tree, sizeof tree, &size, &error));
  begin(site, CRANE_REQUEST_SURVIVE_EDITS);
  assert_ok(crane_planner_load_tree(planner, tree, size, &error));
  assert_cancelled(site, CRANE_CAUSE_CALL, "crane_planner_load_tree", 0);
}

static void a_search_survives_props_that_move_in_every_frame(void **state) {
  Site *site = *state;
  const double undisturbed = plan(open_furnished(site), the_move(site)).duration;
  crane_planner *planner = open_furnished(site);
  crane_obstacle cart = sphere_at(spot(site, 0.1, 0.95, 0).position, berth(site));
  const crane_obstacle_id id = add_obstacle(planner, cart);
  begin(site, CRANE_REQUEST_SURVIVE_EDITS);
  crane_status status = CRANE_IN_PROGRESS;
  for (int frame = 0; status == CRANE_IN_PROGRESS && frame <= kIterations; ++frame) {
    status = crane_planner_step(planner, 0, 3, NULL, &error);
    cart.center[0] += 0.01 * berth(site);
    assert_ok(crane_planner_move_obstacle(planner, id, cart.center, NULL, &error));
    for (uint32_t i = 0; i < site->obstacle_count; ++i) {
      assert_ok(
          crane_planner_move_obstacle(planner, i + 1, site->obstacles[i].center, NULL, &error));
    }
  }
  assert_ok(status);
  crane_result result = {.struct_size = sizeof result};
  assert_ok(crane_planner_finish(planner, &result, &error));
  assert_at_most(result.duration / undisturbed, 1.05);
  assert_int_equal(check_from(planner, 0).verdict, CRANE_VERDICT_CLEAR);
  assert_at_most(site->config.clearance, gap_during(site, &cart, 0, result.duration) + 1e-7);
}

/* Steps a search that survives edits to its first plan. Returns a ball at that share of it. */
static crane_obstacle ball_on_the_first_plan(Site *site, double share) {
  crane_planner *planner = open_furnished(site);
  begin(site, CRANE_REQUEST_SURVIVE_EDITS);
  crane_result result = {.struct_size = sizeof result, .duration = INFINITY};
  while (isinf(result.duration)) {
    assert_status(crane_planner_step(planner, 0, 1, &result, &error), CRANE_IN_PROGRESS);
  }
  crane_trajectory *best = NULL;
  assert_ok(crane_planner_best_so_far(planner, &best, &error));
  const crane_sample there = snapshot_at(best, share * result.duration);
  crane_trajectory_release(best);
  return sphere_at(there.position, berth(site) / 2);
}

static void a_search_goes_round_what_blocks_its_best_plan(void **state) {
  Site *site = *state;
  const crane_obstacle ball = ball_on_the_first_plan(site, 0.5);
  add_obstacle(site->planner, ball);
  assert_ok(crane_planner_step(site->planner, INFINITY, 0, NULL, &error));
  crane_result result = {.struct_size = sizeof result};
  assert_ok(crane_planner_finish(site->planner, &result, &error));
  assert_at_most(site->config.clearance, gap_during(site, &ball, 0, result.duration) + 1e-7);
  assert_passes_through(site->planner, result.duration, &site->target);
}

static void a_blocked_plan_is_never_the_best_so_far(void **state) {
  Site *site = *state;
  const crane_obstacle ball = ball_on_the_first_plan(site, 0.5);
  add_obstacle(site->planner, ball);
  crane_trajectory *best = NULL;
  if (crane_planner_best_so_far(site->planner, &best, &error) != CRANE_OK) {
    assert_int_equal(error.status, CRANE_NO_PLAN);
    return;
  }
  crane_check check = {.struct_size = sizeof check};
  assert_ok(crane_planner_check(site->planner, best, 0, &check, &error));
  crane_trajectory_release(best);
  assert_int_equal(check.verdict, CRANE_VERDICT_CLEAR);
}

static void assert_finish_blames_the_edit(const Site *site, crane_obstacle_id obstacle) {
  crane_result result = {.struct_size = sizeof result};
  assert_refused(crane_planner_finish(site->planner, &result, &error), CRANE_NO_PLAN, "obstacle");
  assert_int_equal(result.cause, CRANE_CAUSE_EDIT);
  assert_int_equal(result.blocking_obstacle, obstacle);
  assert_message_names(obstacle);
  crane_sample sample = {.struct_size = sizeof sample};
  assert_status(crane_planner_sample(site->planner, 0, &sample, &error), CRANE_OUT_OF_ORDER);
}

static void a_blocked_plan_is_never_published(void **state) {
  Site *site = *state;
  const crane_obstacle ball = ball_on_the_first_plan(site, 0.5);
  assert_finish_blames_the_edit(site, add_obstacle(site->planner, ball));
}

static void an_edit_that_covers_the_target_is_named(void **state) {
  Site *site = *state;
  for (int steps_on = 0; steps_on < 2; ++steps_on) {
    const crane_obstacle ball = ball_on_the_first_plan(site, 1);
    const crane_obstacle_id id = add_obstacle(site->planner, ball);
    crane_trajectory *best = NULL;
    assert_status(crane_planner_best_so_far(site->planner, &best, &error), CRANE_NO_PLAN);
    if (steps_on) {
      assert_refused(crane_planner_step(site->planner, INFINITY, 0, NULL, &error), CRANE_NO_PLAN,
                     "target");
    }
    assert_finish_blames_the_edit(site, id);
  }
}

static void a_prop_that_only_crosses_the_target_does_no_harm(void **state) {
  Site *site = *state;
  const crane_obstacle ball = ball_on_the_first_plan(site, 1);
  const crane_obstacle_id id = add_obstacle(site->planner, ball);
  crane_result result = {.struct_size = sizeof result};
  crane_planner_step(site->planner, 0, 1, &result, &error);
  assert_true(isinf(result.duration));
  assert_ok(crane_planner_remove_obstacle(site->planner, id, &error));
  assert_ok(crane_planner_step(site->planner, INFINITY, 0, NULL, &error));
  assert_ok(crane_planner_finish(site->planner, &result, &error));
  assert_passes_through(site->planner, result.duration, &site->target);
}

static void a_search_uses_a_gate_that_opens_under_it(void **state) {
  Site *site = *state;
  crane_planner *planner = open_hall(site);
  const crane_obstacle_id gate = add_obstacle(planner, whole_wall(site));
  begin(site, CRANE_REQUEST_SURVIVE_EDITS);
  assert_status(crane_planner_step(planner, 0, 2, NULL, &error), CRANE_IN_PROGRESS);
  assert_ok(crane_planner_remove_obstacle(planner, gate, &error));
  assert_ok(crane_planner_step(planner, INFINITY, 0, NULL, &error));
  crane_result result = {.struct_size = sizeof result};
  assert_ok(crane_planner_finish(planner, &result, &error));
  assert_at_most(result.duration / plan(planner, the_move(site)).duration, 1.05);
}

static void a_plan_comes_back_when_what_blocked_it_has_gone(void **state) {
  Site *site = *state;
  const crane_obstacle ball = ball_on_the_first_plan(site, 0.5);
  const crane_obstacle_id id = add_obstacle(site->planner, ball);
  crane_trajectory *best = NULL;
  assert_status(crane_planner_best_so_far(site->planner, &best, &error), CRANE_NO_PLAN);
  assert_ok(crane_planner_remove_obstacle(site->planner, id, &error));
  assert_ok(crane_planner_finish(site->planner, NULL, &error));
  assert_passes_through(site->planner, INFINITY, &site->target);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      lab_and_workshop_tests(a_cancellation_names_the_edit),
      lab_and_workshop_tests(a_cancellation_names_the_call),
      lab_and_workshop_tests(a_search_survives_props_that_move_in_every_frame),
      lab_and_workshop_tests(a_search_goes_round_what_blocks_its_best_plan),
      lab_and_workshop_tests(a_blocked_plan_is_never_the_best_so_far),
      lab_and_workshop_tests(a_blocked_plan_is_never_published),
      lab_and_workshop_tests(an_edit_that_covers_the_target_is_named),
      lab_and_workshop_tests(a_prop_that_only_crosses_the_target_does_no_harm),
      lab_and_workshop_tests(a_search_uses_a_gate_that_opens_under_it),
      lab_and_workshop_tests(a_plan_comes_back_when_what_blocked_it_has_gone),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
