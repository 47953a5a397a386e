/* Stops, recoveries and replans of cranes that slew. */
#include "cranes.h"
#include "stops.h"

enum { kTakeovers = 9, kLooks = 120 };

static double radius_of(const double point[3]) { return hypot(point[0], point[1]); }

static double angle_between(const double from[3], const double to[3]) {
  return atan2(from[0] * to[1] - from[1] * to[0], from[0] * to[0] + from[1] * to[1]);
}

static double luff_or_radius(const crane_config *c, const double pivot[3]) {
  if (c->type == CRANE_TYPE_TOWER) return radius_of(pivot);
  return atan2(pivot[2] - c->boom_foot[1], radius_of(pivot) - c->boom_foot[0]);
}

static double period_at(const Site *site, const crane_sample *sample) {
  return 2 * acos(-1) * sqrt((sample->pivot[2] - sample->position[2]) / site->config.gravity);
}

/* From the two ends of the rope alone, with speeds by differences. */
static void assert_within_limits(const Site *site, double from, double to, double speed_scale) {
  const crane_config *c = &site->config;
  const double step = 1e-4, rounding = 1 + 1e-4;
  const double second = c->type == CRANE_TYPE_BOOM ? c->luff_max_speed : c->trolley_max_speed;
  for (int i = 0; i <= kLooks; ++i) {
    const double time = from + (to - from) * i / kLooks;
    const crane_sample a = sample_at(site->planner, time),
                       b = sample_at(site->planner, time + step);
    const double most = rounding * speed_scale * step, rope = distance(a.pivot, a.position);
    assert_at_most(fabs(angle_between(a.pivot, b.pivot)), most * c->slew_max_speed);
    assert_near(luff_or_radius(c, b.pivot), luff_or_radius(c, a.pivot), most * second);
    assert_near(distance(b.pivot, b.position), rope, most * c->hoist_max_speed);
    assert_at_most(acos(fmin(1, (a.pivot[2] - a.position[2]) / rope)), rounding * c->max_sway);
  }
}

/* s in which the slew can lose its speed, by its own limits and the sway that going round leaves.
 */
static double slew_braking_time(const Site *site, const crane_sample *sample) {
  const crane_config *c = &site->config;
  const double radius = radius_of(sample->position), speed = fabs(sample->drive_speed[CRANE_SLEW]);
  const double lean = c->gravity * tan(c->max_sway) - radius_of(c->wind_force) / c->payload_mass;
  const double inward = fmin(speed * speed * radius, 0.9 * lean);
  double most = fmin(c->slew_max_acceleration, sqrt(lean * lean - inward * inward) / radius);
  if (c->slew_max_torque > 0) {
    const double carried = (c->trolley_mass + c->payload_mass) * radius * radius;
    most = fmin(most, c->slew_max_torque / (c->slew_inertia + carried));
  }
  return speed / most;
}

/* The least and the greatest radius of the load until then. */
static void find_radii(const Site *site, double duration, double radii[2]) {
  radii[0] = INFINITY, radii[1] = 0;
  for (int i = 0; i <= kLooks; ++i) {
    const crane_sample sample = sample_at(site->planner, duration * i / kLooks);
    radii[0] = fmin(radii[0], radius_of(sample.position));
    radii[1] = fmax(radii[1], radius_of(sample.position));
  }
}

static void add_wind(Site *site) {
  crane_config *c = &site->config;
  c->wind_force[0] = 0.2 * c->max_sway * c->payload_mass * c->gravity;
  c->payload_damping = 0.01;
}

/* Slewing steadily at that share of the top speed. */
static crane_state going_round(const Site *site, crane_state at, double share) {
  const double rate = share * site->config.slew_max_speed;
  double *const orders[4] = {at.position, at.velocity, at.acceleration, at.jerk};
  for (int order = 1; order < 4; ++order) {
    orders[order][0] = -rate * orders[order - 1][1], orders[order][1] = rate * orders[order - 1][0];
  }
  return at;
}

