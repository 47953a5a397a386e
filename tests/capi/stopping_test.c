/* A stop always exists and is short, also from noisy readings. */
#include "stops.h"

/* Interrupts the site's move at instants that crowd towards its start. */
static void assert_stops_all_along(const Site *site, uint64_t iterations) {
  const double shares[] = {0.016, 0.035, 0.062, 0.23, 0.47, 0.71, 0.82, 0.97};
  crane_planner *planner = site->planner;
  for (size_t i = 0; i < COUNT(shares); ++i) {
    const double duration = plan(planner, request_for(&site->start, &site->target)).duration;
    const crane_state start = state_of(sample_at(planner, shares[i] * duration));
    const crane_result stop = replan(planner, stop_from(&start, iterations));
    assert_stop_is_short(site, &start, stop);
    assert_keeps_limits(planner, &site->config, stop);
    assert_int_equal(check_from(planner, 0).verdict, CRANE_VERDICT_CLEAR);
    assert_true(stop.limits_hold_from == 0 && stop.clearance_holds_from == 0);
  }
}

static void stops_in_the_open_are_short(void **state) {
  Site *site = *state;
  site->start = spot(site, 0.1, 0.1, 0.1), site->target = spot(site, 0.7, 0.8, 0.8);
  open_empty(site);
  assert_stops_all_along(site, kIterations);
}

static void one_iteration_is_enough_in_the_open(void **state) {
  Site *site = *state;
  site->start = spot(site, 0.1, 0.1, 0.1), site->target = spot(site, 0.7, 0.8, 0.8);
  open_empty(site);
  assert_stops_all_along(site, 1);
}

static void every_instant_of_a_move_has_a_stop(void **state) {
  enum { kInstants = 100 };
  Site *site = *state;
  crane_planner *planner = open_empty(site);
  const double duration = plan(planner, request_for(&site->start, &site->target)).duration;
  crane_trajectory *move = published(planner);
  for (int i = 0; i <= kInstants; ++i) {
    const crane_state start = state_of(snapshot_at(move, duration * i / kInstants));
    const double time = replan(planner, stop_from(&start, 1)).duration;
    const crane_state rest = end_of_plan(planner);
    assert_passes_through(planner, 0, &start);
    assert_passes_through(planner, time, &rest);
  }
  crane_trajectory_release(move);
}

/* The start and the target stand on it. */
static void open_floor(Site *site) {
  const crane_config *c = &site->config;
  site->start = spot(site, 0.17, 0.12, 0), site->target = spot(site, 0.5, 0.5, 0);
  const double top = site->start.position[2] - c->payload_radius - c->payload_size[2] / 2;
  add_obstacle(open_empty(site), box_at(0, 0, top - 0.5, 300, 300, 1));
}

static void stops_near_a_floor_are_short(void **state) {
  open_floor(*state);
  assert_stops_all_along(*state, kIterations);
}

static void one_frame_is_enough_near_a_floor(void **state) {
  open_floor(*state);
  assert_stops_all_along(*state, kFrameIterations);
}

static void one_iteration_is_enough_beside_a_wall(void **state) {
  Site *site = *state;
  site->start = spot(site, 0.1, 0.5, 0.1), site->target = spot(site, 0.7, 0.5, 0.5);
  const double face = site->start.position[1] + berth(site) + 0.01 * site->config.clearance;
  add_obstacle(open_empty(site), box_at(0, face + 0.5, 0, 300, 1, 300));
  assert_stops_all_along(site, 1);
}

static void one_iteration_is_enough_among_obstacles(void **state) {
  Site *site = *state;
  for (int tenth = 1; tenth < 10; ++tenth) {
    crane_planner *planner = open_furnished(site);
    const double duration = plan(planner, request_for(&site->start, &site->target)).duration;
    const double time = duration * tenth / 10;
    const crane_state start = state_of(sample_at(planner, time));
    const crane_result stop =
        replan(planner, limited(take_over_at(time, NULL), 1, CRANE_REQUEST_STOP));
    assert_at_most(stop.duration, duration - time + kRounding);
    assert_stop_is_short(site, &start, stop);
    assert_int_equal(check_from(planner, 0).verdict, CRANE_VERDICT_CLEAR);
  }
}

