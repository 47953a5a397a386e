/* Whole programs built against an older header, with shorter structs, and against a newer one. */
#include "lab.h"

enum { kGuard = 0xA5, kRoom = 1024, kAdded = 16 };

/* The sizes that one version of the header gives its structs. */
typedef struct {
  uint32_t config, obstacle, state, request, result, sample;
} Sizes;

static const Sizes kOlder = {
    offsetof(crane_config, up_axis),     offsetof(crane_obstacle, vertices),
    offsetof(crane_state, acceleration), sizeof(crane_request),
    offsetof(crane_result, iterations),  offsetof(crane_sample, pivot)};
static const Sizes kNewer = {sizeof(crane_config) + kAdded, sizeof(crane_obstacle) + kAdded,
                             sizeof(crane_state) + kAdded,  sizeof(crane_request) + kAdded,
                             sizeof(crane_result) + kAdded, sizeof(crane_sample) + kAdded};

/* The program's memory. What lies between its structs is no valid field of any. */
typedef struct {
  double config[kRoom / 8], walls[kRoom / 8], start[kRoom / 8], target[kRoom / 8];
  double request[kRoom / 8], result[kRoom / 8], samples[kRoom / 8];
} Program;

static void put(void *place, uint32_t size, const void *today, size_t todays_size) {
  memset(place, 0, size);
  memcpy(place, today, size < todays_size ? size : todays_size);
  memcpy(place, &size, sizeof size);
}

static void load(Program *program, const Sizes *sizes) {
  memset(program, kGuard, sizeof *program);
  const crane_config config = lab_config();
  const crane_request request = request_for((void *)program->start, (void *)program->target);
  put(program->config, sizes->config, &config, sizeof config);
  for (size_t i = 0; i < kWallCount; ++i) {
    put((char *)program->walls + i * sizes->obstacle, sizes->obstacle, &kWalls[i], sizeof *kWalls);
  }
  put(program->start, sizes->state, &kStart, sizeof kStart);
  put(program->target, sizes->state, &kTarget, sizeof kTarget);
  put(program->request, sizes->request, &request, sizeof request);
  memcpy(program->result, &sizes->result, sizeof sizes->result);
}

static crane_status run(Program *program, const Sizes *sizes, uint64_t *plan_print) {
  crane_planner *planner = NULL;
  crane_status status = crane_planner_create((void *)program->config, &planner, &error);
  if (status == CRANE_OK) {
    status = crane_planner_add_obstacles(planner, (void *)program->walls, kWallCount,
                                         sizes->obstacle, NULL, &error);
  }
  if (status == CRANE_OK) {
    status = crane_planner_plan(planner, (void *)program->request, (void *)program->result, &error);
  }
  if (status == CRANE_OK) {
    const double times[] = {1, 2};
    crane_trajectory *trajectory = published(planner);
    status = crane_trajectory_sample_many(trajectory, times, 2, (void *)program->samples,
                                          sizes->sample, &error);
    *plan_print = fingerprint(trajectory);
    crane_trajectory_release(trajectory);
  }
  crane_planner_destroy(planner);
  return status;
}

static void assert_served_as_today(const crane_planner *today, const Sizes *sizes) {
  static Program program;
  uint64_t plan_print = 0;
  load(&program, sizes);
  assert_ok(run(&program, sizes, &plan_print));
  assert_int_equal(plan_print, published_fingerprint(today));

  unsigned char expected[kRoom];
  memset(expected, kGuard, sizeof expected);
  assert_memory_equal((char *)program.result + sizes->result, expected, kRoom - sizes->result);
  for (size_t i = 0; i < 2; ++i) {
    const crane_sample sample = sample_at(today, 1.0 + (double)i);
    put(expected + i * sizes->sample, sizes->sample, &sample, sizeof sample);
  }
  assert_memory_equal(program.samples, expected, kRoom);
}

static void an_older_program_gets_todays_plan(void **state) {
  assert_served_as_today(*state, &kOlder);
}

static void a_newer_program_gets_it_too_with_its_new_outputs_zero(void **state) {
  assert_served_as_today(*state, &kNewer);
}

static void a_newer_program_that_sets_a_new_input_is_told_to_upgrade(void **state) {
  static Program program;
  const struct {
    double *field;
    const char *name;
  } added[] = {{&program.config[sizeof(crane_config) / 8], "config"},
               {&program.walls[sizeof(crane_obstacle) / 8], "obstacles[0]"},
               {&program.target[sizeof(crane_state) / 8], "target"},
               {&program.request[sizeof(crane_request) / 8], "request"}};
  for (size_t i = 0; i < COUNT(added); ++i) {
    uint64_t plan_print = 0;
    load(&program, &kNewer);
    *added[i].field = 1;
    assert_invalid(run(&program, &kNewer, &plan_print), added[i].name);
    assert_non_null(strstr(error.message, "need a newer library"));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      planned_lab_test(an_older_program_gets_todays_plan),
      planned_lab_test(a_newer_program_gets_it_too_with_its_new_outputs_zero),
      cmocka_unit_test(a_newer_program_that_sets_a_new_input_is_told_to_upgrade),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
