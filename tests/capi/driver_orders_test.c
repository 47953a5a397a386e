/* A driver's orders and states, open-loop. */
#include "levels.h"
#include "runs.h"

static double best_duration(Site *site) {
  return plan(open_furnished(site), request_for(&site->start, &site->target)).duration;
}

static void assert_rests_at(const Run *run, const crane_state *place) {
  assert_vectors_near(run->out.position, place->position, 1e-6);
  assert_at_most(swing_now(run), 1e-3 * run->site->config.hoist_range[1]);
}

/* What the header promises of every frame. */
static void assert_holds_a_plan(const Run *run) {
  crane_planner *planner = run->site->planner;
  assert_int_equal(check_from(planner, run->out.plan_time).verdict, CRANE_VERDICT_CLEAR);
  assert_vectors_near(sample_at(planner, INFINITY).velocity, kZero, 1e-6);
  const crane_sample now = sample_at(planner, run->out.plan_time);
  assert_int_equal(now.plan_number, run->out.plan_number);
  assert_vectors_near(now.position, run->out.position, 1e-9);
  assert_vectors_near(now.drive_position, run->out.drive_position, 1e-5);
}

static void it_arrives_about_as_soon_as_one_good_plan(void **state) {
  Run run = run_on(*state);
  const double best = best_duration(run.site);
  open_furnished(run.site);
  begin_run(&run);
  run_frame(&run);
  assert_int_equal(run.out.state, CRANE_DRIVER_RESTING);
  send_to(&run, &run.site->target);
  do {
    run_frame(&run);
    assert_holds_a_plan(&run);
    assert_int_equal(run.out.orders_left, run.out.state == CRANE_DRIVER_MOVING);
    assert_at_most(run.rig.time, 1.06 * best);
  } while (run.out.state == CRANE_DRIVER_MOVING);
  assert_int_equal(run.out.state, CRANE_DRIVER_ARRIVED);
  assert_rests_at(&run, &run.site->target);
  assert_at_most(run.planned, 0.3 * run.rig.time / kFrame);
  end_run(&run);
}

static uint64_t bits_of_a_shift(Site *site, int repeats_orders) {
  Run run = feedback_run_on(site);
  const crane_state other = spot(site, 0.1, 0.9, 0.8);
  uint64_t hash = 0;
  run.rig.noise = 1e-4, run.rig.gusts = 0.002;
  begin_run(&run);
  for (int frame = 0; frame < 400; ++frame) {
    if (repeats_orders || frame % 200 == 0) send_to(&run, frame < 200 ? &site->target : &other);
    run_frame(&run);
    const unsigned char *bytes = (const unsigned char *)&run.out;
    for (size_t i = 0; i < sizeof run.out; ++i) hash = hash * 1099511628211U + bytes[i];
  }
  end_run(&run);
  return hash;
}

static void the_same_calls_give_the_same_bits_and_repeating_an_order_changes_none(void **state) {
  assert_int_equal(bits_of_a_shift(*state, 0), bits_of_a_shift(*state, 1));
}

static void queued_goals_are_reached_in_turn(void **state) {
  Run run = run_on(*state);
  const crane_state goals[] = {spot(run.site, 0.1, 0.2, 0.7), run.site->target, run.site->target};
  begin_run(&run);
  for (size_t i = 0; i < COUNT(goals); ++i) {
    assert_ok(crane_driver_queue(run.driver, goals[i].position, NULL, &error));
  }
  for (size_t i = 0; i < COUNT(goals); ++i) {
    run_until(&run, CRANE_DRIVER_ARRIVED, 80);
    assert_int_equal(run.out.orders_left, COUNT(goals) - 1 - i);
    assert_rests_at(&run, &goals[i]);
  }
  end_run(&run);
}

static void a_stop_drops_the_orders_and_a_pause_keeps_them(void **state) {
  Run run = run_on(*state);
  begin_run(&run);
  send_to(&run, &run.site->target);
  run_for(&run, period_now(&run));
  assert_ok(crane_driver_pause(run.driver, &error));
  run_until(&run, CRANE_DRIVER_STOPPING, kFrame);
  run_until(&run, CRANE_DRIVER_RESTING, 2 * period_now(&run));
  assert_true(run.out.flags & CRANE_OUTPUT_PAUSED);
  assert_int_equal(run.out.orders_left, 1);
  assert_ok(crane_driver_resume(run.driver, &error));
  run_until(&run, CRANE_DRIVER_ARRIVED, 60);
  assert_rests_at(&run, &run.site->target);

  send_to(&run, &run.site->start);
  run_for(&run, period_now(&run));
  assert_ok(crane_driver_stop(run.driver, &error));
  run_until(&run, CRANE_DRIVER_RESTING, 2 * period_now(&run));
  assert_int_equal(run.out.orders_left, 0);
  assert_holds_a_plan(&run);
  end_run(&run);
}

