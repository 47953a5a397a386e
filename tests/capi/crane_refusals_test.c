/* A crane that cannot be is refused by field, with the value and the reason. */
#include "cranes.h"

static crane_status try_to_create(const crane_config *config) {
  crane_planner *planner = NULL;
  const crane_status status = crane_planner_create(config, &planner, &error);
  crane_planner_destroy(planner);
  return status;
}

/* `change` is an expression that edits the config `c`. */
#define assert_accepts(make, change) \
  do {                               \
    crane_config c = make();         \
    (void)(change);                  \
    assert_ok(try_to_create(&c));    \
  } while (0)
#define assert_rejects(make, change, field, reason) \
  do {                                              \
    crane_config c = make();                        \
    (void)(change);                                 \
    assert_invalid(try_to_create(&c), field);       \
    assert_invalid(try_to_create(&c), reason);      \
  } while (0)
#define SET_RANGE(range, low, high) ((range)[0] = (low), (range)[1] = (high))
#define SET_CHART(...)                           \
  (c.load_chart = (const double[]){__VA_ARGS__}, \
   c.load_chart_rows = COUNT(((double[]){__VA_ARGS__})) / 2)

static void a_towers_drives(void **state) {
  assert_rejects(tower_config, c.type = 3, "type is 3", "CRANE_TYPE_");
  assert_rejects(tower_config, c.trolley_range[0] = 0, "trolley_range is [0, 60]", "axis");
  assert_rejects(tower_config, c.trolley_range[0] = -4, "trolley_range is [-4, 60]", "axis");
  assert_rejects(tower_config, c.trolley_range[0] = 70, "trolley_range", "lower end");
  assert_rejects(tower_config, c.trolley_range[1] = 3, "trolley_range is [3, 3]", "not served");
  assert_rejects(tower_config, SET_RANGE(c.slew_range, 1, 1), "slew_range is [1, 1]", "not served");
  assert_rejects(tower_config, SET_RANGE(c.slew_range, 1, -1), "slew_range", "lower end");
  assert_rejects(tower_config, c.slew_range[1] = INFINITY, "slew_range[1]", "between");
  assert_rejects(tower_config, c.slew_max_speed = 0, "slew_max_speed is 0", "above 0");
  assert_rejects(tower_config, c.slew_max_acceleration = -1, "slew_max_acceleration", "above 0");
  assert_rejects(tower_config, c.slew_inertia = 0, "slew_max_torque is 160000", "slew_inertia");
  assert_rejects(tower_config, c.payload_yaw = NAN, "payload_yaw", "between");
  assert_rejects(tower_config, c.payload_size[1] = 1e9, "payload_size[1]", "12000 m at most");
  assert_accepts(tower_config, SET_RANGE(c.slew_range, -INFINITY, INFINITY));
  assert_accepts(tower_config, SET_RANGE(c.slew_range, -10, 10));
  assert_accepts(tower_config, (c.slew_inertia = 0, c.slew_max_torque = INFINITY));
}

static void a_booms_luff(void **state) {
  assert_rejects(boom_config, c.luff_range[1] = 1.6, "1.6]", "past upright");
  assert_rejects(boom_config, c.luff_range[0] = -1.6, "luff_range is [-1.6", "straight down");
  assert_rejects(boom_config, c.luff_range[1] = 88 * DEGREES, "luff_range", "slewing axis");
  assert_rejects(boom_config, (c.boom_foot[0] = 0, c.luff_range[1] = 90 * DEGREES), "luff_range",
                 "slewing axis");
  assert_rejects(boom_config, SET_RANGE(c.luff_range, 0, 6.9 * DEGREES), "luff_range", "5 degrees");
  assert_rejects(boom_config, SET_RANGE(c.luff_range, 1, 0.5), "luff_range", "lower end");
  assert_rejects(boom_config, SET_RANGE(c.luff_range, 1, 1), "luff_range is [1, 1]", "not served");
  assert_rejects(boom_config, c.boom_length = 0, "boom_length is 0", "above 0");
  assert_rejects(boom_config, c.boom_foot[1] = NAN, "boom_foot[1]", "between");
  assert_rejects(boom_config, c.luff_max_speed = 0, "luff_max_speed is 0", "above 0");
  assert_accepts(boom_config, c.luff_range[0] = -90 * DEGREES);
  assert_accepts(boom_config, (c.boom_foot[0] = 2, c.luff_range[1] = (float)(90 * DEGREES)));
}

