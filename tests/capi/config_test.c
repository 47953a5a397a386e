/* Every field of crane_config, with values that it must refuse and values that it must take. */
#include "lab.h"

enum { kRefusesZero = 1, kRefusesNegative = 2, kAllowsInfinity = 4, kAllowsMinusInfinity = 8 };
enum { kPositive = kRefusesZero | kRefusesNegative, kLimit = kPositive | kAllowsInfinity };

typedef struct {
  const char *name;
  size_t offset;
  size_t count;
  int rules;
} Field;

#define FIELD(name, rules) \
  { #name, offsetof(crane_config, name), sizeof(((crane_config *)0)->name) / 8, rules }

static const Field kFields[] = {
    FIELD(rail_height, 0),
    FIELD(gravity, kPositive),
    FIELD(max_sway, kPositive),
    FIELD(payload_mass, kPositive),
    FIELD(payload_size, kRefusesNegative),
    FIELD(payload_radius, kRefusesNegative),
    FIELD(bridge_mass, kRefusesNegative),
    FIELD(bridge_range, 0),
    FIELD(bridge_max_speed, kPositive),
    FIELD(bridge_max_acceleration, kLimit),
    FIELD(bridge_max_force, kLimit),
    FIELD(trolley_mass, kRefusesNegative),
    FIELD(trolley_range, 0),
    FIELD(trolley_max_speed, kPositive),
    FIELD(trolley_max_acceleration, kLimit),
    FIELD(trolley_max_force, kLimit),
    FIELD(hoist_mass, kRefusesNegative),
    FIELD(hoist_range, kPositive),
    FIELD(hoist_max_speed, kPositive),
    FIELD(hoist_max_acceleration, kLimit),
    FIELD(hoist_max_force, kLimit),
    FIELD(hoist_min_force, kAllowsMinusInfinity),
    FIELD(clearance, kRefusesNegative),
    FIELD(position_tolerance, kRefusesNegative),
    FIELD(snap_weight, kRefusesNegative),
};

static void assert_config_refused(crane_config config, const char *word) {
  crane_planner *planner = (crane_planner *)&config;
  assert_invalid(crane_planner_create(&config, &planner, &error), word);
  assert_null(planner);
}

static void try_value(const Field *field, double value, int allowed) {
  for (size_t element = 0; element < field->count; ++element) {
    crane_config config = lab_config();
    memcpy((char *)&config + field->offset + element * sizeof value, &value, sizeof value);
    if (allowed) {
      crane_planner_destroy(create_lab(&config));
    } else {
      assert_config_refused(config, field->name);
    }
  }
}

static void nan_is_refused_everywhere(void **state) {
  for (size_t i = 0; i < COUNT(kFields); ++i) try_value(&kFields[i], NAN, 0);
}

static void infinity_only_switches_a_limit_off(void **state) {
  for (size_t i = 0; i < COUNT(kFields); ++i) {
    try_value(&kFields[i], INFINITY, kFields[i].rules & kAllowsInfinity);
    try_value(&kFields[i], -INFINITY, kFields[i].rules & kAllowsMinusInfinity);
  }
}

static void zero_and_negative_values_are_refused(void **state) {
  for (size_t i = 0; i < COUNT(kFields); ++i) {
    if (kFields[i].rules & kRefusesZero) try_value(&kFields[i], 0, 0);
    if (kFields[i].rules & kRefusesNegative) try_value(&kFields[i], -1, 0);
  }
}

#define assert_refuses(field, value, word) \
  do {                                     \
    crane_config config = lab_config();    \
    config.field = value;                  \
    assert_config_refused(config, word);   \
  } while (0)

static void reversed_ranges_are_refused(void **state) {
  assert_refuses(bridge_range[0], 3, "bridge_range");
  assert_refuses(trolley_range[0], 3, "trolley_range");
  assert_refuses(hoist_range[0], 3, "hoist_range");
}

static void a_rope_beyond_the_horizontal_is_refused(void **state) {
  assert_refuses(max_sway, 2, "max_sway");
}

static void a_load_that_the_hoist_cannot_hold_still_is_refused(void **state) {
  assert_refuses(payload_mass, 4, "hoist_max_force");
  assert_refuses(hoist_min_force, 30, "hoist_min_force");
}

static void integers_out_of_range_are_refused(void **state) {
  assert_refuses(method, 2, "method");
  assert_refuses(threads, 0, "threads");
  assert_refuses(threads, UINT32_MAX, "threads");
  assert_refuses(max_tree_bytes, (256 << 10) - 1, "max_tree_bytes");
  assert_refuses(reserved, 1, "reserved");
}

static void defaults_alone_are_no_crane(void **state) {
  crane_config config;
  crane_config_init(&config, sizeof config);
  assert_config_refused(config, "");
}

static void null_pointers_are_refused(void **state) {
  const crane_config config = lab_config();
  crane_planner *planner = NULL;
  assert_invalid(crane_planner_create(NULL, &planner, &error), "config");
  assert_invalid(crane_planner_create(&config, NULL, &error), "planner");
  assert_status(crane_planner_create(NULL, &planner, NULL), CRANE_INVALID_ARGUMENT);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(nan_is_refused_everywhere),
      cmocka_unit_test(infinity_only_switches_a_limit_off),
      cmocka_unit_test(zero_and_negative_values_are_refused),
      cmocka_unit_test(reversed_ranges_are_refused),
      cmocka_unit_test(a_rope_beyond_the_horizontal_is_refused),
      cmocka_unit_test(a_load_that_the_hoist_cannot_hold_still_is_refused),
      cmocka_unit_test(integers_out_of_range_are_refused),
      cmocka_unit_test(defaults_alone_are_no_crane),
      cmocka_unit_test(null_pointers_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
