/* A driver with readings, against a pendulum that it does not fully know. Prints the figures of
 * docs/driver.md. */
#include "runs.h"

static const double kDegree = 0.017453292519943295;

static double weight_of(const Site *site) {
  return site->config.payload_mass * site->config.gravity;
}

static double size_of(const Site *site) {
  return site->config.type == CRANE_TYPE_BOOM ? site->config.boom_length : site->config.rail_height;
}

/* m; the most that the load may stray in bad weather, by the crane's size. */
static double tracking_bound(const Site *site) {
  const double size = size_of(site);
  return size < 2 ? 0.006 : size < 10 ? 0.04 : size < 35 ? 0.075 : 0.14;
}

/* s; about how long the first drive takes for most of its travel. */
static double crossing_time(const Site *site) {
  const crane_config *c = &site->config;
  if (c->type == CRANE_TYPE_GANTRY) return 0.7 * c->bridge_range[1] / c->bridge_max_speed;
  return 0.7 * fmax(c->slew_range[1] - c->slew_range[0], 140 * kDegree) / c->slew_max_speed;
}

static Run run_in_bad_weather(Site *site) {
  site->config.payload_damping = 0.1;
  site->config.wind_force[0] = 0.006 * weight_of(site);
  site->config.wind_force[1] = -0.008 * weight_of(site);
  /* The yard's ends take all of its rope, and one that leans needs more. */
  if (site->config.type == CRANE_TYPE_GANTRY && site->obstacle_count == 0)
    site->start.position[2] = 2.9, site->target.position[2] = 12.5;
  Run run = feedback_run_on(site);
  run.rig.gusts = 0.005;
  run.rig.lag = run.config.drive_lag = 0.2;
  return run;
}

static void fly_the_move(Run *run) {
  begin_run(run);
  send_to(run, &run->site->target);
  run_until(run, CRANE_DRIVER_ARRIVED, 200);
}

static void the_load_keeps_to_the_plan_in_bad_weather(void **state) {
  Run run = run_in_bad_weather(*state);
  fly_the_move(&run);
  run_for(&run, 30);
  print_message("%.1f mm\n", 1e3 * run.worst);
  assert_at_most(run.worst, tracking_bound(run.site));
  assert_false(run.flags & CRANE_OUTPUT_OFF_PLAN);
  end_run(&run);
}

static void noisy_old_positions_of_the_load_are_enough(void **state) {
  Run run = run_in_bad_weather(*state);
  run.rig.reads_drives = 0;
  run.rig.delay = 4;
  run.rig.noise = 0.001 * size_of(run.site);
  fly_the_move(&run);
  run_for(&run, 30);
  print_message("%.1f mm\n", 1e3 * run.worst);
  assert_at_most(run.worst, 2 * tracking_bound(run.site));
  end_run(&run);
}

static void a_longer_rope_is_learnt(void **state) {
  Run run = run_in_bad_weather(*state);
  run.rig.rope_error = 0.05 * run.site->config.hoist_range[1];
  begin_run(&run);
  send_to(&run, &run.site->target);
  run_until(&run, CRANE_DRIVER_MOVING, 30);
  run_for(&run, 2 * period_now(&run));
  run.worst = 0;
  run_until(&run, CRANE_DRIVER_ARRIVED, 200);
  assert_near(run.out.rope_error, run.rig.rope_error, 1e-3);
  assert_at_most(run.worst, tracking_bound(run.site));
  run_for(&run, 5);
  run.worst = 0;
  run_for(&run, 30);
  print_message("%.1f mm in the 30 s after\n", 1e3 * run.worst);
  /* The tower's and the boom's drives are too weak to cancel quick gusts on so long a rope. */
  assert_at_most(run.worst, size_of(run.site) < 35 ? 0.01 : 0.06);
  end_run(&run);
}

static void an_unknown_wind_is_learnt(void **state) {
  Run run = feedback_run_on(*state);
  run.rig.wind[0] = -0.008 * weight_of(run.site), run.rig.wind[1] = 0.006 * weight_of(run.site);
  fly_the_move(&run);
  run_for(&run, 3 * period_now(&run));
  assert_vectors_near(run.out.wind_force, run.rig.wind, 1e-4 * weight_of(run.site));
  /* A rope that leans by 1 % lifts the load by a 20,000th of its length. */
  assert_vectors_near(run.rig.load, run.site->target.position,
                      fmax(0.001, 5e-5 * size_of(run.site)));

  /* It does not count twice once the planner is told. */
  assert_ok(crane_planner_set_air(run.site->planner, 0, run.rig.wind, &error));
  run.worst = 0;
  run_for(&run, period_now(&run));
  assert_at_most(run.worst, 0.1 * tracking_bound(run.site));
  end_run(&run);
}