static void the_override_changes_the_speed_in_flight(void **state) {
  Site *site = *state;
  site->config.bridge_range[1] *= 3;
  site->target = spot(site, 1, 0.5, 0.5);
  Run run = run_on(site);
  open_empty(site);
  begin_run(&run);
  send_to(&run, &site->target);
  const double shares[] = {1, 0.3, 0, 0.6};
  for (size_t i = 0; i < COUNT(shares); ++i) {
    assert_ok(crane_driver_set_override(run.driver, shares[i], &error));
    run_for(&run, 2.2 * period_now(&run));
    assert_near(run.out.drive_speed[CRANE_BRIDGE] / top_speed(site, CRANE_BRIDGE), 0.96 * shares[i],
                0.0401 * shares[i] + 1e-6);
  }
  run_until(&run, CRANE_DRIVER_ARRIVED, 400);
  assert_rests_at(&run, &site->target);
  end_run(&run);
}

static void it_goes_round_what_comes_into_its_way(void **state) {
  Run run = run_on(*state);
  Site *site = run.site;
  site->target = spot(site, 0.9, 0.5, 0.5);
  const crane_state middle = spot(site, 0.6, 0.5, 0.5);
  const double width = 0.2 * site->config.trolley_range[1];
  open_empty(site);
  begin_run(&run);
  send_to(&run, &site->target);
  run_for(&run, 0.6 * period_now(&run));
  add_obstacle(site->planner,
               box_at(middle.position[0], middle.position[1], 0, width, 2 * width, 100));
  assert_int_not_equal(check_from(site->planner, run.out.plan_time).verdict, CRANE_VERDICT_CLEAR);
  do {
    run_frame(&run);
    assert_holds_a_plan(&run);
    assert_int_not_equal(run.out.state, CRANE_DRIVER_BLOCKED);
    assert_at_most(run.rig.time, 1.4 * site->config.bridge_range[1] / top_speed(site, 0) + 2);
  } while (run.out.state != CRANE_DRIVER_ARRIVED);
  end_run(&run);
}

static void it_waits_at_a_door_and_says_why(void **state) {
  Run run = run_on(*state);
  Site *site = run.site;
  open_empty(site);
  begin_run(&run);
  send_to(&run, &site->target);
  run_for(&run, 0.6 * period_now(&run));
  const crane_obstacle_id door =
      add_obstacle(site->planner, box_at(0.7 * site->config.bridge_range[1], 0, 0, 0.1, 100, 100));
  run_until(&run, CRANE_DRIVER_BLOCKED, 2);
  run_for(&run, 2 * period_now(&run));
  assert_int_equal(run.out.cause, CRANE_CAUSE_CUT_OFF);
  assert_int_equal(run.out.blocking_obstacle, door);
  assert_non_null(strstr(crane_driver_message(run.driver), "cut off"));
  assert_false(run.out.flags & CRANE_OUTPUT_PLANNED);
  assert_holds_a_plan(&run);

  assert_ok(crane_planner_remove_obstacle(site->planner, door, &error));
  run_until(&run, CRANE_DRIVER_MOVING, 0.1);
  assert_string_equal(crane_driver_message(run.driver), "");
  run_until(&run, CRANE_DRIVER_ARRIVED, 60);
  end_run(&run);
}

static void it_brakes_for_what_it_cannot_avoid(void **state) {
  Run run = run_on(*state);
  Site *site = run.site;
  open_empty(site);
  begin_run(&run);
  send_to(&run, &site->target);
  run_for(&run, 1.3 * period_now(&run));
  const crane_obstacle_id wall = add_obstacle(
      site->planner, box_at(run.out.position[0] + 1.2 * berth(site) + 50, 0, 0, 100, 100, 100));
  run_frame(&run);
  assert_int_equal(run.out.state, CRANE_DRIVER_BLOCKED);
  assert_int_equal(run.out.cause, CRANE_CAUSE_CANNOT_AVOID);
  assert_int_equal(run.out.blocking_obstacle, wall);
  run_for(&run, 2 * period_now(&run));
  assert_vectors_near(run.out.velocity, kZero, 1e-9);
  assert_int_equal(run.out.cause, CRANE_CAUSE_START);
  end_run(&run);
}

