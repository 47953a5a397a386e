/* The version, status names, initialisers and the layout that old programs rely on. */
#include "lab.h"

enum { kGuard = 0xA5 };

static void version_matches_the_header(void **state) {
  assert_int_equal(crane_version(), CRANE_VERSION);
}

static void statuses_keep_their_numbers_and_names(void **state) {
  const char *const names[] = {"ok",
                               "in_progress",
                               "no_plan",
                               "cancelled",
                               "invalid_argument",
                               "invalid_start",
                               "invalid_target",
                               "unknown_obstacle",
                               "out_of_order",
                               "buffer_too_small",
                               "bad_data",
                               "out_of_memory",
                               "internal_error"};
  for (size_t i = 0; i < COUNT(names); ++i) {
    assert_string_equal(crane_status_name((crane_status)i), names[i]);
  }
  assert_non_null(crane_status_name(-1));
  assert_non_null(crane_status_name(INT32_MAX));
}

/* A struct may grow, but each version's last field never moves. */
static void fields_keep_their_offsets(void **state) {
  assert_int_equal(offsetof(crane_error, message), 8);
  assert_int_equal(offsetof(crane_config, bridge_direction), 312);
  assert_int_equal(offsetof(crane_config, luff_max_acceleration), 504 + 2 * sizeof(void *));
  assert_int_equal(offsetof(crane_part, shape), 8 + sizeof(void *));
  assert_int_equal(offsetof(crane_obstacle, reserved), 124 + 4 * sizeof(void *));
  assert_int_equal(offsetof(crane_state, jerk), 80);
  assert_int_equal(offsetof(crane_measurement, vertical_jerk), 96);
  assert_int_equal(offsetof(crane_request, iteration_limit), 24 + 2 * sizeof(void *));
  assert_int_equal(offsetof(crane_result, tree_bytes), 72);
  assert_int_equal(offsetof(crane_result, nearest_obstacle), 96);
  assert_int_equal(offsetof(crane_result, blocking_part), 140);
  assert_int_equal(offsetof(crane_sample, pivot), 264);
  assert_int_equal(offsetof(crane_piece, coefficients), 16);
  assert_int_equal(offsetof(crane_drive_command, speed), 32);
  assert_int_equal(offsetof(crane_check, obstacle), 16);
  assert_int_equal(offsetof(crane_check, limits_hold_from), 48);
  assert_int_equal(offsetof(crane_check, part), 64);
  assert_int_equal(offsetof(crane_output, blocking_part), 288);
}

static void config_has_the_documented_defaults(void **state) {
  crane_config c;
  memset(&c, kGuard, sizeof c);
  crane_config_init(&c, sizeof c);
  assert_int_equal(c.method, CRANE_METHOD_REFINED);
  assert_true(c.gravity == 9.81 && c.snap_weight == 0.1);
  assert_true(c.payload_radius == 0 && c.clearance == 0 && c.hoist_min_force == 0);
  assert_true(c.position_tolerance == 0);
  assert_vectors_near(c.payload_size, kZero, 0);
  const double unlimited[] = {c.bridge_max_acceleration,  c.bridge_max_force,
                              c.trolley_max_acceleration, c.trolley_max_force,
                              c.hoist_max_acceleration,   c.hoist_max_force};
  for (size_t i = 0; i < COUNT(unlimited); ++i) assert_true(unlimited[i] == INFINITY);
  assert_int_equal(c.seed, 1);
  assert_int_equal(c.max_tree_bytes, 16 << 20);
  assert_int_equal(c.threads, 1);
  assert_int_equal(c.reserved, 0);
  assert_true(c.up_axis == CRANE_UP_Z && c.handedness == CRANE_RIGHT_HANDED);
  assert_true(c.units_per_meter == 1);
  assert_vectors_near(c.crane_origin, kZero, 0);
  assert_vectors_near(c.bridge_direction, ((double[]){1, 0, 0}), 0);
}

#define assert_defaults(type, ...)                        \
  do {                                                    \
    const type expected = {sizeof(type), __VA_ARGS__};    \
    type value;                                           \
    memset(&value, kGuard, sizeof value);                 \
    type##_init(&value, sizeof value);                    \
    assert_memory_equal(&value, &expected, sizeof value); \
  } while (0)

