#include "levels.h"

const Level kLevels[kLevelCount] = {{CRANE_UP_Z, CRANE_RIGHT_HANDED, 1, 0, {0, 0, 0}},
                                    {CRANE_UP_Y, CRANE_LEFT_HANDED, 1, 0, {0, 0, 0}},
                                    {CRANE_UP_Y, CRANE_RIGHT_HANDED, 1, 0, {0, 0, 0}},
                                    {CRANE_UP_Z, CRANE_LEFT_HANDED, 100, 0, {0, 0, 0}},
                                    {CRANE_UP_Z, CRANE_RIGHT_HANDED, 1, 0.7, {40, -25, 3}},
                                    {CRANE_UP_Y, CRANE_LEFT_HANDED, 1, 2.1, {-310, 12, 77}},
                                    {CRANE_UP_Y, CRANE_RIGHT_HANDED, 1, -1.2, {5, -8, 900}},
                                    {CRANE_UP_Z, CRANE_LEFT_HANDED, 100, -2.6, {9e4, -3e4, 250}}};

static int is_mirrored(const Level *level) { return level->handedness == CRANE_LEFT_HANDED; }

static void swizzle(const Level *level, const double v[3], double scale, double out[3]) {
  const double x = scale * v[0], y = scale * v[1], z = scale * v[2];
  out[0] = x;
  if (level->up_axis == CRANE_UP_Y) {
    out[1] = z, out[2] = is_mirrored(level) ? y : -y;
  } else {
    out[1] = is_mirrored(level) ? -y : y, out[2] = z;
  }
}

void own_vector_in(const Level *level, const double lab[3], double out[3]) {
  swizzle(level, lab, level->units_per_meter, out);
}

void vector_in(const Level *level, const double lab[3], double out[3]) {
  const double c = cos(level->heading), s = sin(level->heading);
  const double turned[3] = {c * lab[0] - s * lab[1], s * lab[0] + c * lab[1], lab[2]};
  own_vector_in(level, turned, out);
}

void point_in(const Level *level, const double lab[3], double out[3]) {
  vector_in(level, lab, out);
  for (int i = 0; i < 3; ++i) out[i] += level->origin[i];
}

void turn_by(const double q[4], const double vector[3], double out[3]) {
  const double along = q[0] * vector[0] + q[1] * vector[1] + q[2] * vector[2];
  for (int a = 0; a < 3; ++a) {
    const int b = (a + 1) % 3, c = (a + 2) % 3;
    out[a] = (2 * q[3] * q[3] - 1) * vector[a] + 2 * along * q[a] +
             2 * q[3] * (q[b] * vector[c] - q[c] * vector[b]);
  }
}

crane_config placed_in(const Level *level, crane_config config) {
  const double along_bridge[3] = {1, 0, 0};
  config.up_axis = level->up_axis;
  config.handedness = level->handedness;
  config.units_per_meter = level->units_per_meter;
  point_in(level, kZero, config.crane_origin);
  vector_in(level, along_bridge, config.bridge_direction);
  return config;
}

crane_config config_in(const Level *level) { return placed_in(level, lab_config()); }

crane_state state_in(const Level *level, const crane_state *lab) {
  crane_state state = *lab;
  point_in(level, lab->position, state.position);
  vector_in(level, lab->velocity, state.velocity);
  vector_in(level, lab->acceleration, state.acceleration);
  vector_in(level, lab->jerk, state.jerk);
  return state;
}

crane_obstacle obstacle_in(const Level *level, const crane_obstacle *lab) {
  crane_obstacle obstacle = *lab;
  point_in(level, lab->center, obstacle.center);

  /* The heading's quaternion times the obstacle's. In a mirror, a turn runs the other way. */
  const double c = cos(level->heading / 2), s = sin(level->heading / 2), *q = lab->rotation;
  const double axis[3] = {c * q[0] - s * q[1], c * q[1] + s * q[0], c * q[2] + s * q[3]};
  swizzle(level, axis, is_mirrored(level) ? -1 : 1, obstacle.rotation);
  obstacle.rotation[3] = c * q[3] - s * q[2];

  own_vector_in(level, lab->size, obstacle.size);
  for (int i = 0; i < 3; ++i) obstacle.size[i] = fabs(obstacle.size[i]);
  obstacle.radius *= level->units_per_meter;
  obstacle.height *= level->units_per_meter;
  return obstacle;
}
