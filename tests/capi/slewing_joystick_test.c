/* The stick and a moving target on cranes that slew, and on cranes with parts. */
#include "cranes.h"
#include "runs.h"

static const double kFlatOut = 100; /* m/s */

static Run run_at(Site *site, crane_state start) {
  site->start = start;
  open_empty(site);
  return run_on(site);
}

static double radius_now(const Run *run) { return hypot(run->rig.load[0], run->rig.load[1]); }

/* m; how far the pendulum may be from where it should. */
static double leeway(const Run *run) { return 2e-3 * run->site->config.hoist_range[1]; }

/* One frame of a host that goes by where its own load is. */
static void turn_stick(Run *run, double across, double along, double up) {
  const double x = run->rig.load[0] / radius_now(run), y = run->rig.load[1] / radius_now(run);
  hold_stick(run, along * x - across * y, along * y + across * x, up);
  run_frame(run);
}

static void turn_stick_until_blocked(Run *run, double across, double along) {
  const double began = run->rig.time;
  do {
    turn_stick(run, across, along, 0);
    assert_at_most(run->rig.time - began, 120);
  } while (run->out.state != CRANE_DRIVER_BLOCKED);
}

static void assert_says(const Run *run, const char *words) {
  const char *message = crane_driver_message(run->driver);
  if (strstr(message, words) == NULL) fail_msg("\"%s\" lacks \"%s\"", message, words);
}

static void a_tangent_slews_round_and_round_at_a_steady_radius(void **state) {
  Site *site = *state;
  site->config.slew_range[0] = site->config.slew_range[1] = 0;
  Run run = run_at(site, spot(site, 0.5, 0.7, 0.4));
  begin_run(&run);
  const double radius = radius_now(&run), from = run.rig.drive[CRANE_SLEW];
  const double seconds = 400 * DEGREES / site->config.slew_max_speed;
  while (run.rig.time < seconds) {
    turn_stick(&run, kFlatOut, 0, 0);
    assert_int_equal(run.out.state, CRANE_DRIVER_MOVING);
    assert_near(radius_now(&run), radius, leeway(&run));
    assert_near(run.rig.load[2], site->start.position[2], leeway(&run));
  }
  assert_at_most(350 * DEGREES, run.rig.drive[CRANE_SLEW] - from);
  assert_at_most(run.planned, 0.06 * seconds / kFrame);
  end_run(&run);
}

static void a_trembling_tangent_in_wind_leaves_the_second_drive_alone(void **state) {
  Site *site = *state;
  site->config.wind_force[1] = 0.15 * site->config.max_sway * site->config.payload_mass * 9.81;
  Run run = run_at(site, spot(site, 0.1, 0.7, 0.4));
  uint64_t seed = 2;
  begin_run(&run);
  const double speed = 0.5 * site->config.slew_max_speed * radius_now(&run);
  const double radius = hypot(run.rig.load[0], run.rig.load[1]);
  double steady = 0;
  while (run.rig.time < 30) {
    turn_stick(&run, speed * (1 + 0.02 * uniform_noise(&seed)), speed * 0.02 * uniform_noise(&seed),
               0);
    if (run.rig.time < 15) steady = hypot(run.out.pivot[0], run.out.pivot[1]);
  }
  assert_near(hypot(run.out.pivot[0], run.out.pivot[1]), steady, 1e-3 * radius);
  assert_near(run.out.drive_speed[CRANE_SLEW], speed / radius, 0.05 * speed / radius);
  end_run(&run);
}

static void it_slews_at_either_end_of_its_reach(void **state) {
  Site *site = *state;
  /* The boom's own steel is in the way at its steepest. */
  site->config.part_count = 0;
  for (int end = 0; end < 2; ++end) {
    Run run = run_at(site, spot(site, 0.1, end, 0.5));
    begin_run(&run);
    const double radius = radius_now(&run);
    while (run.rig.time < 20) turn_stick(&run, kFlatOut, 0, 0);
    assert_at_most(0.8 * site->config.slew_max_speed, run.out.drive_speed[CRANE_SLEW]);
    assert_near(radius_now(&run), radius, 0.06 * radius);
    end_run(&run);
  }
}

static void a_radius_goes_out_level_to_the_end_of_chart_or_travel(void **state) {
  Site *site = *state;
  Run run = run_at(site, spot(site, 0.3, 0.5, 0.4));
  const crane_state end = spot(site, 0.3, 1, 0);
  begin_run(&run);
  turn_stick_until_blocked(&run, 0, kFlatOut);
  assert_int_equal(run.out.cause, CRANE_CAUSE_END_STOP);
  assert_says(&run, site->config.load_chart_rows > 0 ? "load chart" : "trolley is at the end");
  assert_vectors_near(run.rig.load,
                      ((double[]){end.position[0], end.position[1], site->start.position[2]}),
                      leeway(&run));
  end_run(&run);
}