static void fields_of_another_type(void **state) {
  assert_rejects(tower_config, c.type = CRANE_TYPE_GANTRY, "slew_max_speed", "a gantry has no");
  assert_rejects(lab_config, c.luff_range[1] = 1, "luff_range[1] is 1", "a gantry has no");
  assert_rejects(lab_config, SET_CHART(1, 10), "load_chart", "a gantry has no");
  assert_rejects(tower_config, c.bridge_max_force = 5, "bridge_max_force is 5", "a tower crane");
  assert_rejects(tower_config, c.boom_length = 30, "boom_length is 30", "a tower crane");
  assert_rejects(boom_config, c.rail_height = 9, "rail_height is 9", "a boom crane");
  assert_rejects(boom_config, c.trolley_mass = 9, "trolley_mass is 9", "a boom crane");
  assert_rejects(boom_config, c.slew_inertia = 9, "slew_inertia is 9", "a boom crane");
  assert_accepts(boom_config, (c.bridge_max_force = 0, c.slew_max_torque = INFINITY));
  assert_accepts(lab_config, (c.struct_size = offsetof(crane_config, payload_damping), c.type = 7,
                              c.boom_length = 1));
}

static void load_charts(void **state) {
  assert_rejects(tower_config, SET_CHART(20, 5000, 10, 8000), "load_chart[1]'s radius is 10",
                 "rising");
  assert_rejects(tower_config, SET_CHART(20, 5000, 20, 4000), "load_chart[1]", "rising");
  assert_rejects(tower_config, SET_CHART(20, 0, 30, 0), "load_chart", "above 0");
  assert_rejects(tower_config, SET_CHART(20, 5000, 30, -1), "load_chart[1]'s load is -1",
                 "between");
  assert_rejects(tower_config, SET_CHART(20, 5000, INFINITY, 1), "load_chart[1]'s radius",
                 "between");
  assert_rejects(tower_config, SET_CHART(20, NAN), "load_chart[0]'s load", "between");
  assert_rejects(tower_config, c.load_chart = NULL, "load_chart", "NULL");
  assert_rejects(tower_config, c.load_chart_rows = CRANE_MAX_CHART_ROWS + 1, "load_chart_rows",
                 "256");
  assert_rejects(tower_config, SET_CHART(2, 5000), "load_chart ends at a radius of 2 m", "3 m");
  assert_accepts(tower_config, SET_CHART(20, 2500));
  assert_accepts(tower_config, SET_CHART(10, 0, 20, 4000, 30, 0));
}

static void a_load_that_may_hang_nowhere(void **state) {
  assert_rejects(tower_config, c.payload_mass = 8001, "payload_mass is 8001 kg",
                 "8000 kg, at a radius of 3 m");
  /* What the chart allows out of reach does not count. */
  assert_rejects(tower_config, (c.trolley_range[0] = 50, c.payload_mass = 2000), "nowhere in reach",
                 "1800 kg, at a radius of 50 m");
  assert_rejects(tower_config, SET_CHART(10, 0, 20, 2500, 30, 0), "payload_mass", "one radius");
  assert_accepts(tower_config, c.payload_mass = 8000);

  const crane_config config = boom_config();
  crane_planner *planner = create_crane(&config);
  /* At 80 degrees the tip is 4.946 m out, where the chart has fallen to 18968 kg. */
  assert_invalid(crane_planner_set_payload(planner, 19000, NULL, 1, &error), "18968");
  assert_ok(crane_planner_set_payload(planner, 18900, NULL, 1, &error));
  crane_planner_destroy(planner);
}

static void wind_may_come_from_any_side_of_the_jib(void **state) {
  /* The sway limit holds 856 N. Each of these components alone is within it. */
  assert_rejects(tower_config, SET_RANGE(c.wind_force, 650, 650), "wind_force", "max_sway");
  assert_accepts(tower_config, SET_RANGE(c.wind_force, 550, 550));
  assert_rejects(tower_config, (c.trolley_max_force = 500, SET_RANGE(c.wind_force, 400, -400)),
                 "wind_force", "trolley_max_force");
  /* The chart lets the load out to 38.3 m. */
  assert_rejects(tower_config, (c.slew_max_torque = 19000, c.wind_force[0] = 500), "38.3",
                 "slew_max_torque");
  assert_accepts(tower_config, (c.slew_max_torque = 20000, c.wind_force[0] = 500));
}

typedef struct {
  crane_config config;
  crane_part part;
  crane_obstacle shape;
} OnePart;

static crane_status try_with_part(OnePart crane) {
  if (crane.part.shape != NULL) crane.part.shape = &crane.shape;
  crane.config.parts = &crane.part, crane.config.part_count = 1;
  return try_to_create(&crane.config);
}

static OnePart with_one_part(crane_config config) {
  const crane_part mast = tower_config().parts[0];
  return (OnePart){config, mast, *mast.shape};
}

