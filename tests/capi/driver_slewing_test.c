/* What a driver does on a crane that slews, or has steel of its own. driver_feedback_test.c holds
 * what every crane shares. */
#include "cranes.h"
#include "levels.h"
#include "runs.h"

static const double kWholeTurn = 360 * DEGREES;

static void go_round_to(Run *run, double radius, double degrees, double height) {
  const crane_state goal = rest_round(radius, degrees, height);
  send_to(run, &goal);
}

static void assert_message_has(const Run *run, const char *words) {
  if (strstr(crane_driver_message(run->driver), words) == NULL) {
    fail_msg("\"%s\" is not in \"%s\"", words, crane_driver_message(run->driver));
  }
}

/* The rig fails on any jump of a command. Each order takes over in flight. */
static void go_round_twice(Run *run, double first) {
  begin_run(run);
  run_for(run, 3 * period_now(run));
  run->worst = 0;
  for (int leg = 1; leg <= 6; ++leg) {
    go_round_to(run, 20 + leg % 2 * 3, first + 120 * leg, 10);
    do {
      run_frame(run);
      assert_at_most(run->rig.time, 600);
    } while (run->rig.drive[CRANE_SLEW] < (first + 120 * leg - 40) * DEGREES);
    const crane_sample planned = sample_at(run->site->planner, run->out.plan_time);
    assert_near(run->out.drive_position[CRANE_SLEW], planned.drive_position[CRANE_SLEW], 0.05);
  }
  run_until(run, CRANE_DRIVER_ARRIVED, 100);
  assert_near(run->out.drive_position[CRANE_SLEW], first * DEGREES + 2 * kWholeTurn, 0.05);
}

static void the_slew_counts_its_turns_however_it_is_read(void **state) {
  Site *site = *state;
  site->start = rest_round(20, 0, 10);
  double ends[2];
  for (int wraps = 0; wraps < 2; ++wraps) {
    Run run = feedback_run_on(site);
    run.config.iteration_limit = 2;
    run.rig.wraps_slew = wraps;
    /* Seen from the jib, it blows from every side in turn. */
    run.rig.wind[0] = 0.004 * site->config.payload_mass * site->config.gravity;
    go_round_twice(&run, 0);
    assert_at_most(run.worst, 0.03);
    assert_vectors_near(run.out.wind_force, run.rig.wind, 0.02 * run.rig.wind[0]);
    ends[wraps] = run.out.drive_position[CRANE_SLEW];
    end_run(&run);
  }
  assert_near(ends[0], ends[1], 1e-3);
}

static Run begin_with_wide_slew(Site *site, double degrees) {
  site->config.slew_range[0] = -200 * DEGREES, site->config.slew_range[1] = 200 * DEGREES;
  site->start = rest_round(20, degrees, 10);
  Run run = feedback_run_on(site);
  run.config.iteration_limit = 2;
  begin_run(&run);
  return run;
}

static void a_slew_of_more_than_a_turn_is_used_to_its_end(void **state) {
  Run run = begin_with_wide_slew(*state, 180);
  run_frame(&run);
  const double side = copysign(1, run.out.drive_position[CRANE_SLEW]);
  run.rig.drive[CRANE_SLEW] = side * kWholeTurn / 2;
  /* The fourth goal is just past the stop, so the crane must unwind. */
  const double goals[][2] = {{195, 195}, {100, 100}, {190, 190}, {215, -145}, {165, -195}};
  for (size_t i = 0; i < COUNT(goals); ++i) {
    go_round_to(&run, 20, side * goals[i][0], 10);
    run_until(&run, CRANE_DRIVER_ARRIVED, 200);
    assert_near(run.out.drive_position[CRANE_SLEW], side * goals[i][1] * DEGREES, 1e-3);
  }
  assert_at_most(run.worst, 0.02);
  end_run(&run);
}

static void a_load_that_is_blown_past_a_slew_stop_leaves_from_there(void **state) {
  Run run = begin_with_wide_slew(*state, 170);
  go_round_to(&run, 20, 199.9, 10);
  run_until(&run, CRANE_DRIVER_ARRIVED, 60);
  run.rig.wind[1] = -0.02 * run.rig.crane.payload_mass * run.rig.crane.gravity;
  run_for(&run, 150);
  assert_true(run.flags & CRANE_OUTPUT_OFF_PLAN);
  go_round_to(&run, 20, 210, 10);
  run_until(&run, CRANE_DRIVER_ARRIVED, 300);
  assert_near(run.out.drive_position[CRANE_SLEW], -150 * DEGREES, 3 * DEGREES);
  end_run(&run);
}