static void a_goal_inside_an_obstacle_blocks_it_until_the_next_order(void **state) {
  Run run = run_on(*state);
  begin_run(&run);
  assert_ok(crane_driver_go_to(run.driver, run.site->obstacles[0].center, NULL, &error));
  run_until(&run, CRANE_DRIVER_BLOCKED, kFrame);
  assert_int_equal(run.out.cause, CRANE_CAUSE_TARGET);
  assert_int_equal(run.out.blocking_obstacle, 1);
  send_to(&run, &run.site->target);
  run_until(&run, CRANE_DRIVER_MOVING, kFrame);
  end_run(&run);
}

static void it_picks_up_a_load_and_puts_it_down(void **state) {
  Site *site = *state;
  const crane_config loaded = site->config;
  const double drop = 0.08 * loaded.hoist_range[1];
  site->config.payload_mass *= 0.3, site->config.payload_radius *= 0.2;
  const crane_state pick = spot(site, 0.2, 0.5, 0.3), place = spot(site, 0.4, 0.3, 0.2);
  Run run = run_on(site);
  open_empty(site);
  begin_run(&run);
  send_to(&run, &pick);
  assert_ok(crane_driver_change_load(run.driver, loaded.payload_mass, NULL, loaded.payload_radius,
                                     drop, &error));
  assert_ok(crane_driver_queue(run.driver, place.position, NULL, &error));
  assert_ok(
      crane_driver_change_load(run.driver, site->config.payload_mass, NULL, 0, -drop, &error));
  for (int leg = 0; leg < 2; ++leg) {
    const double lowering = leg == 0 ? drop : -drop;
    run_until(&run, CRANE_DRIVER_ARRIVED, 60);
    assert_rests_at(&run, leg == 0 ? &pick : &place);
    const crane_output before = run.out;
    assert_ok(crane_driver_update(run.driver, 0, NULL, &run.out, &error));
    assert_int_equal(run.out.orders_left, before.orders_left - 1);
    assert_near(run.out.position[2], before.position[2] - lowering, 1e-9);
    assert_near(run.out.drive_position[CRANE_HOIST], before.drive_position[CRANE_HOIST] + lowering,
                1e-6);
    run.rig = pendulum_for(leg == 0 ? &loaded : &site->config);
    hang_load(&run.rig, run.out.position);
    run_frame(&run);
    assert_near(run.out.drive_force[CRANE_HOIST] / loaded.gravity, run.rig.crane.payload_mass,
                0.02 * loaded.payload_mass);
  }
  assert_ok(crane_driver_change_load(run.driver, loaded.payload_mass, NULL, 0, 100, &error));
  run_until(&run, CRANE_DRIVER_BLOCKED, kFrame);
  assert_non_null(strstr(crane_driver_message(run.driver), "hoist_range"));
  end_run(&run);
}

static void a_load_that_is_attached_is_never_forgotten(void **state) {
  Site *site = *state;
  const double mass = 1.1 * site->config.payload_mass;
  for (int pauses = 0; pauses < 2; ++pauses) {
    Run run = run_on(site);
    begin_run(&run);
    send_to(&run, &site->start);
    assert_ok(crane_driver_change_load(run.driver, mass, NULL, 0, 0, &error));
    run_until(&run, CRANE_DRIVER_ARRIVED, 1);
    pauses ? assert_ok(crane_driver_pause(run.driver, &error)) : send_to(&run, &site->target);
    assert_ok(crane_driver_update(run.driver, 0, NULL, &run.out, &error));
    assert_near(sample_at(site->planner, -1).tension, mass * site->config.gravity, 1e-6 * mass);
    end_run(&run);
  }
}

