#include "stops.h"

crane_request stop_from(const crane_state *start, uint64_t iterations) {
  return limited(request_for(start, NULL), iterations, CRANE_REQUEST_STOP);
}

crane_state end_of_plan(const crane_planner *planner) {
  const crane_sample end = sample_at(planner, INFINITY);
  return rest_at(end.position[0], end.position[1], end.position[2]);
}

Extremes extremes_until(const crane_planner *planner, double time, int axis) {
  enum { kInstants = 200 };
  const double from = sample_at(planner, 0).position[axis];
  Extremes found = {INFINITY, -INFINITY, 0};
  for (int i = 0; i <= kInstants; ++i) {
    const crane_sample sample = sample_at(planner, time * i / kInstants);
    found.least_velocity = fmin(found.least_velocity, sample.velocity[axis]);
    found.most_velocity = fmax(found.most_velocity, sample.velocity[axis]);
    found.farthest = fmax(found.farthest, fabs(sample.position[axis] - from));
  }
  return found;
}

/* The yardstick on each axis: go on as at the start for a quarter of a swing, then brake steadily,
 * with one swing for the ramps. The snap weight makes a swing of under 2 s too hasty for that. */
void assert_stop_is_short(const Site *site, const crane_state *start, crane_result stop) {
  const double swing = fmax(2, swing_period(site, start->position[2])), lead = swing / 4;
  double speeds[3], time = 0;
  for (int axis = 0; axis < 3; ++axis) {
    speeds[axis] = fabs(start->velocity[axis]) + fabs(start->acceleration[axis]) * lead +
                   fabs(start->jerk[axis]) * lead * lead / 2;
    time = fmax(time, speeds[axis] / steady_acceleration(site, axis) + swing);
  }
  assert_at_most(stop.duration / time, 1.1);
  const double floor = spot(site, 0, 0, 0).position[2], clearance = site->config.clearance;
  const int is_near_floor = start->position[2] - floor < 1.5 * clearance;
  /* Just after lift-off, a frame may only find a stop that first goes on with the move. */
  const double most_speeding = is_near_floor && stop.iterations <= kFrameIterations ? 1.4 : 1.1;
  for (int axis = 0; axis < 3; ++axis) {
    const Extremes found = extremes_until(site->planner, stop.duration, axis);
    /* Near a floor, the load may have to rise out of the clearance, or be still soonest by landing.
     */
    if (axis == 2 && is_near_floor && found.farthest < 1.5 * clearance) continue;
    const double speed = speeds[axis] + 0.02 * top_speed(site, axis);
    const double way = speed * (speed / steady_acceleration(site, axis) + swing) / 2;
    assert_at_most(fmax(found.most_velocity, -found.least_velocity) / speed, most_speeding);
    assert_at_most(found.farthest / way, 1.5);
  }
  const crane_state rest = end_of_plan(site->planner);
  assert_passes_through(site->planner, 0, start);
  assert_passes_through(site->planner, stop.duration, &rest);
}

crane_state cruise(Site *site) {
  site->start = spot(site, 0.05, 0.5, 0.3), site->target = spot(site, 0.95, 0.5, 0.3);
  const double duration = plan(open_empty(site), request_for(&site->start, &site->target)).duration;
  return state_of(sample_at(site->planner, 0.35 * duration));
}

crane_state keep_stopping(const Site *site, crane_state load, double noise, double seconds) {
  const double frame = 1.0 / 60;
  uint64_t seed = 1;
  crane_state seen = load;
  for (int i = 0; i * frame < seconds; ++i) {
    replan(site->planner,
           limited(stop_from(&seen, 0), i == 0 ? kIterations : 10, CRANE_REQUEST_ESCAPE));
    const crane_sample from = sample_at(site->planner, 0);
    seen = state_of(sample_at(site->planner, frame));
    for (int axis = 0; axis < 3; ++axis) {
      load.position[axis] += seen.position[axis] - from.position[axis];
      load.velocity[axis] = seen.velocity[axis];
      seen.position[axis] = load.position[axis] + noise * uniform_noise(&seed);
    }
  }
  return load;
}
