#include "cranes.h"

#define SHAPE(kind, ...) \
  (&(const crane_obstacle){sizeof(crane_obstacle), kind, .rotation = {0, 0, 0, 1}, __VA_ARGS__})
#define BLOCK(x, y, z, ...) SHAPE(CRANE_SHAPE_BOX, .center = {x, y, z}, .size = {__VA_ARGS__})
/* A capsule, by its radius and its two ends. */
#define BEAM(half_width, ...)                                      \
  SHAPE(CRANE_SHAPE_HULL, .radius = half_width, .vertex_count = 2, \
        .vertices = (const double[]){__VA_ARGS__})
#define PART(on, name, shape) \
  { sizeof(crane_part), on, name, shape }

static const crane_part kTowerParts[] = {
    PART(CRANE_ON_BASE, "mast", BEAM(1.3, 0, 0, 0, 0, 0, 45)),
    PART(CRANE_ON_SLEW, "jib", BEAM(0.9, -14, 0, 46, 61, 0, 46)),
    PART(CRANE_ON_SLEW, "counterweight", BLOCK(-12, 0, 44, 3, 2, 3))};
static const double kTowerChart[] = {3, 8000, 14, 8000, 25, 4100, 40, 2300, 60, 1300};

static const crane_part kPillarParts[] = {
    PART(CRANE_ON_BASE, "column",
         SHAPE(CRANE_SHAPE_CYLINDER, .center = {0, 0, 2}, .radius = 0.2, .height = 4)),
    PART(CRANE_ON_SLEW, "arm", BLOCK(2.6, 0, 4.15, 5.2, 0.15, 0.3))};

static const crane_part kBoomParts[] = {PART(CRANE_ON_BASE, "carrier", BLOCK(0, 0, 0.7, 6, 4, 1.4)),
                                        PART(CRANE_ON_SLEW, "house", BLOCK(-2, 0, 2.6, 6, 3, 2)),
                                        PART(CRANE_ON_BOOM, "boom", BEAM(0.6, 0, 0, 0, 40, 0, 0))};
static const double kBoomChart[] = {4, 20000, 15, 8000, 25, 3800, 34, 2000};

static const crane_part kGantryParts[] = {
    PART(CRANE_ON_BRIDGE, "leg 1", BEAM(0.3, -2, -1.5, 1, -2, -1.5, 9)),
    PART(CRANE_ON_BRIDGE, "leg 2", BEAM(0.3, 2, -1.5, 1, 2, -1.5, 9)),
    PART(CRANE_ON_BRIDGE, "leg 3", BEAM(0.3, -2, 19.5, 1, -2, 19.5, 9)),
    PART(CRANE_ON_BRIDGE, "leg 4", BEAM(0.3, 2, 19.5, 1, 2, 19.5, 9)),
    PART(CRANE_ON_BRIDGE, "girder", BLOCK(0, 9, 9.5, 0.8, 22, 0.8)),
    PART(CRANE_ON_TROLLEY, "cabin", BLOCK(2.2, 0, 7.2, 1.4, 1.4, 2))};

static crane_config config_with_parts(uint32_t type, const crane_part *parts, uint32_t count) {
  crane_config c;
  crane_config_init(&c, sizeof c);
  c.type = type;
  c.parts = parts, c.part_count = count, c.part_stride = sizeof *parts;
  return c;
}

crane_config tower_config(void) {
  crane_config c = config_with_parts(CRANE_TYPE_TOWER, kTowerParts, COUNT(kTowerParts));
  c.rail_height = 45, c.max_sway = 2 * DEGREES, c.clearance = 0.5;
  c.payload_mass = 2500, c.payload_radius = 1.2;
  c.slew_max_speed = 4.2 * DEGREES, c.slew_max_acceleration = 0.7 * DEGREES;
  c.slew_inertia = 6e6, c.slew_max_torque = 160000;
  c.trolley_mass = 600, c.trolley_range[0] = 3, c.trolley_range[1] = 60;
  c.trolley_max_speed = 1, c.trolley_max_acceleration = 0.35, c.trolley_max_force = 2500;
  c.hoist_mass = 2500, c.hoist_range[0] = 4, c.hoist_range[1] = 43.6;
  c.hoist_max_speed = 0.9, c.hoist_max_acceleration = 0.5;
  c.load_chart = kTowerChart, c.load_chart_rows = COUNT(kTowerChart) / 2;
  return c;
}