/* m; the worst error at rest, in gusts or after a push of 2 degrees. */
static double error_at_rest(Site *site, int is_pushed) {
  Run run = feedback_run_on(site);
  run.rig.lag = run.config.drive_lag = 0.2;
  run.rig.gusts = is_pushed ? 0 : 0.005;
  begin_run(&run);
  run_for(&run, 1);
  if (is_pushed) push_load(&run.rig, 2 * DEGREES, 0.6, 0.8);
  run_for(&run, is_pushed ? 0.75 * period_now(&run) : 0);
  run.worst = 0;
  run_for(&run, 60);
  end_run(&run);
  return run.worst;
}

static void a_tower_does_as_well_as_a_gantry_with_its_drives(void **state) {
  const double radius = 25;
  Site *tower = *state;
  tower->start = rest_round(radius, 0, 15);
  Site gantry = *tower;
  const crane_config *t = &tower->config;
  crane_config *g = &gantry.config;
  g->type = CRANE_TYPE_GANTRY;
  g->part_count = g->load_chart_rows = 0, g->parts = NULL, g->load_chart = NULL;
  g->slew_max_speed = g->slew_max_acceleration = g->slew_inertia = g->slew_max_torque = 0;
  g->bridge_range[1] = g->trolley_range[1] = 60, g->trolley_range[0] = -60;
  g->bridge_mass = t->trolley_mass, g->bridge_max_force = t->trolley_max_force;
  g->bridge_max_speed = t->trolley_max_speed,
  g->bridge_max_acceleration = t->trolley_max_acceleration;
  g->trolley_mass += t->slew_inertia / (radius * radius);
  g->trolley_max_force = t->slew_max_torque / radius;
  g->trolley_max_speed = radius * t->slew_max_speed;
  g->trolley_max_acceleration = radius * t->slew_max_acceleration;
  for (int is_pushed = 0; is_pushed < 2; ++is_pushed) {
    const double turning = error_at_rest(tower, is_pushed),
                 straight = error_at_rest(&gantry, is_pushed);
    print_message("%.1f mm, and %.1f mm on the gantry\n", 1e3 * turning, 1e3 * straight);
    assert_at_most(turning, 1.25 * straight);
  }
}

static void the_hoist_makes_up_for_a_luff(void **state) {
  Site *site = *state;
  site->start = rest_round(27, 0, 5);
  Run run = feedback_run_on(site);
  begin_run(&run);
  run_for(&run, 1);
  push_load(&run.rig, 1 * DEGREES, 1, 0);
  double top[3], first_top[3], tip = 0, load = 0;
  rope_top_of(&site->config, run.rig.drive, first_top);
  while (run.rig.time < 30) {
    run_frame(&run);
    rope_top_of(&site->config, run.rig.drive, top);
    tip = fmax(tip, fabs(top[2] - first_top[2]));
    load = fmax(load, fabs(run.rig.load[2] - site->start.position[2]));
  }
  assert_at_most(0.2, tip);
  assert_at_most(load, 0.01);
  end_run(&run);
}

/* Near level, a luff lifts the tip five times as far as it moves it in. */
static void noise_does_not_shake_a_low_boom_at_its_stops(void **state) {
  Site *site = *state;
  crane_config *c = &site->config;
  c->part_count = c->load_chart_rows = 0, c->parts = NULL, c->load_chart = NULL;
  c->luff_range[0] = 11 * DEGREES, c->luff_max_acceleration = 0, c->clearance = 0.15;
  for (int has_rope_left = 0; has_rope_left < 2; ++has_rope_left) {
    site->start = spot(site, 0.3, 1, 0.3 * has_rope_left);
    Run run = feedback_run_on(site);
    run.rig.noise = 0.004;
    run.rig.lag = run.config.drive_lag = 0.2;
    begin_run(&run);
    run_for(&run, 100);
    assert_at_most(run.worst, 15 * run.rig.noise);
    push_load(&run.rig, 0.5 * DEGREES, 0.6, 0.8);
    run_for(&run, 15 * period_now(&run));
    assert_at_most(swing_now(&run), 15 * run.rig.noise);
    end_run(&run);
  }
}