static void full_speed_is_braked_along_the_arc_in_one_iteration(void **state) {
  Site *site = *state;
  for (int i = 1; i <= 8; ++i) {
    const crane_state start = going_round(site, spot(site, 0.1 * i, 0.1 * i, 0.3), i % 2 ? 1 : -1);
    const crane_result stop = plan(open_empty(site), stop_from(&start, 1));
    const crane_sample first = sample_at(site->planner, 0);
    const double braking = slew_braking_time(site, &first);
    double radii[2];
    find_radii(site, stop.duration, radii);
    assert_passes_through(site->planner, 0, &start);
    assert_near(radii[0], radii[1], 1e-4 * radii[0]);
    assert_at_most(site->config.slew_max_speed / site->config.slew_max_acceleration, stop.duration);
    assert_at_most(stop.duration, braking + 0.7 * period_at(site, &first));
    assert_within_limits(site, 0, stop.duration, 1);
  }
}

static void a_move_is_stopped_at_any_instant(void **state) {
  Site *site = *state;
  for (int has_wind = 0; has_wind < 2; ++has_wind) {
    if (has_wind) add_wind(site);
    const double duration =
        plan(open_empty(site), request_for(&site->start, &site->target)).duration;
    crane_trajectory *move = published(site->planner);
    for (int i = 1; i <= kTakeovers; ++i) {
      const crane_sample at = snapshot_at(move, duration * i / (kTakeovers + 1));
      const crane_state start = state_of(at);
      const crane_result stop = replan(site->planner, stop_from(&start, kFrameIterations));
      const crane_state rest = end_of_plan(site->planner);
      assert_passes_through(site->planner, 0, &start);
      assert_passes_through(site->planner, stop.duration, &rest);
      assert_at_most(stop.duration, slew_braking_time(site, &at) + period_at(site, &at));
      assert_within_limits(site, stop.limits_hold_from, stop.duration, 1);
    }
    crane_trajectory_release(move);
  }
}

static void a_load_that_has_swung_beyond_its_reach_comes_in_as_it_stops(void **state) {
  Site *site = *state;
  crane_state end = spot(site, 0.3, 1, 0.3);
  const double reach = radius_of(end.position), rate = 0.8 * site->config.slew_max_speed;
  plan(open_empty(site), stop_from(&end, 1));
  const double drop = sample_at(site->planner, 0).drive_position[CRANE_HOIST];
  /* The conical pendulum, with its top just short of the end. */
  const double outwards = 1 + 0.9 * rate * rate * drop / site->config.gravity;
  end.position[0] *= outwards, end.position[1] *= outwards;
  const crane_state start = going_round(site, end, 0.8);
  const crane_result stop = plan(site->planner, stop_from(&start, 1));
  for (int i = 0; i <= kLooks; ++i) {
    const crane_sample sample = sample_at(site->planner, stop.duration * i / kLooks);
    assert_at_most(radius_of(sample.pivot), reach + 1e-6);
  }
  const crane_state rest = end_of_plan(site->planner);
  assert_at_most(0.99 * reach, radius_of(rest.position));
}

static void a_slew_that_is_too_fast_sheds_its_excess_and_goes_on(void **state) {
  Site *site = *state;
  const crane_state from = spot(site, 0, 0.6, 0.4), to = spot(site, 1, 0.6, 0.4);
  const double whole = plan(open_empty(site), request_for(&from, &to)).duration;
  const crane_rules rules = {sizeof rules, .speed_scale = 0.4};
  crane_request request = take_over_at(whole / 3, NULL);
  request.rules = &rules;
  const crane_result slowed = replan(site->planner, request);
  const crane_sample first = sample_at(site->planner, 0);
  assert_true(slowed.limits_hold_from > 0);
  assert_at_most(slowed.limits_hold_from,
                 slew_braking_time(site, &first) + period_at(site, &first));
  assert_within_limits(site, slowed.limits_hold_from, slowed.duration, 0.4);
  for (int i = 0; i < 8; ++i) {
    const crane_sample sample = sample_at(site->planner, slowed.duration * i / 10);
    assert_at_most(0.2 * site->config.slew_max_speed, sample.drive_speed[CRANE_SLEW]);
  }
}