static double error_with_a_lag(Site *site, double stated_lag, double reserve) {
  Run run = feedback_run_on(site);
  site->config.reserve = reserve;
  open_furnished(site);
  run.rig.reads_load = 0;
  run.rig.drives = kExactDrives;
  run.rig.lag = 0.2, run.config.drive_lag = stated_lag;
  fly_the_move(&run);
  end_run(&run);
  return run.worst;
}

/* What is left comes from drives that the lead takes to their limits. */
static void a_stated_lag_is_made_up_for_without_readings(void **state) {
  const double untold = error_with_a_lag(*state, 0, 0.2);
  const double told = error_with_a_lag(*state, 0.2, 0.2);
  const double with_room = error_with_a_lag(*state, 0.2, 0.4);
  print_message("%.1f mm, %.1f mm with twice the reserve, and %.1f mm if it is not told\n",
                1e3 * told, 1e3 * with_room, 1e3 * untold);
  /* The pillar jib's slew is the slowest beside its acceleration, so the lead takes most of that.
   */
  const double leeway = ((Site *)*state)->config.slew_range[1] > 0 ? 4 : 1;
  assert_at_most(told, leeway * 0.1 * untold);
  assert_at_most(with_room, leeway * 0.02 * untold);
}

static void forces_alone_hold_a_heavier_load(void **state) {
  Run run = feedback_run_on(*state);
  run.site->start.position[2] += 0.03 * run.site->config.rail_height;
  run.config.position[2] = run.site->start.position[2];
  run.site->target.position[2] += 0.03 * run.site->config.rail_height;
  run.rig.drives = kForcedDrives;
  run.rig.crane.payload_mass *= 1.02;
  fly_the_move(&run);
  run_for(&run, 3 * period_now(&run));
  assert_at_most(run.worst, tracking_bound(run.site));
  assert_vectors_near(run.rig.load, run.site->target.position, 0.002);
  end_run(&run);
}

/* Across the open site, pushed that long after the order; at rest if that is 0. */
static Run pushed_run(Site *site, double after, double degrees, double heading, double share) {
  site->start = spot(site, 0.15, 0.3, 0.15), site->target = spot(site, 0.85, 0.75, 0.3);
  Run run = feedback_run_on(site);
  run.config.error_share = share;
  open_empty(site);
  begin_run(&run);
  if (after > 0) send_to(&run, &site->target);
  run_for(&run, after > 0 ? after : 1);
  push_load(&run.rig, degrees * kDegree, cos(heading), sin(heading));
  return run;
}

/* In periods: when the load was last more than 10 mm from the plan. */
static double periods_to_settle(Run *run, double most) {
  const double period = period_now(run), pushed = run->rig.time;
  double last = 0;
  while (run->rig.time - pushed < most * period) {
    run_frame(run);
    if (distance(run->rig.load, run->out.position) > 0.01) last = run->rig.time - pushed;
  }
  return last / period;
}

/* Plans that slew take longer to make, so fewer are tried. */
static int stride_on(const Site *site) { return site->config.type == CRANE_TYPE_GANTRY ? 1 : 2; }

static void a_small_push_is_gone_in_three_periods(void **state) {
  Site *site = *state;
  const double move = crossing_time(site);
  /* With replans, and by feedback alone. */
  for (int is_alone = 0; is_alone < 2; ++is_alone) {
    double longest[2] = {0, 0};
    for (int i = 0; i < 12; i += stride_on(site)) {
      const double after = i < 4 ? 0 : move * (i - 3) / 7;
      Run run = pushed_run(site, after, 2, 0.8 * i, is_alone ? INFINITY : 0);
      longest[after > 0] = fmax(longest[after > 0], periods_to_settle(&run, 5));
      if (after > 0) run_until(&run, CRANE_DRIVER_ARRIVED, 4 * move);
      end_run(&run);
    }
    print_message("%s: %.1f periods at rest, %.1f in flight\n",
                  is_alone ? "feedback alone" : "with replans", longest[0], longest[1]);
    assert_at_most(fmax(longest[0], longest[1]), 3);
  }
}

static void a_hard_push_dies_down_and_the_move_goes_on(void **state) {
  Site *site = *state;
  const double move = crossing_time(site);
  double longest = 0;
  for (int i = 0; i < 8; i += stride_on(site)) {
    const double after = i < 3 ? 0 : move * (i - 2) / 5;
    Run run = pushed_run(site, after, i % 4 == 3 ? 5 : 10, 0.8 * i, 0);
    const double swing = swing_now(&run);
    longest = fmax(longest, periods_to_settle(&run, 30));
    assert_true(run.flags & CRANE_OUTPUT_OFF_PLAN);
    /* A drive that is too weak to hold the swing is dragged along at first. */
    assert_at_most(run.worst, 3 * swing);
    if (after > 0) run_until(&run, CRANE_DRIVER_ARRIVED, 4 * move);
    assert_vectors_near(run.rig.load, (after > 0 ? site->target : site->start).position, 0.02);
    end_run(&run);
  }
  print_message("%.1f periods\n", longest);
  assert_at_most(longest, 20);
}