static void a_stop_in_every_frame_does_not_put_off_braking(void **state) {
  Site *site = *state;
  const crane_state load = cruise(site);
  const double duration = replan(site->planner, stop_from(&load, kIterations)).duration;
  const double way = distance(end_of_plan(site->planner).position, load.position);
  cruise(site);
  const crane_state end = keep_stopping(site, load, 0.005 * site->config.clearance, 1.2 * duration);
  assert_at_most(distance(end.position, load.position) / way, 1.05);
  assert_vectors_near(end.velocity, kZero, 0.01 * top_speed(site, CRANE_BRIDGE));
}

/* One drive idles at an end stop and reads `outward` m/s, while another moves at half speed. */
static crane_measurement idling(const Site *site, int drive, int end, double outward, double sway) {
  const crane_config *c = &site->config;
  const double *const ranges[3] = {c->bridge_range, c->trolley_range, c->hoist_range};
  const int moving = drive == CRANE_BRIDGE ? CRANE_TROLLEY : CRANE_BRIDGE;
  crane_measurement reading = {.struct_size = sizeof reading};
  for (int i = 0; i < 3; ++i) reading.drive_position[i] = (ranges[i][0] + ranges[i][1]) / 2;
  reading.drive_position[drive] = ranges[drive][end];
  reading.drive_speed[drive] = end ? outward : -outward;
  reading.drive_speed[moving] = top_speed(site, moving) / 2;
  *(moving == CRANE_BRIDGE ? &reading.beta : &reading.alpha) = sway;
  return reading;
}

static void assert_stops_and_moves(Site *site, crane_measurement reading) {
  crane_planner *planner = open_empty(site);
  const crane_state start = measured(planner, reading), target = spot(site, 0.8, 0.7, 0.4);
  const crane_request requests[] = {
      stop_from(&start, kIterations), stop_from(&start, 1),
      limited(request_for(&start, &target), kIterations, CRANE_REQUEST_FIRST_PLAN)};
  for (size_t i = 0; i < COUNT(requests); ++i) {
    assert_keeps_limits(planner, &site->config, plan(planner, requests[i]));
    const crane_sample first = sample_at(planner, 0);
    assert_vectors_near(first.position, start.position, site->config.position_tolerance);
    assert_vectors_near(first.velocity, start.velocity, 0.01);
  }
}

static void assert_end_stops_forgive_noise(Site *site, double sway) {
  site->config.position_tolerance = 5e-3;
  for (int drive = 0; drive < 3; ++drive) {
    for (int end = 0; end < 2; ++end) {
      crane_measurement reading = idling(site, drive, end, 1e-4, sway);
      assert_stops_and_moves(site, reading);
      reading.drive_position[drive] += end ? 1e-3 : -1e-3;
      assert_stops_and_moves(site, reading);
    }
  }
}

static void noise_at_an_end_stop_is_forgiven(void **state) {
  assert_end_stops_forgive_noise(*state, 0);
}

static void noise_at_an_end_stop_is_forgiven_while_the_load_swings(void **state) {
  assert_end_stops_forgive_noise(*state, 0.01);
}

/* The load swings across the rail by `amplitude`, at this phase of its swing. */
static crane_measurement on_a_monorail(Site *site, double amplitude, double phase) {
  site->config.trolley_range[0] = site->config.trolley_range[1];
  site->config.position_tolerance = 2e-3;
  crane_measurement reading = idling(site, CRANE_TROLLEY, 0, 0, 0);
  const double rope = reading.drive_position[CRANE_HOIST];
  reading.alpha = amplitude / rope * cos(phase);
  reading.alpha_rate = -amplitude / rope * sqrt(site->config.gravity / rope) * sin(phase);
  return reading;
}

static void a_monorail_forgives_sideways_sway_within_the_tolerance(void **state) {
  for (int phase = 0; phase < 6; ++phase)
    assert_stops_and_moves(*state, on_a_monorail(*state, 1.5e-3, phase));
}