static void forces_alone_fly_a_tower_in_a_wind_that_it_has_learnt(void **state) {
  Site *site = *state;
  Run run = feedback_run_on(site);
  run.rig.drives = kForcedDrives;
  run.rig.wind[1] = 0.01 * site->config.payload_mass * site->config.gravity;
  begin_run(&run);
  run_for(&run, 3 * period_now(&run));
  run.worst = 0;
  send_to(&run, &site->target);
  double slip = 0;
  do {
    run_frame(&run);
    double top[3];
    rope_top_of(&site->config, run.rig.drive, top);
    slip = fmax(slip, distance(top, run.out.pivot));
    assert_at_most(run.rig.time, 200);
  } while (run.out.state != CRANE_DRIVER_ARRIVED);
  assert_at_most(slip, 2e-4);
  assert_at_most(run.worst, 0.025);
  end_run(&run);
}

/* ---- The load chart */

static void a_goal_beyond_the_chart_blocks(void **state) {
  Run run = run_on(*state);
  begin_run(&run);
  go_round_to(&run, 50, 90, 10);
  run_until(&run, CRANE_DRIVER_BLOCKED, 0.1);
  assert_int_equal(run.out.cause, CRANE_CAUSE_TARGET);
  assert_message_has(&run, "radius of 50 m");
  assert_message_has(&run, "1800 kg");
  end_run(&run);
}

static void a_load_is_picked_up_only_where_the_chart_allows(void **state) {
  Site *site = *state;
  site->start = rest_round(25, 30, 10);
  Run run = run_on(site);
  run.config.iteration_limit = 2;
  begin_run(&run);
  assert_ok(crane_driver_change_load(run.driver, 5000, NULL, 1, 0, &error));
  run_until(&run, CRANE_DRIVER_BLOCKED, 0.1);
  assert_int_equal(run.out.cause, CRANE_CAUSE_TARGET);
  assert_message_has(&run, "radius of 25 m");
  assert_message_has(&run, site->config.type == CRANE_TYPE_TOWER ? "4100 kg" : "3800 kg");

  go_round_to(&run, 18, 30, 10);
  assert_ok(crane_driver_change_load(run.driver, 5000, NULL, 1, 0, &error));
  run_until(&run, CRANE_DRIVER_ARRIVED, 60);
  run_until(&run, CRANE_DRIVER_RESTING, 0.1);
  assert_near(sample_at(site->planner, 0).tension, 5000 * site->config.gravity, 1e-6);
  /* The way back is now shut. */
  send_to(&run, &site->start);
  run_until(&run, CRANE_DRIVER_BLOCKED, 0.1);
  assert_message_has(&run, "radius of 25 m");
  end_run(&run);
}

static void a_driver_can_begin_beyond_a_dip_in_the_chart(void **state) {
  static const double chart[] = {3, 8000, 15, 8000, 20, 2000, 25, 3000, 60, 3000};
  Site *site = *state;
  site->config.load_chart = chart, site->config.load_chart_rows = COUNT(chart) / 2;
  site->start = rest_round(40, 0, 10), site->target = rest_round(30, 20, 10);
  Run run = feedback_run_on(site);
  begin_run(&run);
  send_to(&run, &site->target);
  run_until(&run, CRANE_DRIVER_ARRIVED, 60);
  assert_at_most(run.worst, 0.01);
  end_run(&run);
}

static void feedback_keeps_within_the_chart(void **state) {
  Site *site = *state;
  site->start = spot(site, 0.5, 0.999, 0.3);
  const double edge =
      hypot(spot(site, 0.5, 1, 0.3).position[0], spot(site, 0.5, 1, 0.3).position[1]);
  Run run = feedback_run_on(site);
  begin_run(&run);
  run_for(&run, 1);
  push_load(&run.rig, 3 * DEGREES, -1, 0);
  double farthest = 0;
  while (run.rig.time < 150) {
    run_frame(&run);
    farthest = fmax(farthest, hypot(run.out.pivot[0], run.out.pivot[1]));
  }
  assert_near(farthest, edge - 0.01, 0.01 + 1e-4);
  assert_at_most(swing_now(&run), 0.02);
  end_run(&run);
}

/* ---- Steel */

