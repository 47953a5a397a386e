/* Whatever floating-point mode the host runs in, it gets the same bits and keeps its mode. */
#define _GNU_SOURCE /* NOLINT: for feenableexcept */
#include <fenv.h>

#include "lab.h"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

typedef struct {
  uint64_t plans[3];
  crane_sample sample;
  crane_drive_command command;
  crane_check check;
  crane_error refusal;
} Outcome;

/* It does no arithmetic of its own. */
static void work(Outcome *outcome) {
  memset(outcome, 0, sizeof *outcome);
  crane_request request = request_for(&kStart, &kTarget);
  request.iteration_limit = 80;
  crane_config config = lab_config();
  config.method = CRANE_METHOD_TREE;
  config.threads = 2;
  crane_planner *planner = create_lab(&config);
  plan(planner, request);
  outcome->plans[0] = published_fingerprint(planner);
  crane_planner_destroy(planner);

  config = lab_config();
  planner = create_lab(&config);
  plan(planner, request);
  outcome->plans[1] = published_fingerprint(planner);
  outcome->sample = sample_at(planner, 1.7);
  crane_trajectory *trajectory = published(planner);
  crane_drive_command_init(&outcome->command, sizeof outcome->command);
  assert_ok(crane_trajectory_mean_command(trajectory, 1, 1.1, &outcome->command, &error));
  crane_trajectory_release(trajectory);

  const crane_obstacle_id id = add_obstacle(planner, sphere_at(outcome->sample.position, 0.01));
  outcome->check = check_from(planner, 0);
  assert_ok(crane_planner_remove_obstacle(planner, id, &error));
  request = take_over_at(2, &kOtherTarget);
  request.iteration_limit = 40;
  replan(planner, request);
  outcome->plans[2] = published_fingerprint(planner);

  assert_invalid(crane_planner_set_payload(planner, NAN, NULL, 0, &error), "mass");
  crane_error_init(&outcome->refusal, sizeof outcome->refusal);
  crane_planner_set_payload(planner, 1e-310, NULL, 0, &outcome->refusal);
  crane_planner_destroy(planner);
}

static unsigned current_mode(void) {
#ifdef __x86_64__
  return _mm_getcsr() & ~0x3fU;
#else
  return (unsigned)fegetround();
#endif
}

static Outcome usual;

static int work_in_the_usual_mode(void **state) {
  work(&usual);
  return 0;
}

static void expect_the_usual_outcome(void) {
  const unsigned before = current_mode();
  Outcome outcome;
  work(&outcome);
  const unsigned after = current_mode();
  fesetenv(FE_DFL_ENV);
  assert_int_not_equal(before, current_mode());
  assert_int_equal(after, before);
  assert_memory_equal(&outcome, &usual, sizeof usual);
}

static void with_another_rounding(void **state) {
  const int roundings[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  for (size_t i = 0; i < COUNT(roundings); ++i) {
    assert_int_equal(fesetround(roundings[i]), 0);
    expect_the_usual_outcome();
  }
}

static void with_tiny_numbers_flushed_to_zero(void **state) {
#ifdef __x86_64__
  _mm_setcsr(_mm_getcsr() | 0x8040U);
  expect_the_usual_outcome();
#else
  skip();
#endif
}

static void with_traps(void **state) {
#if defined(__x86_64__) && defined(__GLIBC__)
  feclearexcept(FE_ALL_EXCEPT);
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW);
  expect_the_usual_outcome();
#else
  skip();
#endif
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(with_another_rounding),
                                     cmocka_unit_test(with_tiny_numbers_flushed_to_zero),
                                     cmocka_unit_test(with_traps)};
  return cmocka_run_group_tests(tests, work_in_the_usual_mode, NULL);
}