static void a_swing_beyond_the_limit_is_caught_in_any_direction(void **state) {
  Site *site = *state;
  const crane_state rest = spot(site, 0.5, 0.6, 0.5);
  plan(open_empty(site), stop_from(&rest, 1));
  const crane_sample hanging = sample_at(site->planner, 0);
  for (int i = 0; i < 4; ++i) {
    crane_measurement reading = reading_of(hanging);
    reading.alpha = 1.2 * site->config.max_sway * sin(0.8 * i);
    reading.beta = 1.2 * site->config.max_sway * cos(0.8 * i);
    const crane_state start = measured(site->planner, reading);
    const crane_result stop = plan(site->planner, stop_from(&start, kIterations));
    assert_true(stop.limits_hold_from > 0);
    assert_at_most(stop.duration, 3 * period_at(site, &hanging));
    assert_within_limits(site, stop.limits_hold_from, stop.duration, 1);
  }
}

static void a_noisy_start_or_a_moved_target_keeps_to_the_plan(void **state) {
  Site *site = *state;
  const double noise = 2e-4 * site->config.hoist_range[1];
  const crane_state moved = spot(site, 0.905, 0.41, 0.5);
  uint64_t seed = 7;
  add_wind(site);
  for (int i = 0; i < 6; ++i) {
    const double duration =
        plan(open_empty(site), request_for(&site->start, &site->target)).duration;
    const double time = duration * (i + 1) / 8;
    const crane_sample at = sample_at(site->planner, time);
    crane_state start = state_of(at);
    for (int axis = 0; axis < 3; ++axis) start.position[axis] += noise * uniform_noise(&seed);
    const crane_state *target = i % 2 ? &moved : &site->target;
    const crane_result again =
        replan(site->planner, limited(request_for(&start, target), kFrameIterations, 0));
    assert_passes_through(site->planner, 0, &start);
    assert_passes_through(site->planner, again.duration, target);
    assert_at_most(again.duration, 1.1 * (duration - time) + 0.7 * period_at(site, &at));
    assert_within_limits(site, again.limits_hold_from, again.duration, 1);
  }
}

static void a_drive_at_its_end_may_read_a_creep_outwards(void **state) {
  Site *site = *state;
  site->config.position_tolerance = 0.005;
  for (int i = 0; i < 4; ++i) {
    const int drive = i / 2, end = i % 2;
    if (drive == CRANE_SLEW && site->config.slew_range[1] == 0) continue;
    const crane_state rest = spot(site, drive == 0 ? end : 0.5, drive == 1 ? end : 0.5, 0.5);
    plan(open_empty(site), stop_from(&rest, 1));
    crane_measurement reading = reading_of(sample_at(site->planner, 0));
    const int is_luff = drive == CRANE_LUFF && site->config.type == CRANE_TYPE_BOOM;
    reading.drive_speed[drive] = (end != is_luff ? 1 : -1) * 2e-5;
    reading.drive_speed[CRANE_HOIST] = site->config.hoist_max_speed / 2;
    const crane_state start = measured(site->planner, reading);
    const crane_result stop = plan(site->planner, stop_from(&start, 1));
    assert_near(sample_at(site->planner, stop.duration).drive_position[drive],
                reading.drive_position[drive], 1e-4);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      slewing_site_tests(full_speed_is_braked_along_the_arc_in_one_iteration),
      slewing_site_tests(a_move_is_stopped_at_any_instant),
      slewing_site_tests(a_load_that_has_swung_beyond_its_reach_comes_in_as_it_stops),
      slewing_site_tests(a_slew_that_is_too_fast_sheds_its_excess_and_goes_on),
      slewing_site_tests(a_swing_beyond_the_limit_is_caught_in_any_direction),
      slewing_site_tests(a_noisy_start_or_a_moved_target_keeps_to_the_plan),
      slewing_site_tests(a_drive_at_its_end_may_read_a_creep_outwards),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