static void a_limited_slew_halts_at_its_end(void **state) {
  Site *site = *state;
  Run run = run_at(site, spot(site, 0.7, 0.7, 0.4));
  begin_run(&run);
  turn_stick_until_blocked(&run, kFlatOut, 0);
  assert_says(&run, "slew is at the end");
  assert_near(run.rig.drive[CRANE_SLEW], site->config.slew_range[1], 1e-3);
  end_run(&run);
}

static void a_fixed_stick_goes_straight_and_then_along_the_end_of_reach(void **state) {
  Site *site = *state;
  const crane_state far = spot(site, 0, 1, 0);
  const double reach = hypot(far.position[0], far.position[1]);
  Run run = run_at(site, rest_at(0.6 * reach, -0.5 * reach, spot(site, 0, 0.7, 0.4).position[2]));
  begin_run(&run);
  hold_stick(&run, 0, kFlatOut, 0);
  do {
    run_frame(&run);
    if (run.rig.load[1] < 0.2 * reach) assert_near(run.rig.load[0], 0.6 * reach, leeway(&run));
    assert_near(run.rig.load[2], site->start.position[2], leeway(&run));
    assert_at_most(run.rig.time, 120);
  } while (run.out.state != CRANE_DRIVER_BLOCKED);
  assert_near(radius_now(&run), reach, 2 * leeway(&run));
  assert_near(run.rig.load[0], 0, 0.35 * reach);
  end_run(&run);
}

static void a_fixed_stick_slides_round_the_mast_or_halts_head_on(void **state) {
  Site *site = *state;
  site->config.trolley_range[0] = 2;
  const double nearest = 1.3 + berth(site);
  for (int grazes = 0; grazes < 2; ++grazes) {
    Run run = run_at(site, rest_at(10, 2 * grazes, 20));
    begin_run(&run);
    hold_stick(&run, -kFlatOut, 0, 0);
    do {
      run_frame(&run);
      assert_at_most(nearest - leeway(&run), radius_now(&run));
      assert_at_most(run.rig.time, 120);
    } while (run.out.state != CRANE_DRIVER_BLOCKED && run.rig.load[0] > -nearest);
    assert_int_equal(run.out.blocking_part, grazes ? 0 : kTowerMast);
    if (!grazes) {
      assert_says(&run, "\"mast\" is in the way of the payload");
      assert_near(radius_now(&run), nearest, leeway(&run));
    }
    end_run(&run);
  }
}

static void the_jib_halts_short_of_a_tall_building_while_the_hoist_goes_on(void **state) {
  Site *site = *state;
  Run run = run_at(site, rest_round(20, -50, 3));
  const crane_obstacle_id id = add_obstacle(site->planner, box_at(50, 5, 30, 10, 10, 60));
  begin_run(&run);
  while (run.rig.time < 35) turn_stick(&run, kFlatOut, 0, 0.3);
  assert_near(run.out.drive_speed[CRANE_SLEW], 0, 1e-6);
  assert_near(run.out.velocity[2], 0.3, 1e-3);
  turn_stick_until_blocked(&run, kFlatOut, 0);
  assert_int_equal(run.out.blocking_obstacle, id);
  assert_int_equal(run.out.blocking_part, kTowerJib);
  assert_says(&run, "\"jib\"");
  /* From the building's corner at (45, 0) to the jib's middle. */
  const double gap = -45 * sin(run.rig.drive[CRANE_SLEW]) - 0.9;
  assert_near(gap, site->config.clearance + 0.1, 0.1);
  assert_near(radius_now(&run), 20, leeway(&run));
  end_run(&run);
}

static void a_slewing_load_halts_at_a_slanted_wall_on_its_circle(void **state) {
  Site *site = *state;
  Run run = run_at(site, rest_round(hypot(site->start.position[0], site->start.position[1]), -20,
                                    site->start.position[2]));
  begin_run(&run);
  const double radius = radius_now(&run), height = site->start.position[2];
  add_obstacle(site->planner, box_at(0, radius, height, 3 * radius, radius, 0.1 * radius));
  turn_stick_until_blocked(&run, kFlatOut, 0);
  assert_int_equal(run.out.cause, CRANE_CAUSE_OBSTACLE);
  assert_near(run.rig.load[1], radius / 2 - berth(site), leeway(&run));
  assert_near(radius_now(&run), radius, leeway(&run));
  end_run(&run);
}

