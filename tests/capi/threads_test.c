/* The calls marked "any thread", and planners side by side. cmocka asserts on the main thread only,
 * so the other threads record what they saw. */
#include <pthread.h>
#include <sched.h>

#include "flight.h"

/* A thread that repeats `act` until it is told to stop. */
typedef struct Bystander {
  void (*act)(struct Bystander *);
  crane_planner *planner;
  pthread_t thread;
  pthread_mutex_t mutex;
  int stopping;
  long rounds, faults, plans_seen;
  uint32_t newest_plan;
} Bystander;

static void *repeat(void *argument) {
  Bystander *self = argument;
  for (int stopping = 0; !stopping; sched_yield()) {
    self->act(self);
    pthread_mutex_lock(&self->mutex);
    ++self->rounds;
    stopping = self->stopping;
    pthread_mutex_unlock(&self->mutex);
  }
  return NULL;
}

static long rounds_of(Bystander *self) {
  pthread_mutex_lock(&self->mutex);
  const long rounds = self->rounds;
  pthread_mutex_unlock(&self->mutex);
  return rounds;
}

/* Returns once the thread has begun a round and finished it. */
static void await_round(Bystander *self) {
  for (const long enough = rounds_of(self) + 2; rounds_of(self) < enough;) sched_yield();
}

static void start(Bystander *self) {
  assert_int_equal(pthread_mutex_init(&self->mutex, NULL), 0);
  assert_int_equal(pthread_create(&self->thread, NULL, repeat, self), 0);
  await_round(self);
}

static void stop(Bystander *self) {
  pthread_mutex_lock(&self->mutex);
  self->stopping = 1;
  pthread_mutex_unlock(&self->mutex);
  pthread_join(self->thread, NULL);
  pthread_mutex_destroy(&self->mutex);
}

static void cancel(Bystander *self) { crane_planner_cancel(self->planner); }

static void another_thread_cancels_an_endless_search(void **state) {
  (void)state;
  /* The tree method never converges. */
  crane_config config = lab_config();
  config.method = CRANE_METHOD_TREE;
  crane_planner *planner = create_lab(&config);
  plan(planner, request_for(&kStart, &kTarget));
  crane_request endless = request_for(&kStart, &kOtherTarget);
  endless.iteration_limit = UINT64_MAX;

  Bystander canceller = {.act = cancel, .planner = planner};
  start(&canceller);
  const crane_status status = crane_planner_plan(planner, &endless, NULL, &error);
  stop(&canceller);
  assert_status(status, CRANE_CANCELLED);
  assert_int_equal(sample_at(planner, 0).plan_number, 1);

  assert_flies(planner, plan(planner, request_for(&kStart, &kOtherTarget)), &kStart, &kOtherTarget);
  crane_planner_destroy(planner);
}

static const crane_state *target_of_plan(uint32_t number) {
  return number % 2 == 1 ? &kTarget : &kOtherTarget;
}

/* A sample must come whole from one plan, and never from an older one than the last did. */
static void note(Bystander *self, crane_status status, const crane_sample *end) {
  self->faults += status != CRANE_OK || end->plan_number < self->newest_plan ||
                  !(distance(end->position, target_of_plan(end->plan_number)->position) < 1e-7);
  self->plans_seen += end->plan_number != self->newest_plan;
  self->newest_plan = end->plan_number;
}

static void read_the_end(Bystander *self) {
  crane_sample end = {.struct_size = sizeof end};
  for (int i = 0; i < 1000; ++i) {
    note(self, crane_planner_sample(self->planner, INFINITY, &end, NULL), &end);
  }
  crane_trajectory *snapshot = NULL;
  self->faults += crane_planner_trajectory(self->planner, &snapshot, NULL) != CRANE_OK;
  note(self, crane_trajectory_sample(snapshot, INFINITY, &end, NULL), &end);
  crane_trajectory_release(snapshot);
}

static void another_thread_samples_during_replans(void **state) {
  enum { kPlans = 100 };
  Bystander reader = {.act = read_the_end, .planner = *state};
  start(&reader);
  int failures = 0;
  for (uint32_t number = 2; number <= kPlans; ++number) {
    crane_request request = request_for(&kStart, target_of_plan(number));
    request.flags = CRANE_REQUEST_FIRST_PLAN;
    failures += crane_planner_replan(*state, &request, NULL, NULL) != CRANE_OK;
    if (number % 10 == 0) await_round(&reader);
  }
  stop(&reader);
  assert_int_equal(failures, 0);
  assert_int_equal(reader.faults, 0);
  assert_int_equal(reader.newest_plan, kPlans);
  assert_true(reader.plans_seen >= kPlans / 10);
}

static void plan_again(Bystander *self) {
  const crane_request request = request_for(&kStart, &kTarget);
  self->faults += crane_planner_plan(self->planner, &request, NULL, NULL) != CRANE_OK;
}

static void planners_on_different_threads_share_nothing(void **state) {
  const crane_config config = lab_config();
  Bystander planners[3];
  for (size_t i = 0; i < COUNT(planners); ++i) {
    planners[i] = (Bystander){.act = plan_again, .planner = create_lab(&config)};
  }
  for (size_t i = 0; i < COUNT(planners); ++i) start(&planners[i]);
  for (size_t i = 0; i < COUNT(planners); ++i) stop(&planners[i]);
  for (size_t i = 0; i < COUNT(planners); ++i) {
    assert_int_equal(planners[i].faults, 0);
    assert_int_equal(published_fingerprint(planners[i].planner), published_fingerprint(*state));
    crane_planner_destroy(planners[i].planner);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(another_thread_cancels_an_endless_search),
      planned_lab_test(another_thread_samples_during_replans),
      planned_lab_test(planners_on_different_threads_share_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