/* The tower's jib points along x, and a pole stands this far beside it, 50 m out. */
static crane_obstacle pole_beside_the_jib(double gap) {
  return box_at(50, 0.9 + gap + 0.5, 30, 1, 1, 60);
}

/* m; between the jib and the pole's nearer corner. */
static double gap_to_the_pole(const Run *run, const crane_obstacle *pole) {
  const double slew = run->rig.drive[CRANE_SLEW];
  return (pole->center[1] - 0.5) * cos(slew) - (pole->center[0] + 0.5) * sin(slew) - 0.9;
}

static double least_gap_to_the_pole(Run *run, const crane_obstacle *pole, double seconds) {
  double gap = INFINITY;
  for (const double end = run->rig.time + seconds; run->rig.time < end;) {
    run_frame(run);
    gap = fmin(gap, gap_to_the_pole(run, pole));
  }
  return gap;
}

static void feedback_keeps_the_jib_off_a_pole(void **state) {
  Site *site = *state;
  const crane_obstacle pole = pole_beside_the_jib(0.8);
  site->start = rest_round(15, 0, 10);
  site->obstacles = &pole;
  double gaps[2];
  for (uint32_t is_known = 0; is_known < 2; ++is_known) {
    site->obstacle_count = is_known;
    Run run = feedback_run_on(site);
    begin_run(&run);
    run_for(&run, 1);
    push_load(&run.rig, 2 * DEGREES, 0, 1);
    gaps[is_known] = least_gap_to_the_pole(&run, &pole, 120);
    assert_at_most(swing_now(&run), 0.02);
    end_run(&run);
  }
  assert_at_most(gaps[0], -0.3);
  assert_at_most(0.1, gaps[1]);
}

static void a_jib_that_leans_into_the_wind_draws_back_in_time(void **state) {
  Site *site = *state;
  const crane_obstacle pole = pole_beside_the_jib(0.6);
  site->start = rest_round(15, -70, 10), site->target = rest_round(15, 0, 10);
  site->obstacles = &pole, site->obstacle_count = 1;
  Run run = feedback_run_on(site);
  /* To hold the load against this, the jib would have to be 1.2 m nearer to the pole. */
  run.rig.wind[1] = -0.01 * site->config.payload_mass * site->config.gravity;
  begin_run(&run);
  run_for(&run, 30);
  send_to(&run, &site->target);
  const double gap = least_gap_to_the_pole(&run, &pole, 120);
  assert_at_most(0.1, gap);
  assert_vectors_near(run.rig.load, site->target.position, 0.3);
  end_run(&run);
}

static void a_blockage_names_the_part(void **state) {
  Site *site = *state;
  site->config.trolley_range[0] = 1;
  site->start = rest_round(15, 0, 10);
  Run run = feedback_run_on(site);
  begin_run(&run);

  go_round_to(&run, 2, 0, 10);
  run_until(&run, CRANE_DRIVER_BLOCKED, 0.1);
  assert_int_equal(run.out.cause, CRANE_CAUSE_TARGET);
  assert_int_equal(run.out.blocking_part, kTowerMast);
  assert_int_equal(run.out.blocking_obstacle, 0);
  assert_message_has(&run, "mast");

  assert_ok(crane_driver_stop(run.driver, &error));
  const crane_obstacle_id pole = add_obstacle(site->planner, pole_beside_the_jib(-0.5));
  push_load(&run.rig, 2 * DEGREES, 0, 1);
  run_frame(&run);
  for (int frame = 0; frame < 2000; ++frame) {
    run_frame(&run);
    assert_int_equal(run.out.cause, CRANE_CAUSE_START);
  }
  assert_int_equal(run.out.blocking_part, kTowerJib);
  assert_int_equal(run.out.blocking_obstacle, pole);
  assert_message_has(&run, "jib");

  assert_ok(crane_planner_remove_obstacle(site->planner, pole, &error));
  run_until(&run, CRANE_DRIVER_RESTING, 60);
  assert_int_equal(run.out.blocking_part, 0);
  end_run(&run);
}

