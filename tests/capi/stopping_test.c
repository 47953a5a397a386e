/* A stop always exists and is short, also within the clearance and from noisy readings. */
#include "sites.h"

static const double kSlack = 1e-7;
enum { kFrameIterations = 20 }; /* about 0.5 ms */

static crane_request stop_from(const crane_state *start, uint64_t iterations) {
  return limited(request_for(start, NULL), iterations, CRANE_REQUEST_STOP);
}

static crane_state end_of_plan(const crane_planner *planner) {
  const crane_sample end = sample_at(planner, INFINITY);
  return rest_at(end.position[0], end.position[1], end.position[2]);
}

/* The payload's extremes along one axis. */
typedef struct {
  double least_velocity, most_velocity, farthest;
} Extremes;

static Extremes extremes_until(const crane_planner *planner, double time, int axis) {
  enum { kSamples = 200 };
  const double from = sample_at(planner, 0).position[axis];
  Extremes found = {INFINITY, -INFINITY, 0};
  for (int i = 0; i <= kSamples; ++i) {
    const crane_sample sample = sample_at(planner, time * i / kSamples);
    found.least_velocity = fmin(found.least_velocity, sample.velocity[axis]);
    found.most_velocity = fmax(found.most_velocity, sample.velocity[axis]);
    found.farthest = fmax(found.farthest, fabs(sample.position[axis] - from));
  }
  return found;
}

/* The yardstick on each axis: go on as at the start for a quarter of a swing, then brake steadily,
 * with one swing for the ramps. The snap weight makes a swing of under 2 s too hasty for that. */
static void assert_stop_is_short(const Site *site, const crane_state *start, crane_result stop) {
  const double swing = fmax(2, swing_period(site, start->position[2])), lead = swing / 4;
  double speeds[3], time = 0;
  for (int axis = 0; axis < 3; ++axis) {
    speeds[axis] = fabs(start->velocity[axis]) + fabs(start->acceleration[axis]) * lead +
                   fabs(start->jerk[axis]) * lead * lead / 2;
    time = fmax(time, speeds[axis] / steady_acceleration(site, axis) + swing);
  }
  assert_at_most(stop.duration / time, 1.1);
  const double floor = spot(site, 0, 0, 0).position[2], clearance = site->config.clearance;
  for (int axis = 0; axis < 3; ++axis) {
    const Extremes found = extremes_until(site->planner, stop.duration, axis);
    /* Near a floor, the load may have to rise out of the clearance, or be still soonest by landing.
     */
    if (axis == 2 && start->position[2] - floor < 1.5 * clearance &&
        found.farthest < 1.5 * clearance)
      continue;
    const double speed = speeds[axis] + 0.02 * top_speed(site, axis);
    const double way = speed * (speed / steady_acceleration(site, axis) + swing) / 2;
    assert_at_most(fmax(found.most_velocity, -found.least_velocity) / speed, 1.1);
    assert_at_most(found.farthest / way, 1.5);
  }
  const crane_state rest = end_of_plan(site->planner);
  assert_passes_through(site->planner, 0, start);
  assert_passes_through(site->planner, stop.duration, &rest);
}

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
    assert_at_most(stop.duration, duration - time + kSlack);
    assert_stop_is_short(site, &start, stop);
    assert_int_equal(check_from(planner, 0).verdict, CRANE_VERDICT_CLEAR);
  }
}

/* Publishes a straight move along x, and returns a state of it at speed. */
static crane_state cruise(Site *site) {
  site->start = spot(site, 0.05, 0.5, 0.3), site->target = spot(site, 0.95, 0.5, 0.3);
  const double duration = plan(open_empty(site), request_for(&site->start, &site->target)).duration;
  return state_of(sample_at(site->planner, 0.35 * duration));
}

/* A box to the left of the load's way that is longer than its stop. It begins at `from` along x. */
static crane_obstacle box_beside(const Site *site, const crane_state *load, double from,
                                 double gap) {
  const double length = 0.3 * site->config.bridge_range[1], size = 4 * berth(site);
  return box_at(load->position[0] + from + length / 2,
                load->position[1] + site->config.payload_radius + gap + size / 2, load->position[2],
                length, size, size);
}