static void a_resting_load_is_blocked_only_by_what_touches_it(void **state) {
  Run run = run_on(*state);
  const Site *site = run.site;
  const double *at = site->start.position, radius = site->config.payload_radius;
  begin_run(&run);
  const double beside[3] = {at[0] + 2 * radius + site->config.clearance / 2, at[1], at[2]};
  const crane_obstacle_id ball = add_obstacle(site->planner, sphere_at(beside, radius));
  run_until(&run, CRANE_DRIVER_RESTING, kFrame);
  assert_holds_a_plan(&run);

  assert_ok(
      crane_driver_change_load(run.driver, site->config.payload_mass, NULL, 2 * radius, 0, &error));
  run_for(&run, 2 * kFrame);
  assert_int_equal(run.out.cause, CRANE_CAUSE_START);
  assert_int_equal(run.out.blocking_obstacle, ball);
  assert_ok(crane_planner_remove_obstacle(site->planner, ball, &error));
  run_until(&run, CRANE_DRIVER_RESTING, kFrame);
  end_run(&run);
}

static void a_wind_at_an_end_stop_does_not_lock_it(void **state) {
  Site *site = *state;
  site->start = spot(site, 0, 0.5, 0), site->target = spot(site, 0.2, 0.5, 0.2);
  Run run = run_on(site);
  open_empty(site);
  begin_run(&run);
  run.rig.crane.wind_force[0] = 0.01 * site->config.payload_mass;
  assert_ok(crane_planner_set_air(site->planner, 0, run.rig.crane.wind_force, &error));
  send_to(&run, &site->target);
  run_until(&run, CRANE_DRIVER_ARRIVED, 60);
  end_run(&run);
}

static void it_flies_a_stored_plan_or_finds_its_own_way_there(void **state) {
  Site *site = *state;
  const crane_result result = plan(open_empty(site), request_for(&site->start, &site->target));
  crane_trajectory *stored = published(site->planner);
  for (int trial = 0; trial < 3; ++trial) {
    const int is_blocked = trial == 1;
    const double share = trial == 2 ? 0.8 : 1;
    Run run = run_on(site);
    is_blocked ? open_furnished(site) : open_empty(site);
    begin_run(&run);
    assert_ok(crane_driver_set_override(run.driver, share, &error));
    assert_ok(crane_driver_fly(run.driver, stored, &error));
    run_for(&run, result.duration / 2);
    const double apart =
        distance(run.out.position, snapshot_at(stored, share * run.rig.time).position);
    assert_true(is_blocked ? apart > 0.01 : apart < 1e-8);
    run_until(&run, CRANE_DRIVER_ARRIVED, result.duration);
    assert_rests_at(&run, &site->target);
    end_run(&run);
  }
  crane_trajectory_release(stored);
}

static void its_rules_outlast_a_pause(void **state) {
  Site *site = *state;
  const crane_state first = spot(site, 0.3, 0.8, 0.6), second = spot(site, 0.6, 0.2, 0.6);
  const double rope = site->config.hoist_range[1], radius = 0.02 * rope;
  site->start = spot(site, 0.1, 0.5, 0.1), site->target = spot(site, 0.8, 0.5, 0.1);
  const double via[] = {first.position[0],  first.position[1],  first.position[2],  radius,
                        second.position[0], second.position[1], second.position[2], radius};
  const crane_rules rules = {sizeof rules, 2, .lift = 0.15 * rope, .set_down = 0.15 * rope,
                             .via = via};
  Run run = run_on(site);
  open_empty(site);
  begin_run(&run);
  assert_ok(crane_driver_go_to(run.driver, site->target.position, &rules, &error));
  const long cycle = lround(3 * period_now(&run) / kFrame);
  int visits[2] = {0, 0}, was_in = 0;
  for (long frame = 1; run.out.state != CRANE_DRIVER_ARRIVED; ++frame) {
    if (frame % cycle == cycle / 6) assert_ok(crane_driver_pause(run.driver, &error));
    if (frame % cycle == cycle / 2) assert_ok(crane_driver_resume(run.driver, &error));
    run_frame(&run);
    assert_int_not_equal(run.out.state, CRANE_DRIVER_BLOCKED);
    const double *at = run.out.position;
    const int is_in = distance(at, first.position) < 1.5 * radius    ? 1
                      : distance(at, second.position) < 1.5 * radius ? 2
                                                                     : 0;
    if (is_in != 0 && is_in != was_in) ++visits[is_in - 1];
    was_in = is_in;
    if (at[2] < site->start.position[2] + 0.99 * rules.lift) {
      const double *end = (visits[0] == 0 ? site->start : site->target).position;
      /* A stop has no rules, and may stray a little more than their 2 %. */
      assert_at_most(hypot(at[0] - end[0], at[1] - end[1]), 0.05 * rules.lift);
    }
    assert_at_most(frame, 14 * cycle);
  }
  assert_int_equal(visits[0], 1);
  assert_int_equal(visits[1], 1);
  end_run(&run);
}