static void a_pole_that_appears_before_the_jib_stops_the_crane(void **state) {
  Site *site = *state;
  site->config.slew_range[0] = -120 * DEGREES, site->config.slew_range[1] = 120 * DEGREES;
  site->start = rest_round(15, -70, 10), site->target = rest_round(15, 70, 10);
  /* Early enough to stop, and too late. */
  const double seen_at[2] = {-50, -2};
  for (int is_late = 0; is_late < 2; ++is_late) {
    Run run = run_on(site);
    run.config.iteration_limit = 4;
    begin_run(&run);
    send_to(&run, &site->target);
    while (run.rig.drive[CRANE_SLEW] < seen_at[is_late] * DEGREES && run.rig.time < 60)
      run_frame(&run);
    const crane_obstacle pole = pole_beside_the_jib(0.8);
    const crane_obstacle_id id = add_obstacle(site->planner, pole);
    run_until(&run, CRANE_DRIVER_BLOCKED, 3);
    assert_int_equal(run.out.cause, is_late ? CRANE_CAUSE_CANNOT_AVOID : CRANE_CAUSE_PART);
    assert_int_equal(run.out.blocking_part, kTowerJib);
    assert_int_equal(run.out.blocking_obstacle, id);
    assert_message_has(&run, "jib");
    if (!is_late) assert_at_most(site->config.clearance, least_gap_to_the_pole(&run, &pole, 30));
    end_run(&run);
  }
}

/* ---- Engine frames */

static void the_payloads_rotation_is_in_the_levels_frame(void **state) {
  Site *site = *state;
  const double yaw = site->config.payload_yaw = 0.4;
  const double slew = site->config.type == CRANE_TYPE_GANTRY ? 0 : 130 * DEGREES;
  const double heading[3] = {cos(yaw + slew), sin(yaw + slew), 0};
  if (slew != 0) site->start = rest_round(20, 130, 10);
  for (int i = 0; i < kLevelCount; ++i) {
    const Level *level = &kLevels[i];
    site->config = placed_in(level, site->config);
    const crane_config *config = &site->config;
    open_empty(site);
    Run run = run_on(site);
    point_in(level, site->start.position, run.config.position);
    assert_ok(crane_driver_create(site->planner, &run.config, &run.driver, &error));
    /* A new load keeps the heading. */
    assert_ok(crane_driver_change_load(run.driver, 2000, (double[]){2, 1, 1}, 0, 0, &error));
    assert_ok(crane_driver_update(run.driver, kFrame, NULL, &run.out, &error));
    assert_int_equal(run.out.orders_left, 0);
    double turned[3], expected[3], top[3];
    turn_by(run.out.payload_rotation, config->bridge_direction, turned);
    vector_in(level, heading, expected);
    assert_vectors_near(turned, expected, 1e-9 * level->units_per_meter);
    rope_top_of(config, run.out.drive_position, top);
    point_in(level, top, expected);
    assert_vectors_near(run.out.pivot, expected, 1e-9 * level->units_per_meter);
    end_run(&run);
  }
}

#define tower_and_boom_tests(test) site_test(test, tower), site_test(test, boom)

int main(void) {
  const struct CMUnitTest tests[] = {
      tower_and_boom_tests(the_slew_counts_its_turns_however_it_is_read),
      site_test(a_slew_of_more_than_a_turn_is_used_to_its_end, tower),
      site_test(a_load_that_is_blown_past_a_slew_stop_leaves_from_there, tower),
      site_test(a_tower_does_as_well_as_a_gantry_with_its_drives, tower),
      site_test(the_hoist_makes_up_for_a_luff, boom),
      site_test(noise_does_not_shake_a_low_boom_at_its_stops, boom),
      site_test(forces_alone_fly_a_tower_in_a_wind_that_it_has_learnt, tower),
      site_test(a_goal_beyond_the_chart_blocks, tower),
      tower_and_boom_tests(a_load_is_picked_up_only_where_the_chart_allows),
      site_test(a_driver_can_begin_beyond_a_dip_in_the_chart, tower),
      tower_and_boom_tests(feedback_keeps_within_the_chart),
      site_test(feedback_keeps_the_jib_off_a_pole, tower),
      site_test(a_jib_that_leans_into_the_wind_draws_back_in_time, tower),
      site_test(a_blockage_names_the_part, tower),
      site_test(a_pole_that_appears_before_the_jib_stops_the_crane, tower),
      tower_and_boom_tests(the_payloads_rotation_is_in_the_levels_frame),
      site_test(the_payloads_rotation_is_in_the_levels_frame, workshop),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