/* The same beside the upper rope, out of the payload's reach. */
static crane_obstacle beam_beside(const Site *site, const crane_state *load, double gap) {
  crane_obstacle beam = box_beside(site, load, -berth(site), gap - site->config.payload_radius);
  beam.center[2] = site->config.rail_height - berth(site);
  beam.size[2] = berth(site);
  return beam;
}

static void assert_escapes(const Site *site, const crane_state *start, const crane_obstacle *box,
                           crane_result result) {
  const double clearance = site->config.clearance, until = result.clearance_holds_from;
  const double owed = fmin(clearance, gap_during(site, box, 0, 0)) / 2;
  const double least = gap_during(site, box, 0, result.duration);
  assert_passes_through(site->planner, 0, start);
  assert_keeps_limits(site->planner, &site->config, result);
  assert_at_most(owed, least + kSlack);
  assert_at_most(result.least_gap, least + kSlack);
  assert_at_most(until, result.duration);
  assert_int_equal(until > 0, (result.exemptions & CRANE_EXEMPT_ESCAPE) != 0);
  if (until > 0 && until < result.duration) {
    assert_at_most(clearance, gap_during(site, box, until, result.duration) + kSlack);
  }
  if (result.exemptions == 0) assert_at_most(clearance, least + kSlack);

  const crane_check check = check_from(site->planner, 0);
  assert_int_equal(check.verdict, CRANE_VERDICT_CLEAR);
  assert_int_equal(check.exemptions, result.exemptions);
  assert_near(check.clearance_holds_from, until, kSlack);
}

typedef enum { kBeside, kGrazing, kAhead, kAtTheRope, kMesh } Intruder;

/* Puts something in the way of a cruising load, too near for it to keep the clearance. */
static crane_obstacle intrude(Site *site, Intruder intruder, crane_state *load) {
  const double clearance = site->config.clearance;
  *load = cruise(site);
  crane_obstacle box = box_beside(site, load, -berth(site), 0.9 * clearance);
  if (intruder == kGrazing) box = box_beside(site, load, -berth(site), 0.1 * clearance);
  if (intruder == kAhead) box = box_beside(site, load, 0.6 * berth(site), 0.7 * clearance);
  if (intruder == kAtTheRope) box = beam_beside(site, load, 0.7 * clearance);
  double vertices[24];
  add_obstacle(site->planner, intruder == kMesh ? mesh_of(box, vertices) : box);
  return box;
}

static void assert_stops_and_leaves(Site *site, Intruder intruder) {
  const uint64_t budgets[] = {1, kIterations};
  for (size_t i = 0; i < COUNT(budgets); ++i) {
    crane_state load;
    const crane_obstacle box = intrude(site, intruder, &load);
    const crane_result stop =
        replan(site->planner, limited(stop_from(&load, 0), budgets[i], CRANE_REQUEST_ESCAPE));
    assert_true(stop.exemptions & CRANE_EXEMPT_ESCAPE);
    assert_escapes(site, &load, &box, stop);
    assert_stop_is_short(site, &load, stop);

    const crane_state rest = end_of_plan(site->planner);
    const crane_result move = replan(site->planner, limited(take_over_at(INFINITY, &site->target),
                                                            kIterations, CRANE_REQUEST_ESCAPE));
    assert_escapes(site, &rest, &box, move);
    assert_passes_through(site->planner, move.duration, &site->target);
  }
}

static void assert_moves_on(Site *site, Intruder intruder) {
  crane_state load;
  const crane_obstacle box = intrude(site, intruder, &load);
  crane_trajectory *straight = published(site->planner);
  const double left = 0.65 * crane_trajectory_duration(straight);
  crane_trajectory_release(straight);
  const crane_result move = replan(
      site->planner, limited(request_for(&load, &site->target), kIterations, CRANE_REQUEST_ESCAPE));
  assert_true(move.exemptions & CRANE_EXEMPT_ESCAPE);
  assert_true(move.clearance_holds_from < move.duration);
  assert_escapes(site, &load, &box, move);
  assert_passes_through(site->planner, move.duration, &site->target);
  /* Edging aside by less than the clearance costs next to no time. */
  assert_at_most(move.duration / left, 1.2);
}

static void a_stop_escapes_a_box_beside_the_load(void **state) {
  assert_stops_and_leaves(*state, kBeside);
}

