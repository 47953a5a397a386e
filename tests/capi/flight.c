#include "flight.h"

enum { kSamples = 1000, kRopePoints = 50 };
static const double kSlack = 1e-7;

void assert_passes_through(const crane_planner *planner, double time, const crane_state *state) {
  const crane_sample sample = sample_at(planner, time);
  assert_vectors_near(sample.position, state->position, kSlack);
  assert_vectors_near(sample.velocity, state->velocity, kSlack);
  assert_vectors_near(sample.acceleration, state->acceleration, kSlack);
  assert_vectors_near(sample.jerk, state->jerk, kSlack);
}

crane_state state_of(crane_sample sample) {
  crane_state state = {.struct_size = sizeof state};
  memcpy(state.position, sample.position, sizeof state.position);
  memcpy(state.velocity, sample.velocity, sizeof state.velocity);
  memcpy(state.acceleration, sample.acceleration, sizeof state.acceleration);
  memcpy(state.jerk, sample.jerk, sizeof state.jerk);
  return state;
}

double point_gap(const double point[3], const crane_obstacle *obstacle) {
  double outside[3];
  for (int axis = 0; axis < 3; ++axis) {
    outside[axis] = fmax(0, fabs(point[axis] - obstacle->center[axis]) - obstacle->size[axis] / 2);
  }
  return distance(outside, kZero) - obstacle->radius;
}

double gap_at(const crane_sample *sample, double payload_radius, const crane_obstacle *obstacle) {
  const double *pivot = sample->pivot;
  double gap = point_gap(sample->position, obstacle) - payload_radius;
  for (int i = 1; i <= kRopePoints; ++i) {
    double point[3];
    for (int axis = 0; axis < 3; ++axis) {
      point[axis] =
          sample->position[axis] + (pivot[axis] - sample->position[axis]) * i / kRopePoints;
    }
    gap = fmin(gap, point_gap(point, obstacle));
  }
  return gap;
}

double least_gap(const crane_planner *planner, double payload_radius,
                 const crane_obstacle *obstacle) {
  crane_trajectory *trajectory = published(planner);
  double gap = INFINITY;
  for (int i = 0; i <= kSamples; ++i) {
    const crane_sample sample =
        snapshot_at(trajectory, crane_trajectory_duration(trajectory) * i / kSamples);
    gap = fmin(gap, gap_at(&sample, payload_radius, obstacle));
  }
  crane_trajectory_release(trajectory);
  return gap;
}

static void assert_within_limits(const crane_sample *s, const crane_config *c, int settled) {
  const double *range[3] = {c->bridge_range, c->trolley_range, c->hoist_range};
  const double speed[3] = {c->bridge_max_speed, c->trolley_max_speed, c->hoist_max_speed};
  const double acceleration[3] = {c->bridge_max_acceleration, c->trolley_max_acceleration,
                                  c->hoist_max_acceleration};
  const double force[3] = {c->bridge_max_force, c->trolley_max_force, c->hoist_max_force};
  for (int drive = 0; drive < 3; ++drive) {
    assert_at_most(range[drive][0] - s->drive_position[drive], kSlack);
    assert_at_most(s->drive_position[drive] - range[drive][1], kSlack);
    assert_at_most(fabs(s->drive_acceleration[drive]), acceleration[drive] + kSlack);
    assert_at_most(fabs(s->drive_force[drive]), force[drive] + kSlack);
    if (settled) assert_at_most(fabs(s->drive_speed[drive]), speed[drive] + kSlack);
  }
  assert_at_most(c->hoist_min_force - s->drive_force[CRANE_HOIST], kSlack);
  assert_true(s->tension > 0);
  if (settled) assert_at_most(fmax(fabs(s->alpha), fabs(s->beta)), c->max_sway + kSlack);
}

void assert_keeps_limits(const crane_planner *planner, const crane_config *config,
                         crane_result result) {
  assert_true(isfinite(result.duration));
  for (int i = 0; i <= kSamples; ++i) {
    const double time = result.duration * i / kSamples;
    const crane_sample sample = sample_at(planner, time);
    assert_within_limits(&sample, config, time >= result.limits_hold_from);
  }
}

void assert_flyable(const crane_planner *planner, const crane_config *config, crane_result result) {
  assert_keeps_limits(planner, config, result);
  for (int wall = 0; wall < kWallCount; ++wall) {
    const double gap = least_gap(planner, config->payload_radius, &kWalls[wall]);
    assert_at_most(config->clearance - gap, kSlack);
  }
}

void assert_flies(const crane_planner *planner, crane_result result, const crane_state *from,
                  const crane_state *to) {
  const crane_config config = lab_config();
  assert_flyable(planner, &config, result);
  assert_passes_through(planner, 0, from);
  assert_passes_through(planner, result.duration, to);
}