static void its_rules_outlast_a_change_of_air_in_a_pause(void **state) {
  Site *site = *state;
  const double *at = site->start.position;
  const double via[] = {at[0] + 0.6, at[1] + 0.9, at[2] - 0.2, 0.02};
  const crane_rules rules = {sizeof rules, 1, .via = via};
  site->target = rest_at(at[0] + 1.2, at[1], at[2]);
  Run run = run_on(site);
  open_empty(site);
  begin_run(&run);
  assert_ok(crane_driver_go_to(run.driver, site->target.position, &rules, &error));
  run_for(&run, 0.7);
  assert_ok(crane_driver_pause(run.driver, &error));
  run_until(&run, CRANE_DRIVER_RESTING, 10);
  assert_ok(crane_planner_set_air(site->planner, 0.01, NULL, &error));
  assert_ok(crane_driver_resume(run.driver, &error));
  double nearest = INFINITY;
  do {
    run_frame(&run);
    nearest = fmin(nearest, distance(run.out.position, via));
    assert_at_most(run.rig.time, 30);
  } while (run.out.state != CRANE_DRIVER_ARRIVED);
  assert_at_most(nearest, 1.5 * via[3]);
  end_run(&run);
}

static void a_change_of_wind_jolts_no_drive(void **state) {
  Run run = feedback_run_on(*state);
  Site *site = run.site;
  const double best = best_duration(site);
  run.rig.reads_load = 0;
  site->target.position[2] += 0.01;
  begin_run(&run);
  send_to(&run, &site->target);
  run_for(&run, period_now(&run));
  for (int frame = 1; frame <= 60; ++frame) {
    run.rig.crane.wind_force[1] = 0.05 * site->config.payload_mass * frame / 60;
    assert_ok(crane_planner_set_air(site->planner, 0, run.rig.crane.wind_force, &error));
    run_frame(&run);
    assert_int_equal(check_from(site->planner, run.out.plan_time).verdict, CRANE_VERDICT_CLEAR);
  }
  run_until(&run, CRANE_DRIVER_ARRIVED, 1.2 * best);
  assert_rests_at(&run, &site->target);
  end_run(&run);
}

static void it_speaks_each_engines_frame(void **state) {
  const double stick[3] = {0.2, -0.1, 0.05}, up[3] = {0, 0, 1};
  const crane_state start = rest_at(0.2, 0.9, 0.4);
  crane_output plain = {0};
  for (int i = 0; i < kLevelCount; ++i) {
    const Level *level = &kLevels[i];
    const crane_config config = config_in(level);
    crane_driver_config setup = {.struct_size = sizeof setup, .iteration_limit = 5};
    crane_output out = {.struct_size = sizeof out};
    crane_planner *planner;
    crane_driver *driver;
    double vector[3], rope[3];
    point_in(level, start.position, setup.position);
    assert_ok(crane_planner_create(&config, &planner, &error));
    assert_ok(crane_driver_create(planner, &setup, &driver, &error));
    vector_in(level, stick, vector);
    assert_ok(crane_driver_jog(driver, vector, &error));
    for (int frame = 0; frame < 40; ++frame) {
      assert_ok(crane_driver_update(driver, kFrame, NULL, &out, &error));
    }
    if (i == 0) plain = out;
    assert_vectors_near(out.drive_position, plain.drive_position, 1e-7);
    point_in(level, plain.pivot, vector);
    assert_vectors_near(out.pivot, vector, 1e-7 * level->units_per_meter);

    /* The rotation takes the level's up axis from the load to the pivot. */
    vector_in(level, up, vector);
    turn_by(out.rope_rotation, vector, rope);
    for (int a = 0; a < 3; ++a)
      rope[a] = out.position[a] + out.drive_position[CRANE_HOIST] * rope[a];
    assert_vectors_near(rope, out.pivot, 1e-6 * level->units_per_meter);
    /* The planner goes first, as a garbage collector may have it. */
    crane_planner_destroy(planner);
    assert_ok(crane_driver_update(driver, kFrame, NULL, &out, &error));
    crane_driver_destroy(driver);
  }
}