static void a_stop_escapes_a_box_that_nearly_touches(void **state) {
  assert_stops_and_leaves(*state, kGrazing);
}

static void a_stop_escapes_a_box_just_ahead(void **state) {
  assert_stops_and_leaves(*state, kAhead);
}

static void a_stop_escapes_a_beam_beside_the_rope(void **state) {
  assert_stops_and_leaves(*state, kAtTheRope);
}

static void a_stop_escapes_a_mesh_wall(void **state) { assert_stops_and_leaves(*state, kMesh); }

static void a_move_escapes_each_of_those(void **state) {
  for (int intruder = kBeside; intruder <= kMesh; ++intruder) assert_moves_on(*state, intruder);
}

/* The wall stands where a stop in the open would keep 60 % of the clearance. */
static void assert_stops_before_a_wall(Site *site, uint64_t iterations) {
  const crane_state load = cruise(site);
  replan(site->planner, stop_from(&load, kIterations));
  const double face =
      end_of_plan(site->planner).position[0] + berth(site) - 0.4 * site->config.clearance;
  const crane_obstacle wall = box_at(face + 0.5, 0, 0, 1, 300, 300);
  cruise(site);
  add_obstacle(site->planner, wall);
  const crane_result stop =
      replan(site->planner, limited(stop_from(&load, 0), iterations, CRANE_REQUEST_ESCAPE));
  assert_escapes(site, &load, &wall, stop);
  if (iterations == kIterations) assert_stop_is_short(site, &load, stop);
  replan(site->planner, take_over_at(INFINITY, &site->start));
}

static void a_stop_brakes_hard_for_a_wall_ahead(void **state) {
  assert_stops_before_a_wall(*state, kIterations);
}

static void two_frames_are_enough_for_a_wall_ahead(void **state) {
  assert_stops_before_a_wall(*state, 2 * kFrameIterations);
}

static void no_escape_is_used_where_none_is_needed(void **state) {
  Site *site = *state;
  for (int stopping = 0; stopping < 2; ++stopping) {
    for (int in_the_way = 0; in_the_way < 2; ++in_the_way) {
      const crane_state load = cruise(site);
      const double clearance = site->config.clearance;
      crane_obstacle box = box_beside(site, &load, 0, 1.03 * clearance);
      if (in_the_way) {
        /* There is ample room to swerve. */
        box = box_beside(site, &load, 0.25 * site->config.bridge_range[1], 0.7 * clearance);
        box.size[0] = berth(site);
      }
      add_obstacle(site->planner, box);
      const crane_request request =
          stopping ? stop_from(&load, 0) : request_for(&load, &site->target);
      const crane_result result =
          replan(site->planner, limited(request, kIterations, CRANE_REQUEST_ESCAPE));
      assert_int_equal(result.exemptions, 0);
      assert_escapes(site, &load, &box, result);
    }
  }
}

static void no_escape_is_used_without_the_flag(void **state) {
  Site *site = *state;
  for (int intruder = kBeside; intruder <= kMesh; ++intruder) {
    crane_state load;
    intrude(site, intruder, &load);
    const uint64_t before = published_fingerprint(site->planner);
    const crane_request request = stop_from(&load, 20);
    assert_int_not_equal(crane_planner_replan(site->planner, &request, NULL, &error), CRANE_OK);
    assert_non_null(strstr(error.message, "obstacle 1"));
    assert_int_equal(published_fingerprint(site->planner), before);
  }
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
      lab_and_workshop_tests(a_stop_escapes_a_box_beside_the_load),
      lab_and_workshop_tests(a_stop_escapes_a_box_that_nearly_touches),
      lab_and_workshop_tests(a_stop_escapes_a_box_just_ahead),
      lab_and_workshop_tests(a_stop_escapes_a_beam_beside_the_rope),
      lab_and_workshop_tests(a_stop_escapes_a_mesh_wall),
      lab_and_workshop_tests(a_move_escapes_each_of_those),
      lab_and_workshop_tests(a_stop_brakes_hard_for_a_wall_ahead),
      lab_and_workshop_tests(two_frames_are_enough_for_a_wall_ahead),
      lab_and_workshop_tests(no_escape_is_used_where_none_is_needed),
      lab_and_workshop_tests(no_escape_is_used_without_the_flag),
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
