/* New ends, take-overs in mid-flight, stops and measured starts. */
#include "flight.h"

static void an_end_left_out_is_the_last_one(void **state) {
  const crane_state other_start = rest_at(0.3, 1, 0.4);
  assert_flies(*state, replan(*state, request_for(NULL, &kOtherTarget)), &kStart, &kOtherTarget);
  assert_flies(*state, replan(*state, request_for(&other_start, NULL)), &other_start,
               &kOtherTarget);
  assert_flies(*state, replan(*state, request_for(NULL, NULL)), &other_start, &kOtherTarget);
}

static void take_overs_are_continuous_through_jerk(void **state) {
  const double times[] = {1.3, 0, 2.9, 0.01, 1.7, 1000, INFINITY};
  const crane_state *const targets[] = {&kOtherTarget, &kTarget, &kStart};
  for (size_t i = 0; i < COUNT(times); ++i) {
    const crane_state from = state_of(sample_at(*state, times[i]));
    const crane_state *to = targets[i % COUNT(targets)];
    const crane_result result = replan(*state, take_over_at(times[i], to));
    assert_flies(*state, result, &from, to);
    assert_true(result.limits_hold_from == 0);
  }
}

static void asking_again_every_frame_never_delays_the_arrival(void **state) {
  const double frame = 1.0 / 30;
  crane_request request = take_over_at(frame, &kTarget);
  request.iteration_limit = 10;
  double remaining = plan(*state, request_for(&kStart, &kTarget)).duration;
  while (remaining > frame) {
    const crane_state from = state_of(sample_at(*state, frame));
    const double duration = replan(*state, request).duration;
    assert_at_most(duration, remaining - frame + 1e-9);
    assert_passes_through(*state, 0, &from);
    remaining = duration;
  }
  assert_passes_through(*state, remaining, &kTarget);
}

static void a_stop_comes_to_rest_and_remembers_the_target(void **state) {
  const double fractions[] = {0.1, 0.3, 0.5, 0.7, 0.9};
  for (size_t i = 0; i < COUNT(fractions); ++i) {
    const double duration = plan(*state, request_for(&kStart, &kTarget)).duration;
    crane_request stop = take_over_at(fractions[i] * duration, NULL);
    stop.flags |= CRANE_REQUEST_STOP;
    const crane_state from = state_of(sample_at(*state, stop.takeover_time));
    const crane_result result = replan(*state, stop);
    const crane_sample end = sample_at(*state, INFINITY);
    const crane_state rest = rest_at(end.position[0], end.position[1], end.position[2]);
    assert_flies(*state, result, &from, &rest);
    /* Flying on is one way to stop, and full speed takes under 2 s of the bridge's force. */
    assert_at_most(result.duration, fmin(duration - stop.takeover_time + 1e-9, 4));

    assert_flies(*state, replan(*state, take_over_at(INFINITY, NULL)), &rest, &kTarget);
  }
}

static void a_measurement_gives_the_state_that_it_was_read_from(void **state) {
  const crane_sample s = sample_at(*state, 1.1);
  crane_measurement m = {sizeof m,
                         .alpha = s.alpha,
                         .beta = s.beta,
                         .alpha_rate = s.alpha_rate,
                         .beta_rate = s.beta_rate,
                         .vertical_acceleration = s.acceleration[2],
                         .vertical_jerk = s.jerk[2]};
  memcpy(m.drive_position, s.drive_position, sizeof m.drive_position);
  memcpy(m.drive_speed, s.drive_speed, sizeof m.drive_speed);
  crane_state measured = {.struct_size = sizeof measured};
  assert_ok(crane_planner_measured_state(*state, &m, &measured, &error));
  assert_passes_through(*state, 1.1, &measured);
}

/* Plans to kTarget from the measurement, and returns from when the limits hold. */
static double plan_from(crane_planner *planner, crane_measurement m) {
  crane_state start = {.struct_size = sizeof start};
  assert_ok(crane_planner_measured_state(planner, &m, &start, &error));
  const crane_result result = replan(planner, request_for(&start, &kTarget));
  assert_flies(planner, result, &start, &kTarget);
  const crane_sample s = sample_at(planner, 0);
  assert_vectors_near(s.drive_position, m.drive_position, 1e-7);
  assert_vectors_near(s.drive_speed, m.drive_speed, 1e-7);
  assert_near(s.alpha, m.alpha, 1e-7);
  assert_near(s.beta, m.beta, 1e-7);
  assert_near(s.alpha_rate, m.alpha_rate, 1e-7);
  assert_near(s.beta_rate, m.beta_rate, 1e-7);
  return result.limits_hold_from;
}

static void a_plan_continues_a_gentle_swing(void **state) {
  const crane_measurement m = {sizeof m, .drive_position = {0.3, 0.25, 0.5},
                               .drive_speed = {0.05, 0, 0.01}, .alpha = 0.01, .beta_rate = 0.02};
  assert_true(plan_from(*state, m) == 0);
}

static void a_start_beyond_a_limit_says_from_when_it_holds(void **state) {
  const crane_measurement starts[] = {
      {sizeof *starts, .drive_position = {0.3, 0.25, 0.5}, .alpha = 0.045},
      {sizeof *starts, .drive_position = {0.1, 0.25, 0.5}, .drive_speed = {0.55, 0, 0}}};
  for (size_t i = 0; i < COUNT(starts); ++i) {
    const double settled = plan_from(*state, starts[i]);
    assert_true(settled > 0);
    assert_at_most(settled, 3);
  }
}

static crane_state swung_out(const crane_config *config, double angle) {
  crane_state start = rest_at(0.3, 0.25, 0.5);
  start.acceleration[1] = -config->gravity * tan(angle);
  return start;
}

/* The rope's pull at 5 degrees is 1.85 N, so the trolley cannot stand still. */
static void a_drive_that_cannot_hold_the_swing_gives_way(void **state) {
  crane_config config = lab_config();
  config.trolley_range[0] = -5;
  config.trolley_max_force = 1.4, config.trolley_max_acceleration = 0.4;
  crane_planner *planner = create_lab(&config);
  crane_state start = swung_out(&config, 0.087);
  crane_request request = request_for(&start, NULL);
  request.flags = CRANE_REQUEST_STOP;
  assert_flyable(planner, &config, plan(planner, request));
  assert_passes_through(planner, 0, &start);
  assert_vectors_near(sample_at(planner, INFINITY).velocity, kZero, 1e-7);

  start = swung_out(&config, 0.15);
  assert_refused(crane_planner_plan(planner, &request, NULL, &error), CRANE_INVALID_START,
                 "trolley_max_force");
  crane_planner_destroy(planner);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      planned_lab_test(an_end_left_out_is_the_last_one),
      planned_lab_test(take_overs_are_continuous_through_jerk),
      lab_test(asking_again_every_frame_never_delays_the_arrival),
      lab_test(a_stop_comes_to_rest_and_remembers_the_target),
      planned_lab_test(a_measurement_gives_the_state_that_it_was_read_from),
      lab_test(a_plan_continues_a_gentle_swing),
      lab_test(a_start_beyond_a_limit_says_from_when_it_holds),
      cmocka_unit_test(a_drive_that_cannot_hold_the_swing_gives_way),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