static void a_leg_halts_the_bridge_and_leaves_the_trolley_free(void **state) {
  Site *site = *state;
  site->config = legged_gantry_config();
  Run run = run_at(site, rest_at(10, 2, 3));
  const crane_obstacle_id id = add_obstacle(site->planner, box_at(20, -2, 1, 2, 3, 2));
  begin_run(&run);
  hold_stick(&run, 0.8, 0.4, 0);
  run_for(&run, 20);
  assert_near(run.rig.load[0], 19 - 2.3 - site->config.clearance, 0.03);
  assert_near(run.out.velocity[1], 0.4, 1e-3);
  hold_stick(&run, 0.8, 0, 0);
  run_until(&run, CRANE_DRIVER_BLOCKED, 15);
  assert_int_equal(run.out.blocking_obstacle, id);
  assert_int_equal(run.out.blocking_part, kGantryFirstLeg + 1);
  end_run(&run);
}

static void the_stick_takes_over_from_a_move_at_any_instant(void **state) {
  Site *site = *state;
  const crane_state from = spot(site, 0.35, 0.8, 0.3), to = spot(site, 0.9, 0.5, 0.5);
  for (int i = 1; i <= 4; ++i) {
    Run run = run_at(site, from);
    begin_run(&run);
    send_to(&run, &to);
    run_for(&run, 4.5 * i);
    const double speed = -0.2 * site->config.slew_max_speed * radius_now(&run);
    const double began = run.rig.time, period = period_now(&run);
    while (run.rig.time < began + 1.5 * period) turn_stick(&run, speed, 0, 0);
    /* A boom's hoist may be too slow to keep the load level while the luff brakes. */
    if (site->config.type != CRANE_TYPE_BOOM) assert_near(run.out.velocity[2], 0, 1e-3);
    while (run.rig.time < began + 3 * period) turn_stick(&run, speed, 0, 0);
    assert_near(run.out.drive_speed[CRANE_SLEW] * radius_now(&run), speed, -0.02 * speed);
    hold_stick(&run, 0, 0, 0);
    run_until(&run, CRANE_DRIVER_RESTING, period_now(&run));
    assert_at_most(swing_now(&run), leeway(&run));
    end_run(&run);
  }
}

static void a_truck_that_passes_the_crane_is_followed(void **state) {
  Site *site = *state;
  const crane_state far = spot(site, 0, 1, 0);
  const double reach = hypot(far.position[0], far.position[1]);
  const double height = spot(site, 0, 0.7, 0.3).position[2];
  Run run = run_at(site, rest_round(0.7 * reach, 30, height));
  const double truck[3] = {0.6 * reach, -0.6 * reach, height};
  const double velocity[3] = {0, 0.2 * reach * site->config.slew_max_speed, 0};
  begin_run(&run);
  assert_ok(crane_driver_follow(run.driver, truck, velocity, &error));
  run_until(&run, CRANE_DRIVER_ARRIVED, 0.6 * reach / velocity[1]);
  run_for(&run, 0.4 * reach / velocity[1]);
  assert_int_equal(run.out.state, CRANE_DRIVER_ARRIVED);
  assert_vectors_near(run.rig.load,
                      ((double[]){truck[0], truck[1] + run.rig.time * velocity[1], height}),
                      leeway(&run));
  run_until(&run, CRANE_DRIVER_BLOCKED, 1.5 * reach / velocity[1]);
  assert_int_equal(run.out.cause, CRANE_CAUSE_TARGET);
  end_run(&run);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      slewing_site_tests(a_tangent_slews_round_and_round_at_a_steady_radius),
      slewing_site_tests(a_trembling_tangent_in_wind_leaves_the_second_drive_alone),
      slewing_site_tests(it_slews_at_either_end_of_its_reach),
      slewing_site_tests(a_radius_goes_out_level_to_the_end_of_chart_or_travel),
      site_test(a_limited_slew_halts_at_its_end, pillar_jib),
      slewing_site_tests(a_fixed_stick_goes_straight_and_then_along_the_end_of_reach),
      site_test(a_fixed_stick_slides_round_the_mast_or_halts_head_on, tower),
      site_test(the_jib_halts_short_of_a_tall_building_while_the_hoist_goes_on, tower),
      slewing_site_tests(a_slewing_load_halts_at_a_slanted_wall_on_its_circle),
      site_test(a_leg_halts_the_bridge_and_leaves_the_trolley_free, workshop),
      slewing_site_tests(the_stick_takes_over_from_a_move_at_any_instant),
      slewing_site_tests(a_truck_that_passes_the_crane_is_followed),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