static void a_monorail_names_sideways_sway_beyond_it(void **state) {
  Site *site = *state;
  for (int phase = 0; phase < 6; ++phase) {
    const crane_measurement reading = on_a_monorail(site, 5e-3, phase);
    crane_planner *planner = open_empty(site);
    const crane_state start = measured(planner, reading), target = spot(site, 0.8, 0, 0.4);
    const crane_request move = request_for(&start, &target), stop = stop_from(&start, kIterations);
    assert_refused(crane_planner_plan(planner, &move, NULL, &error), CRANE_INVALID_START,
                   "sideways");
    assert_refused(crane_planner_plan(planner, &stop, NULL, &error), CRANE_INVALID_START,
                   "sideways");
  }
}

/* The load cruises near the old limit of one drive, and that limit is now `share` of it. */
static void assert_sheds_its_excess(Site *site, int axis, double share) {
  crane_config *c = &site->config;
  double *const limits[3] = {&c->bridge_max_speed, &c->trolley_max_speed, &c->hoist_max_speed};
  const double old = *limits[axis], speed = 0.95 * old, limit = share * old;
  crane_state start = spot(site, 0.05, 0.05, 0.05), target = start;
  start.velocity[axis] = speed;
  target.position[axis] = spot(site, 0.95, 0.95, 0.95).position[axis];
  *limits[axis] = limit;
  crane_planner *planner = open_empty(site);
  const double swing = fmax(2, swing_period(site, start.position[2]));

  const crane_result move = plan(planner, request_for(&start, &target));
  assert_true(move.exemptions & CRANE_EXEMPT_RECOVERY);
  assert_keeps_limits(planner, c, move);
  assert_at_most(move.limits_hold_from, (speed - limit) / steady_acceleration(site, axis) + swing);
  assert_at_most(move.duration, distance(start.position, target.position) / limit + swing);
  assert_at_most(0.8, extremes_until(planner, move.limits_hold_from, axis).least_velocity / limit);
  const Extremes moving = extremes_until(planner, move.duration, axis);
  assert_at_most(moving.most_velocity / speed, 1.01);
  assert_at_most(-moving.least_velocity / speed, 0.01);

  const crane_result stop = plan(planner, stop_from(&start, kIterations));
  assert_stop_is_short(site, &start, stop);
  assert_at_most(-extremes_until(planner, stop.duration, axis).least_velocity / speed, 0.01);
  *limits[axis] = old;
}

static void a_start_that_is_too_fast_only_sheds_its_excess(void **state) {
  for (int axis = 0; axis < 3; ++axis) {
    assert_sheds_its_excess(*state, axis, 0.25);
    assert_sheds_its_excess(*state, axis, 0.8);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      lab_and_workshop_tests(stops_in_the_open_are_short),
      lab_and_workshop_tests(one_iteration_is_enough_in_the_open),
      lab_and_workshop_tests(every_instant_of_a_move_has_a_stop),
      lab_and_workshop_tests(stops_near_a_floor_are_short),
      lab_and_workshop_tests(one_frame_is_enough_near_a_floor),
      lab_and_workshop_tests(one_iteration_is_enough_beside_a_wall),
      lab_and_workshop_tests(one_iteration_is_enough_among_obstacles),
      lab_and_workshop_tests(a_stop_in_every_frame_does_not_put_off_braking),
      lab_and_workshop_tests(noise_at_an_end_stop_is_forgiven),
      lab_and_workshop_tests(noise_at_an_end_stop_is_forgiven_while_the_load_swings),
      lab_and_workshop_tests(a_monorail_forgives_sideways_sway_within_the_tolerance),
      lab_and_workshop_tests(a_monorail_names_sideways_sway_beyond_it),
      lab_and_workshop_tests(a_start_that_is_too_fast_only_sheds_its_excess),
      site_test(stops_near_a_floor_are_short, yard),
      site_test(one_frame_is_enough_near_a_floor, yard),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
