/* Bad arguments to a planner. After every test, its plan and obstacles must be as they were. */
#include "lab.h"

static const double kNotFinite[] = {NAN, INFINITY, -INFINITY};
static uint64_t plan_before;

static int set_up(void **state) {
  set_up_planned_lab(state);
  plan_before = published_fingerprint(*state);
  return 0;
}

static int expect_no_change(void **state) {
  assert_int_equal(published_fingerprint(*state), plan_before);
  assert_int_equal(sample_at(*state, 0).plan_number, 1);
  assert_int_equal(check_from(*state, 0).verdict, CRANE_VERDICT_CLEAR);
  assert_int_equal(add_obstacle(*state, kWalls[0]), kWallCount + 1);
  /* The remembered target and the payload are unchanged too. */
  replan(*state, request_for(NULL, NULL));
  const crane_sample end = sample_at(*state, INFINITY);
  assert_vectors_near(end.position, kTarget.position, 1e-9);
  assert_near(end.tension, lab_config().payload_mass * lab_config().gravity, 1e-6);
  return tear_down_lab(state);
}

typedef struct {
  const char *name;
  double *values;
  size_t count;
} Field;

#define FIELD(owner, name) \
  { #name, (double *)&(owner).name, sizeof((owner).name) / 8 }

/* Runs `statement` with each number of each field in turn set to NaN and to both infinities. */
#define for_each_spoilt(fields, statement)                                         \
  for (const Field *field = (fields); field < (fields) + COUNT(fields); ++field) { \
    for (size_t n = 0; n < field->count * COUNT(kNotFinite); ++n) {                \
      const double kept = field->values[n % field->count];                         \
      field->values[n % field->count] = kNotFinite[n / field->count];              \
      statement;                                                                   \
      field->values[n % field->count] = kept;                                      \
    }                                                                              \
  }

static void assert_request_refused(crane_planner *planner, crane_request request,
                                   crane_status status, const char *word) {
  assert_refused(crane_planner_replan(planner, &request, NULL, &error), status, word);
  assert_refused(crane_planner_begin(planner, &request, &error), status, word);
  if (request.flags & CRANE_REQUEST_TAKEOVER) return;
  assert_refused(crane_planner_plan(planner, &request, NULL, &error), status, word);
}

static void assert_request_invalid(crane_planner *planner, crane_request request,
                                   const char *word) {
  assert_request_refused(planner, request, CRANE_INVALID_ARGUMENT, word);
}

static void a_null_planner_is_refused(void **state) {
  const crane_request request = request_for(&kStart, &kTarget);
  const crane_measurement measurement = {sizeof measurement, .drive_position = {1, 1, 0.5}};
  crane_state measured = kStart;
  crane_sample sample = {.struct_size = sizeof sample};
  crane_check check = {.struct_size = sizeof check};
  crane_trajectory *trajectory = NULL;
  uint32_t count = 0;
  uint64_t size = 0;
  assert_invalid(crane_planner_set_payload(NULL, 2, NULL, 0, &error), "planner");
  assert_invalid(crane_planner_add_obstacles(NULL, kWalls, 1, sizeof *kWalls, NULL, &error),
                 "planner");
  assert_invalid(crane_planner_update_obstacle(NULL, 0, kWalls, &error), "planner");
  assert_invalid(crane_planner_remove_obstacle(NULL, 0, &error), "planner");
  assert_invalid(crane_planner_measured_state(NULL, &measurement, &measured, &error), "planner");
  assert_request_invalid(NULL, request, "planner");
  assert_invalid(crane_planner_step(NULL, 0, 1, NULL, &error), "planner");
  assert_invalid(crane_planner_finish(NULL, NULL, &error), "planner");
  assert_invalid(crane_planner_sample(NULL, 0, &sample, &error), "planner");
  assert_invalid(crane_planner_trajectory(NULL, &trajectory, &error), "planner");
  assert_invalid(crane_planner_best_so_far(NULL, &trajectory, &error), "planner");
  assert_invalid(crane_planner_check(NULL, NULL, 0, &check, &error), "planner");
  assert_invalid(crane_planner_tree_edges(NULL, NULL, 0, sizeof(crane_piece), &count, &error),
                 "planner");
  assert_invalid(crane_planner_save_tree(NULL, NULL, 0, &size, &error), "planner");
  assert_invalid(crane_planner_load_tree(NULL, &size, sizeof size, &error), "planner");
  crane_planner_cancel(NULL);
  crane_planner_destroy(NULL);
}

static void other_null_pointers_are_refused(void **state) {
  crane_state measured = kStart;
  assert_invalid(crane_planner_add_obstacles(*state, NULL, 1, sizeof *kWalls, NULL, &error),
                 "obstacles");
  assert_invalid(crane_planner_update_obstacle(*state, 1, NULL, &error), "obstacle");
  assert_invalid(crane_planner_measured_state(*state, NULL, &measured, &error), "measurement");
  assert_invalid(crane_planner_plan(*state, NULL, NULL, &error), "request");
  assert_invalid(crane_planner_replan(*state, NULL, NULL, &error), "request");
  assert_invalid(crane_planner_begin(*state, NULL, &error), "request");
  assert_invalid(crane_planner_sample(*state, 0, NULL, &error), "sample");
  assert_invalid(crane_planner_trajectory(*state, NULL, &error), "trajectory");
  assert_invalid(crane_planner_check(*state, NULL, 0, NULL, &error), "check");
  assert_invalid(crane_planner_tree_edges(*state, NULL, 0, sizeof(crane_piece), NULL, &error),
                 "count");
  assert_invalid(crane_planner_save_tree(*state, NULL, 0, NULL, &error), "size");
  assert_invalid(crane_planner_load_tree(*state, NULL, 100, &error), "buffer");
}

static void wrong_struct_sizes_are_refused(void **state) {
  const uint32_t sizes[] = {0, 8};
  for (size_t i = 0; i < COUNT(sizes); ++i) {
    crane_state end = kOtherTarget;
    crane_request request = request_for(&kStart, &kOtherTarget);
    crane_result result = {.struct_size = sizes[i]};
    crane_sample sample = {.struct_size = sizes[i]};
    crane_check check = {.struct_size = sizes[i]};
    crane_obstacle obstacle = kWalls[0];
    const crane_measurement measurement = {sizes[i], .drive_position = {1, 1, 0.5}};
    assert_invalid(crane_planner_plan(*state, &request, &result, &error), "struct_size");
    assert_invalid(crane_planner_sample(*state, 0, &sample, &error), "struct_size");
    assert_invalid(crane_planner_check(*state, NULL, 0, &check, &error), "struct_size");
    assert_invalid(crane_planner_measured_state(*state, &measurement, &end, &error), "struct_size");
    assert_invalid(crane_planner_add_obstacles(*state, kWalls, 2, sizes[i], NULL, &error),
                   "stride");
    request.struct_size = end.struct_size = obstacle.struct_size = sizes[i];
    assert_invalid(crane_planner_update_obstacle(*state, 1, &obstacle, &error), "struct_size");
    assert_request_invalid(*state, request, "struct_size");
    assert_request_invalid(*state, request_for(&end, &kTarget), "struct_size");
    assert_request_invalid(*state, request_for(&kStart, &end), "struct_size");
  }
}

static void states_must_be_finite(void **state) {
  crane_state end = kOtherTarget;
  const Field fields[] = {FIELD(end, position), FIELD(end, velocity), FIELD(end, acceleration),
                          FIELD(end, jerk)};
  for_each_spoilt(fields, assert_request_invalid(*state, request_for(&end, &kTarget), field->name));
  for_each_spoilt(fields, assert_request_invalid(*state, request_for(&kStart, &end), field->name));
  end.reserved = 1;
  assert_request_invalid(*state, request_for(&kStart, &end), "reserved");
}

static void blocked_or_unreachable_ends_are_refused(void **state) {
  const crane_state ends[] = {rest_at(1.675, 0.475, 0.375), rest_at(2.8, 1, 0.2),
                              rest_at(2.5, -0.1, 0.2),      rest_at(2.5, 1, 0.05),
                              rest_at(2.5, 1, 0.9),         rest_at(2.5, 1, 5)};
  const char *const causes[] = {"obstacle 1", "bridge", "trolley", "hoist", "hoist", ""};
  for (size_t i = 0; i < COUNT(ends); ++i) {
    assert_request_refused(*state, request_for(&ends[i], &kTarget), CRANE_INVALID_START, causes[i]);
    assert_request_refused(*state, request_for(&kStart, &ends[i]), CRANE_INVALID_TARGET, causes[i]);
  }
  crane_state too_fast = kOtherTarget;
  too_fast.velocity[0] = 0.6;
  assert_request_refused(*state, request_for(&kStart, &too_fast), CRANE_INVALID_TARGET, "speed");
}

static void bad_requests_are_refused(void **state) {
  const double bad_times[] = {NAN, -1, -INFINITY};
  for (size_t i = 0; i < COUNT(bad_times); ++i) {
    crane_request request = request_for(&kStart, &kOtherTarget);
    request.time_limit = bad_times[i];
    assert_request_invalid(*state, request, "time_limit");
    assert_request_invalid(*state, take_over_at(bad_times[i], &kOtherTarget), "takeover_time");
  }
  crane_request request = request_for(&kStart, &kOtherTarget);
  request.flags = 1U << 30;
  assert_request_invalid(*state, request, "flags");
  request.flags = CRANE_REQUEST_TAKEOVER;
  assert_request_invalid(*state, request, "start");
  request.flags = CRANE_REQUEST_STOP;
  assert_request_invalid(*state, request, "target");
}

static void bad_times_are_refused(void **state) {
  crane_sample sample = {.struct_size = sizeof sample};
  crane_check check = {.struct_size = sizeof check};
  assert_invalid(crane_planner_sample(*state, NAN, &sample, &error), "time");
  assert_invalid(crane_planner_check(*state, NULL, NAN, &check, &error), "from");
  const crane_request request = request_for(NULL, NULL);
  assert_ok(crane_planner_begin(*state, &request, &error));
  assert_invalid(crane_planner_step(*state, NAN, 1, NULL, &error), "time_limit");
  assert_invalid(crane_planner_step(*state, -1, 1, NULL, &error), "time_limit");
}

/* The good obstacle of the batch would block the plan, had it been added. */
static void assert_obstacle_refused(crane_planner *planner, crane_obstacle bad, const char *word) {
  const crane_obstacle batch[] = {sphere_at(sample_at(planner, 3).position, 0.1), bad};
  assert_invalid(crane_planner_add_obstacles(planner, batch, 2, sizeof bad, NULL, &error), word);
  assert_non_null(strstr(error.message, "obstacles[1]"));
  assert_invalid(crane_planner_update_obstacle(planner, 1, &bad, &error), word);
}

static void bad_obstacles_are_refused(void **state) {
  crane_obstacle box = kWalls[0], cylinder = sphere_at(kZero, 0.1);
  cylinder.shape = CRANE_SHAPE_CYLINDER, cylinder.height = 0.1;
  const Field box_fields[] = {FIELD(box, center), FIELD(box, rotation), FIELD(box, size),
                              FIELD(box, radius)};
  const Field cylinder_fields[] = {FIELD(cylinder, radius), FIELD(cylinder, height)};
  for_each_spoilt(box_fields, assert_obstacle_refused(*state, box, field->name));
  for_each_spoilt(cylinder_fields, assert_obstacle_refused(*state, cylinder, field->name));

  assert_obstacle_refused(*state, sphere_at(kZero, -1), "radius");
  cylinder.height = -1;
  assert_obstacle_refused(*state, cylinder, "height");
  box.size[1] = -1;
  assert_obstacle_refused(*state, box, "size");
  const uint32_t bad_shapes[] = {0, 1000};
  const double bad_norms[] = {0, 2};
  for (int i = 0; i < 2; ++i) {
    box = kWalls[0], box.shape = bad_shapes[i];
    assert_obstacle_refused(*state, box, "shape");
    box = kWalls[0], box.rotation[3] = bad_norms[i];
    assert_obstacle_refused(*state, box, "rotation");
  }
}

static void bad_payloads_are_refused(void **state) {
  struct {
    double mass, size[3], radius;
  } load = {2, {0.5, 0.5, 0.5}, 0.5};
  const Field fields[] = {FIELD(load, mass), FIELD(load, size), FIELD(load, radius)};
  for_each_spoilt(fields, assert_invalid(crane_planner_set_payload(*state, load.mass, load.size,
                                                                   load.radius, &error),
                                         field->name));
  load.size[2] = -1;
  assert_invalid(crane_planner_set_payload(*state, 2, load.size, 0, &error), "size");
  assert_invalid(crane_planner_set_payload(*state, 0, NULL, 0, &error), "mass");
  assert_invalid(crane_planner_set_payload(*state, 2, NULL, -1, &error), "radius");
  assert_invalid(crane_planner_set_payload(*state, 4, NULL, 0, &error), "hoist_max_force");
}

static void bad_measurements_are_refused(void **state) {
  crane_measurement m = {sizeof m, .drive_position = {1, 1, 0.5}};
  crane_state out = kStart;
  const Field fields[] = {FIELD(m, drive_position), FIELD(m, drive_speed),
                          FIELD(m, alpha),          FIELD(m, beta),
                          FIELD(m, alpha_rate),     FIELD(m, beta_rate),
                          FIELD(m, vertical_jerk),  FIELD(m, vertical_acceleration)};
  for_each_spoilt(
      fields, assert_invalid(crane_planner_measured_state(*state, &m, &out, &error), field->name));
  assert_invalid(crane_planner_measured_state(*state, &m, NULL, &error), "state");
  m.alpha = 2;
  assert_invalid(crane_planner_measured_state(*state, &m, &out, &error), "alpha");
  m.alpha = 0, m.drive_position[CRANE_HOIST] = 0;
  assert_invalid(crane_planner_measured_state(*state, &m, &out, &error), "drive_position");
  assert_memory_equal(&out, &kStart, sizeof out);
}

#define unchanged_test(test) cmocka_unit_test_setup_teardown(test, set_up, expect_no_change)

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_null_planner_is_refused),
      unchanged_test(other_null_pointers_are_refused),
      unchanged_test(wrong_struct_sizes_are_refused),
      unchanged_test(states_must_be_finite),
      unchanged_test(blocked_or_unreachable_ends_are_refused),
      unchanged_test(bad_requests_are_refused),
      unchanged_test(bad_times_are_refused),
      unchanged_test(bad_obstacles_are_refused),
      unchanged_test(bad_payloads_are_refused),
      unchanged_test(bad_measurements_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