static void so_it_does_on_drives_that_lag_and_never_give_way(void **state) {
  Site *site = *state;
  for (int i = 0; i < 6; ++i) {
    site->start = spot(site, 0.3, 0.5, 0.2 * i);
    Run run = feedback_run_on(site);
    run.rig.drives = kExactDrives;
    run.rig.lag = run.config.drive_lag = 0.2;
    open_empty(site);
    begin_run(&run);
    run_for(&run, 1);
    push_load(&run.rig, 10 * kDegree, cos(1.0 + 0.2 * i), sin(1.0 + 0.2 * i));
    assert_at_most(periods_to_settle(&run, 15), 8);
    assert_vectors_near(run.rig.load, site->start.position, 0.01);
    end_run(&run);
  }
}

static void a_swing_at_an_end_stop_dies_down(void **state) {
  Site *site = *state;
  site->start = spot(site, 0, 1, 0.2);
  Run run = feedback_run_on(site);
  open_empty(site);
  begin_run(&run);
  push_load(&run.rig, 3 * kDegree, 0.6, 0.8);
  assert_at_most(periods_to_settle(&run, 20), 15);
  end_run(&run);
}

/* From one place on a floor to another, in gusts. Only the planner knows of the floor so far. */
static Run run_over_a_floor(Site *site) {
  /* Any higher, it would cut through a boom crane's house. */
  const double height = site->config.type == CRANE_TYPE_BOOM ? 0.12 : 0.2;
  site->start = spot(site, 0.3, 0.5, height), site->target = spot(site, 0.5, 0.5, height);
  Run run = feedback_run_on(site);
  run.rig.gusts = 0.005;
  const double top =
      site->start.position[2] - site->config.payload_radius - site->config.payload_size[2] / 2;
  add_obstacle(open_empty(site), box_at(0, 0, top - 1, 1000, 1000, 2));
  return run;
}

static void a_load_that_barely_touches_the_floor_is_held_against_gusts(void **state) {
  Run run = run_over_a_floor(*state);
  run.rig.lag = run.config.drive_lag = 0.2;
  fly_the_move(&run);
  run_for(&run, 120);
  assert_at_most(run.worst, tracking_bound(run.site));
  end_run(&run);
}

static void a_load_on_the_floor_is_not_dragged_about(void **state) {
  Site *site = *state;
  Run run = run_over_a_floor(site);
  run.rig.floor = site->start.position[2];
  run.rig.noise = 1e-4 * size_of(site);
  fly_the_move(&run);
  run_for(&run, 120);
  assert_int_equal(run.out.state, CRANE_DRIVER_ARRIVED);
  assert_vectors_near(run.rig.load, site->target.position, tracking_bound(site));
  double end[3]; /* of a rope that hangs straight */
  rope_top_of(&site->config, run.rig.drive, end);
  end[2] -= run.rig.drive[CRANE_HOIST];
  assert_vectors_near(end, run.rig.load, 0.01 * site->config.hoist_range[1]);
  end_run(&run);
}

static void lower_onto_an_unknown_floor(Site *site, DriveKind drives) {
  site->start = spot(site, 0.3, 0.5, 0.8), site->target = spot(site, 0.3, 0.5, 0.1);
  Run run = feedback_run_on(site);
  open_empty(site);
  run.rig.drives = drives;
  run.rig.floor = spot(site, 0.3, 0.5, 0.7).position[2];
  begin_run(&run);
  send_to(&run, &site->target);
  run_until(&run, CRANE_DRIVER_BLOCKED, 30);
  assert_int_equal(run.out.cause, CRANE_CAUSE_START);
  assert_non_null(strstr(crane_driver_message(run.driver), "caught"));
  run_for(&run, 3 * period_now(&run));
  assert_int_equal(run.out.state, CRANE_DRIVER_BLOCKED);
  double top[3];
  rope_top_of(&site->config, run.rig.drive, top);
  assert_near(run.rig.drive[CRANE_HOIST], top[2] - run.rig.floor,
              0.15 * site->config.hoist_range[1]);

  send_to(&run, &site->start);
  run_until(&run, CRANE_DRIVER_ARRIVED, 60);
  assert_vectors_near(run.rig.load, site->start.position, 0.002 * site->config.hoist_range[1]);
  end_run(&run);
}

static void a_rope_that_goes_slack_blocks_the_driver(void **state) {
  lower_onto_an_unknown_floor(*state, kExactDrives);
}