crane_config pillar_jib_config(void) {
  crane_config c = config_with_parts(CRANE_TYPE_TOWER, kPillarParts, COUNT(kPillarParts));
  c.rail_height = 4, c.max_sway = 3 * DEGREES, c.clearance = 0.1;
  c.payload_mass = 400, c.payload_radius = 0.3;
  c.slew_range[0] = -135 * DEGREES, c.slew_range[1] = 135 * DEGREES;
  c.slew_max_speed = 6 * DEGREES, c.slew_max_acceleration = 4 * DEGREES, c.slew_inertia = 3000;
  c.trolley_mass = 60, c.trolley_range[0] = 0.9, c.trolley_range[1] = 5;
  c.trolley_max_speed = 0.33, c.trolley_max_acceleration = 0.3;
  c.hoist_mass = 200, c.hoist_range[0] = 0.8, c.hoist_range[1] = 3.65;
  c.hoist_max_speed = 0.13, c.hoist_max_acceleration = 0.3;
  return c;
}

crane_config boom_config(void) {
  crane_config c = config_with_parts(CRANE_TYPE_BOOM, kBoomParts, COUNT(kBoomParts));
  c.max_sway = 2 * DEGREES, c.clearance = 0.5;
  c.payload_mass = 3000, c.payload_radius = 1;
  c.boom_length = 40, c.boom_foot[0] = -2, c.boom_foot[1] = 3.5;
  c.slew_max_speed = 6 * DEGREES, c.slew_max_acceleration = 1 * DEGREES;
  c.luff_range[0] = 25 * DEGREES, c.luff_range[1] = 80 * DEGREES;
  c.luff_max_speed = 1.2 * DEGREES, c.luff_max_acceleration = 0.4 * DEGREES;
  c.hoist_mass = 3000, c.hoist_range[0] = 3, c.hoist_range[1] = 42;
  c.hoist_max_speed = 0.8, c.hoist_max_acceleration = 0.5;
  c.load_chart = kBoomChart, c.load_chart_rows = COUNT(kBoomChart) / 2;
  return c;
}

crane_config legged_gantry_config(void) {
  crane_config c = config_with_parts(CRANE_TYPE_GANTRY, kGantryParts, COUNT(kGantryParts));
  c.rail_height = 9, c.max_sway = 2 * DEGREES, c.clearance = 0.3;
  c.payload_mass = 5000, c.payload_radius = 0.7;
  c.bridge_mass = 7000, c.bridge_range[1] = 40;
  c.bridge_max_speed = 1, c.bridge_max_acceleration = 0.4, c.bridge_max_force = 5000;
  c.trolley_mass = 900, c.trolley_range[1] = 18;
  c.trolley_max_speed = 0.5, c.trolley_max_acceleration = 0.3, c.trolley_max_force = 1800;
  c.hoist_mass = 4000, c.hoist_range[0] = 2.5, c.hoist_range[1] = 8.2;
  c.hoist_max_speed = 0.2, c.hoist_max_acceleration = 0.3;
  c.hoist_min_force = 5000, c.hoist_max_force = 62000;
  return c;
}

crane_config lab_config_of_type(uint32_t type) {
  crane_config c = lab_config();
  if (type == CRANE_TYPE_GANTRY) return c;
  c.type = type;
  c.bridge_mass = c.bridge_range[1] = c.bridge_max_speed = c.bridge_max_force = 0;
  c.slew_max_speed = 0.3;
  if (type == CRANE_TYPE_TOWER) {
    c.slew_inertia = 12, c.slew_max_torque = 8;
    c.trolley_range[0] = 0.12, c.trolley_range[1] = 3.1;
    return c;
  }
  c.rail_height = c.trolley_mass = c.trolley_range[1] = c.trolley_max_speed = c.trolley_max_force =
      0;
  c.boom_length = 3.6, c.boom_foot[0] = -0.5, c.boom_foot[1] = 0.5;
  c.luff_range[0] = 0.2, c.luff_range[1] = 1.4, c.luff_max_speed = 0.12;
  c.hoist_range[1] = 4;
  return c;
}

crane_state rest_round(double radius, double degrees, double height) {
  return rest_at(radius * cos(degrees * DEGREES), radius * sin(degrees * DEGREES), height);
}

crane_planner *create_crane(const crane_config *config) {
  crane_planner *planner = NULL;
  assert_ok(crane_planner_create(config, &planner, &error));
  return planner;
}