static void members_that_the_type_lacks(void **state) {
  const crane_config configs[] = {legged_gantry_config(), tower_config(), boom_config()};
  const int has[][5] = {{1, 1, 1, 0, 0}, {1, 0, 1, 1, 0}, {1, 0, 0, 1, 1}};
  for (size_t type = 0; type < COUNT(configs); ++type) {
    OnePart crane = with_one_part(configs[type]);
    for (crane.part.on = 0; crane.part.on <= CRANE_ON_BOOM; ++crane.part.on) {
      if (has[type][crane.part.on]) {
        assert_ok(try_with_part(crane));
      } else {
        assert_invalid(try_with_part(crane), "parts[0].on is the ");
      }
    }
    assert_invalid(try_with_part(crane), "parts[0].on is 5");
  }
}

static void shapes_of_parts(void **state) {
  OnePart crane = with_one_part(tower_config());
  const uint32_t others[] = {CRANE_SHAPE_PLANE, CRANE_SHAPE_MESH, CRANE_SHAPE_HEIGHT_FIELD,
                             CRANE_SHAPE_VOXELS};
  for (size_t i = 0; i < COUNT(others); ++i) {
    crane.shape.shape = others[i];
    assert_invalid(try_with_part(crane), "must be convex");
  }
  crane.shape.shape = CRANE_SHAPE_BOX, crane.shape.size[0] = 60000;
  assert_ok(try_with_part(crane));
  crane.part.on = CRANE_ON_SLEW;
  assert_invalid(try_with_part(crane), "parts[0].shape reaches out 30001");
  crane.shape.shape = CRANE_SHAPE_SPHERE, crane.shape.radius = -1;
  assert_invalid(try_with_part(crane), "parts[0].shape.radius is -1");
  crane.shape.struct_size = 0;
  assert_invalid(try_with_part(crane), "parts[0].shape.struct_size is 0");
  crane.part.shape = NULL;
  assert_invalid(try_with_part(crane), "parts[0].shape is NULL");
}

static void arrays_of_parts(void **state) {
  assert_rejects(tower_config, c.parts = NULL, "parts", "NULL");
  assert_rejects(tower_config, c.part_stride = 0, "part_stride is 0", "sizeof");
  assert_rejects(tower_config, c.part_stride += 4, "part_stride", "sizeof");
  assert_accepts(tower_config, (c.parts = NULL, c.part_count = c.part_stride = 0));

  /* As a newer program lays them out. */
  struct {
    crane_part part;
    uint64_t added;
  } many[CRANE_MAX_PARTS + 1];
  crane_config config = tower_config();
  for (size_t i = 0; i < COUNT(many); ++i) {
    many[i].part = config.parts[i % 3], many[i].added = 0;
    many[i].part.struct_size = sizeof *many;
  }
  config.parts = &many->part, config.part_count = CRANE_MAX_PARTS;
  assert_invalid(try_to_create(&config), "more than the stride");
  config.part_stride = sizeof *many;
  assert_ok(try_to_create(&config));
  many[7].added = 1;
  assert_invalid(try_to_create(&config), "parts[7].struct_size");
  ++config.part_count;
  assert_invalid(try_to_create(&config), "part_count is 31");
}

static void names_of_parts(void **state) {
  OnePart crane = with_one_part(tower_config());
  const char *const good[] = {
      NULL, "", "%s <b>", "Ger\xC3\xBCst", "\xE8\x87\x82", "\xF0\x9F\x8F\x97"};
  for (size_t i = 0; i < COUNT(good); ++i) {
    crane.part.name = good[i];
    assert_ok(try_with_part(crane));
  }
  /* Latin-1, cut off, a stray tail, overlong, a surrogate, and beyond Unicode. */
  const char *const bad[] = {"Ger\xFCst", "\xE8\x87",     "\x80",
                             "\xC0\xAF",  "\xED\xA0\x80", "\xF4\x90\x80\x80"};
  for (size_t i = 0; i < COUNT(bad); ++i) {
    crane.part.name = bad[i];
    assert_invalid(try_with_part(crane), "parts[0].name is not UTF-8");
  }
  char name[CRANE_MAX_PART_NAME + 2] = {0};
  crane.part.name = memset(name, 'x', CRANE_MAX_PART_NAME);
  assert_ok(try_with_part(crane));
  name[CRANE_MAX_PART_NAME] = 'x';
  assert_invalid(try_with_part(crane), "parts[0].name is longer");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_towers_drives),
      cmocka_unit_test(a_booms_luff),
      cmocka_unit_test(fields_of_another_type),
      cmocka_unit_test(load_charts),
      cmocka_unit_test(a_load_that_may_hang_nowhere),
      cmocka_unit_test(wind_may_come_from_any_side_of_the_jib),
      cmocka_unit_test(members_that_the_type_lacks),
      cmocka_unit_test(shapes_of_parts),
      cmocka_unit_test(arrays_of_parts),
      cmocka_unit_test(names_of_parts),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