static void so_does_a_hoist_that_stalls(void **state) {
  lower_onto_an_unknown_floor(*state, kLimitedDrives);
}

static void a_load_that_is_blown_off_an_end_stop_leaves_from_there(void **state) {
  Site *site = *state;
  site->start = spot(site, 0, 0.5, 0.2), site->target = spot(site, 0.2, 0.5, 0.2);
  Run run = feedback_run_on(site);
  run.config.error_share = 0.2;
  run.rig.wind[0] = 0.02 * weight_of(site);
  open_empty(site);
  begin_run(&run);
  run_until(&run, CRANE_DRIVER_STOPPING, period_now(&run));
  send_to(&run, &site->target);
  run_until(&run, CRANE_DRIVER_ARRIVED, 80);
  assert_vectors_near(run.rig.load, site->target.position, 0.002 * site->config.hoist_range[1]);

  send_to(&run, &site->start);
  run_until(&run, CRANE_DRIVER_BLOCKED, 80);
  assert_int_equal(run.out.cause, CRANE_CAUSE_TARGET);
  end_run(&run);
}

static void a_wind_too_strong_for_a_drive_does_not_send_it_away(void **state) {
  Site *site = *state;
  site->start = spot(site, 0.5, 0.5, 0.3);
  Run run = feedback_run_on(site);
  run.rig.drives = kExactDrives;
  open_empty(site);
  begin_run(&run);
  while (run.rig.time < 60) {
    run.rig.wind[1] = 1.5 * site->config.trolley_max_force * fmin(run.rig.time / 20, 1);
    run_frame(&run);
  }
  assert_at_most(run.worst, tracking_bound(site));
  assert_near(run.out.drive_force[CRANE_TROLLEY], -site->config.trolley_max_force, 1e-9);
  end_run(&run);
}

static void one_wild_reading_is_not_believed(void **state) {
  Run run = feedback_run_on(*state);
  begin_run(&run);
  send_to(&run, &run.site->target);
  run_for(&run, 2 * period_now(&run));
  memset(run.rig.past[0].position, 0, sizeof run.rig.past[0].position);
  run_until(&run, CRANE_DRIVER_ARRIVED, 100);
  assert_at_most(run.worst, 0.3 * tracking_bound(run.site));
  end_run(&run);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      all_site_tests(the_load_keeps_to_the_plan_in_bad_weather),
      all_site_tests(noisy_old_positions_of_the_load_are_enough),
      all_site_tests(a_longer_rope_is_learnt),
      all_site_tests(an_unknown_wind_is_learnt),
      all_site_tests(a_stated_lag_is_made_up_for_without_readings),
      all_site_tests(forces_alone_hold_a_heavier_load),
      all_site_tests(a_small_push_is_gone_in_three_periods),
      all_site_tests(a_hard_push_dies_down_and_the_move_goes_on),
      lab_and_workshop_tests(one_wild_reading_is_not_believed),
      lab_and_workshop_tests(a_load_that_is_blown_off_an_end_stop_leaves_from_there),
      site_test(a_wind_too_strong_for_a_drive_does_not_send_it_away, workshop),
      all_site_tests(so_it_does_on_drives_that_lag_and_never_give_way),
      all_site_tests(a_swing_at_an_end_stop_dies_down),
      all_site_tests(a_load_that_barely_touches_the_floor_is_held_against_gusts),
      all_site_tests(a_load_on_the_floor_is_not_dragged_about),
      lab_and_workshop_tests(a_rope_that_goes_slack_blocks_the_driver),
      site_test(so_does_a_hoist_that_stalls, workshop),
      slewing_site_tests(the_load_keeps_to_the_plan_in_bad_weather),
      slewing_site_tests(noisy_old_positions_of_the_load_are_enough),
      slewing_site_tests(a_longer_rope_is_learnt),
      slewing_site_tests(an_unknown_wind_is_learnt),
      slewing_site_tests(a_stated_lag_is_made_up_for_without_readings),
      slewing_site_tests(a_small_push_is_gone_in_three_periods),
      slewing_site_tests(a_hard_push_dies_down_and_the_move_goes_on),
      slewing_site_tests(one_wild_reading_is_not_believed),
      slewing_site_tests(so_it_does_on_drives_that_lag_and_never_give_way),
      slewing_site_tests(a_swing_at_an_end_stop_dies_down),
      slewing_site_tests(a_load_that_barely_touches_the_floor_is_held_against_gusts),
      slewing_site_tests(a_load_on_the_floor_is_not_dragged_about),
      slewing_site_tests(a_rope_that_goes_slack_blocks_the_driver),
      site_test(forces_alone_hold_a_heavier_load, pillar_jib),
      site_test(forces_alone_hold_a_heavier_load, tower),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
