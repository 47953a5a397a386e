/* A load that is within the clearance, or cannot keep out of it, still has a stop and a move. */
#include "stops.h"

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
  assert_at_most(owed, least + kRounding);
  assert_at_most(result.least_gap, least + kRounding);
  assert_at_most(until, result.duration);
  assert_int_equal(until > 0, (result.exemptions & CRANE_EXEMPT_ESCAPE) != 0);
  if (until > 0 && until < result.duration) {
    assert_at_most(clearance, gap_during(site, box, until, result.duration) + kRounding);
  }
  if (result.exemptions == 0) assert_at_most(clearance, least + kRounding);

  const crane_check check = check_from(site->planner, 0);
  assert_int_equal(check.verdict, CRANE_VERDICT_CLEAR);
  assert_int_equal(check.exemptions, result.exemptions);
  assert_near(check.clearance_holds_from, until, kRounding);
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

/* A wall that closes in on the load's way, so that each gap is smaller than the last. */
static void a_stop_in_every_frame_keeps_half_of_its_first_gap(void **state) {
  Site *site = *state;
  const crane_state load = cruise(site);
  const double gap = 0.95 * site->config.clearance, yaw = -0.14,
               radius = site->config.payload_radius;
  const double normal[2] = {-sin(yaw), cos(yaw)}, away = radius + gap + 0.5;
  crane_obstacle wall = box_at(load.position[0] + away * normal[0],
                               load.position[1] + away * normal[1], 0, 300, 1, 300);
  wall.rotation[2] = sin(yaw / 2), wall.rotation[3] = cos(yaw / 2);
  add_obstacle(site->planner, wall);
  const crane_state end = keep_stopping(site, load, 0.005 * gap, 6);
  const double closer = (end.position[0] - load.position[0]) * normal[0] +
                        (end.position[1] - load.position[1]) * normal[1];
  assert_at_most(closer / gap, 0.51);
  assert_vectors_near(end.velocity, kZero, 0.01 * top_speed(site, CRANE_BRIDGE));
}

/* The move has to come to rest within the clearance before it can turn back. */
static void a_takeover_does_not_inherit_an_escape(void **state) {
  Site *site = *state;
  const crane_state load = cruise(site);
  replan(site->planner, stop_from(&load, kIterations));
  const double face =
      end_of_plan(site->planner).position[0] + berth(site) - 0.4 * site->config.clearance;
  const crane_obstacle wall = box_at(face + 0.5, 0, 0, 1, 300, 300);
  const uint32_t flags = CRANE_REQUEST_FIRST_PLAN | CRANE_REQUEST_ESCAPE;
  cruise(site);
  add_obstacle(site->planner, wall);
  assert_true(replan(site->planner, limited(request_for(&load, &site->start), kIterations, flags))
                  .exemptions &
              CRANE_EXEMPT_ESCAPE);

  crane_request again = limited(take_over_at(0.02, &site->start), kFrameIterations, flags);
  const crane_state next = state_of(sample_at(site->planner, again.takeover_time));
  const crane_result escaping = replan(site->planner, again);
  assert_int_equal(escaping.exemptions, CRANE_EXEMPT_ESCAPE);
  assert_escapes(site, &next, &wall, escaping);

  again.flags &= ~(uint32_t)CRANE_REQUEST_ESCAPE;
  crane_result result = {.struct_size = sizeof result};
  if (crane_planner_replan(site->planner, &again, &result, &error) == CRANE_OK) {
    assert_at_most(site->config.clearance, gap_during(site, &wall, 0, result.duration) + kRounding);
  } else {
    assert_int_equal(result.cause, CRANE_CAUSE_CANNOT_AVOID);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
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
      site_test(a_stop_in_every_frame_keeps_half_of_its_first_gap, workshop),
      site_test(a_takeover_does_not_inherit_an_escape, workshop),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