static void bad_calls_are_refused_by_name_and_change_nothing(void **state) {
  Run run = run_on(*state);
  crane_planner *planner = open_furnished(run.site);
  crane_driver *other;
  crane_driver_config config = run.config;
  config.drive_lag = -1;
  assert_invalid(crane_driver_create(planner, &config, &other, &error), "drive_lag");
  assert_null(other);
  config = run.config, config.error_share = NAN;
  assert_invalid(crane_driver_create(planner, &config, &other, &error), "error_share");
  config = run.config, config.position[0] = -5;
  assert_refused(crane_driver_create(planner, &config, &other, &error), CRANE_INVALID_START,
                 "reach");
  begin_run(&run);
  send_to(&run, &run.site->target);

  const crane_request request = request_for(&run.site->start, &run.site->target);
  const double nowhere[3] = {0, NAN, 0};
  crane_reading reading = {.struct_size = sizeof reading, .age = 1};
  crane_driver *driver = run.driver;
  assert_refused(crane_driver_create(planner, &run.config, &other, &error), CRANE_OUT_OF_ORDER,
                 "driver");
  assert_refused(crane_planner_replan(planner, &request, NULL, &error), CRANE_OUT_OF_ORDER,
                 "driver");
  assert_refused(crane_planner_begin(planner, &request, &error), CRANE_OUT_OF_ORDER, "driver");
  assert_refused(crane_planner_set_payload(planner, 1, NULL, 0, &error), CRANE_OUT_OF_ORDER,
                 "driver");
  assert_invalid(crane_driver_go_to(driver, NULL, NULL, &error), "target");
  assert_invalid(crane_driver_go_to(driver, nowhere, NULL, &error), "target[1]");
  assert_invalid(
      crane_driver_queue(driver, kZero, &(crane_rules){sizeof(crane_rules), .lift = -1}, &error),
      "lift");
  assert_invalid(crane_driver_follow(driver, kZero, nowhere, &error), "velocity[1]");
  assert_invalid(crane_driver_jog(driver, nowhere, &error), "velocity[1]");
  assert_invalid(crane_driver_fly(driver, NULL, &error), "trajectory");
  assert_invalid(crane_driver_change_load(driver, 1e9, NULL, 0, 0, &error), "hoist_max_force");
  assert_invalid(crane_driver_set_override(driver, 50, &error), "share");
  assert_invalid(crane_driver_stop(NULL, &error), "driver");
  assert_invalid(crane_driver_update(driver, 16, NULL, &run.out, &error), "time_step");
  assert_invalid(crane_driver_update(driver, kFrame, &reading, &run.out, &error), "reading.age");
  assert_invalid(crane_driver_update(driver, kFrame, NULL, NULL, &error), "output");
  run_until(&run, CRANE_DRIVER_ARRIVED, 10);
  assert_rests_at(&run, &run.site->target);

  crane_driver_destroy(driver);
  replan(planner, request);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      lab_and_workshop_tests(it_arrives_about_as_soon_as_one_good_plan),
      site_test(the_same_calls_give_the_same_bits_and_repeating_an_order_changes_none, lab),
      lab_and_workshop_tests(queued_goals_are_reached_in_turn),
      lab_and_workshop_tests(a_stop_drops_the_orders_and_a_pause_keeps_them),
      all_site_tests(the_override_changes_the_speed_in_flight),
      lab_and_workshop_tests(it_goes_round_what_comes_into_its_way),
      lab_and_workshop_tests(it_waits_at_a_door_and_says_why),
      lab_and_workshop_tests(it_brakes_for_what_it_cannot_avoid),
      site_test(a_goal_inside_an_obstacle_blocks_it_until_the_next_order, lab),
      lab_and_workshop_tests(it_picks_up_a_load_and_puts_it_down),
      lab_and_workshop_tests(it_flies_a_stored_plan_or_finds_its_own_way_there),
      site_test(a_load_that_is_attached_is_never_forgotten, lab),
      lab_and_workshop_tests(a_resting_load_is_blocked_only_by_what_touches_it),
      lab_and_workshop_tests(a_wind_at_an_end_stop_does_not_lock_it),
      lab_and_workshop_tests(its_rules_outlast_a_pause),
      site_test(its_rules_outlast_a_change_of_air_in_a_pause, lab),
      lab_and_workshop_tests(a_change_of_wind_jolts_no_drive),
      cmocka_unit_test(it_speaks_each_engines_frame),
      site_test(bad_calls_are_refused_by_name_and_change_nothing, lab),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