static void other_inputs_have_the_documented_defaults(void **state) {
  assert_defaults(crane_obstacle, .rotation = {0, 0, 0, 1});
  assert_defaults(crane_state, .reserved = 0);
  assert_defaults(crane_measurement, .reserved = 0);
  assert_defaults(crane_request, .flags = 0);
  assert_defaults(crane_piece, .reserved = 0);
}

typedef union {
  double alignment;
  uint32_t struct_size;
  unsigned char bytes[1024];
} Buffer;

static void assert_filled(const Buffer *buffer, size_t from, size_t to, unsigned char byte) {
  for (size_t i = from; i < to; ++i) assert_int_equal(buffer->bytes[i], byte);
}

/* Whatever size a caller was built with, exactly that much is written, and unknown fields are 0. */
#define assert_init_honours_sizes(type)                                         \
  for (uint32_t size = sizeof(type) - 8; size <= sizeof(type) + 8; size += 8) { \
    Buffer buffer;                                                              \
    memset(&buffer, kGuard, sizeof buffer);                                     \
    type##_init((type *)&buffer, size);                                         \
    type##_init(NULL, size);                                                    \
    assert_int_equal(buffer.struct_size, size);                                 \
    assert_filled(&buffer, sizeof(type), size, 0);                              \
    assert_filled(&buffer, size, sizeof buffer, kGuard);                        \
  }

static void initialisers_write_exactly_the_given_size(void **state) {
  assert_init_honours_sizes(crane_error);
  assert_init_honours_sizes(crane_config);
  assert_init_honours_sizes(crane_obstacle);
  assert_init_honours_sizes(crane_state);
  assert_init_honours_sizes(crane_measurement);
  assert_init_honours_sizes(crane_request);
  assert_init_honours_sizes(crane_result);
  assert_init_honours_sizes(crane_sample);
  assert_init_honours_sizes(crane_piece);
  assert_init_honours_sizes(crane_drive_command);
  assert_init_honours_sizes(crane_check);
}

static void a_config_of_no_released_size_is_refused(void **state) {
  const uint32_t sizes[] = {0, 4, offsetof(crane_config, hoist_max_speed), UINT32_MAX};
  for (size_t i = 0; i < COUNT(sizes); ++i) {
    crane_config config = lab_config();
    crane_planner *planner = NULL;
    config.struct_size = sizes[i];
    assert_invalid(crane_planner_create(&config, &planner, &error), "struct_size");
  }
}

static void a_longer_config_is_served_unless_it_uses_unknown_fields(void **state) {
  struct {
    crane_config known;
    double added;
  } newer = {lab_config(), 0};
  newer.known.struct_size = sizeof newer;
  crane_planner_destroy(create_lab(&newer.known));

  crane_planner *planner = NULL;
  newer.added = 1;
  assert_invalid(crane_planner_create(&newer.known, &planner, &error), "config");
}

static void a_short_error_is_not_overrun(void **state) {
  enum { kSize = 16 };
  Buffer buffer;
  memset(&buffer, kGuard, sizeof buffer);
  buffer.struct_size = kSize;
  crane_planner *planner = NULL;
  assert_status(crane_planner_create(NULL, &planner, (crane_error *)&buffer),
                CRANE_INVALID_ARGUMENT);
  assert_filled(&buffer, kSize, sizeof buffer, kGuard);
}

static void success_leaves_the_message_alone(void **state) {
  strcpy(error.message, "earlier");
  const crane_config config = lab_config();
  crane_planner_destroy(create_lab(&config));
  assert_string_equal(error.message, "earlier");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(version_matches_the_header),
      cmocka_unit_test(statuses_keep_their_numbers_and_names),
      cmocka_unit_test(fields_keep_their_offsets),
      cmocka_unit_test(config_has_the_documented_defaults),
      cmocka_unit_test(other_inputs_have_the_documented_defaults),
      cmocka_unit_test(initialisers_write_exactly_the_given_size),
      cmocka_unit_test(a_config_of_no_released_size_is_refused),
      cmocka_unit_test(a_longer_config_is_served_unless_it_uses_unknown_fields),
      cmocka_unit_test(a_short_error_is_not_overrun),
      cmocka_unit_test(success_leaves_the_message_alone),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
