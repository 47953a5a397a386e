/* Replanning in a frame loop: the plan goes on, work adds up, and nothing piles up. */
#include "sites.h"

static const double kFrame = 1.0 / 60, kTick = 0.1;   /* s; a fast and a slow loop */
static const double kTolerance = 1e-3, kNoise = 2e-3; /* m */

/* What a host passes as the start when the crane is at `sample`. */
typedef crane_state (*Sensor)(const crane_planner *planner, crane_sample sample);

static crane_state exact(const crane_planner *planner, crane_sample sample) {
  return state_of(sample);
}

static crane_state biased(const crane_planner *planner, crane_sample sample) {
  sample.position[0] -= 0.5 * kTolerance;
  sample.position[1] += 0.3 * kTolerance;
  return state_of(sample);
}

static crane_state in_floats(const crane_planner *planner, crane_sample sample) {
  double *const vectors[] = {sample.position, sample.velocity, sample.acceleration, sample.jerk};
  for (size_t i = 0; i < COUNT(vectors); ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      const volatile float rounded = (float)vectors[i][axis];
      vectors[i][axis] = rounded;
    }
  }
  return state_of(sample);
}

static crane_state from_the_drives(const crane_planner *planner, crane_sample sample) {
  return measured(planner, reading_of(sample));
}

/* Flies for `duration`, with a replan after each `step`. Returns the last sample. */
static crane_sample fly(const Site *site, Sensor sensor, double step, double duration,
                        uint64_t iterations) {
  crane_sample now = sample_at(site->planner, 0);
  for (long i = 0; i < lround(duration / step); ++i) {
    now = sample_at(site->planner, step);
    const crane_state start = sensor(site->planner, now);
    replan(site->planner, limited(request_for(&start, &site->target), iterations, 0));
  }
  return now;
}

static double plan_the_move(const Site *site) {
  return plan(site->planner, request_for(&site->start, &site->target)).duration;
}

static void a_sample_of_the_plan_continues_it(void **state) {
  Site *site = *state;
  const double shares[] = {0.02, 0.3, 0.55, 0.8, 0.99};
  for (size_t i = 0; i < COUNT(shares); ++i) {
    crane_planner *planner = open_furnished(site);
    const double duration = plan_the_move(site);
    const crane_state start = state_of(sample_at(planner, shares[i] * duration));
    const crane_result result =
        replan(planner, limited(request_for(&start, &site->target), i % 2 ? 20 : 1, 0));
    assert_at_most(result.duration / ((1 - shares[i]) * duration), 1.02);
    assert_passes_through(planner, 0, &start);
    assert_passes_through(planner, result.duration, &site->target);
    assert_keeps_limits(planner, &site->config, result);
  }
}

/* The crane sets off as one plan would have it, arrives as soon, and stays. */
static void assert_loop_flies_the_move(Site *site, Sensor sensor) {
  const double opening = 2;
  open_furnished(site);
  const double duration = plan_the_move(site);
  const double planned = distance(sample_at(site->planner, opening).position, site->start.position);
  crane_sample now = fly(site, sensor, kFrame, opening, 5);
  assert_at_most(0.95, distance(now.position, site->start.position) / planned);

  fly(site, sensor, kTick, 1.02 * duration - opening - 1, 5);
  fly(site, sensor, kFrame, 1, 5);
  for (int i = 0; i < 60; ++i) {
    now = fly(site, sensor, kFrame, kFrame, 5);
    assert_vectors_near(now.position, site->target.position, kTolerance);
    assert_vectors_near(now.velocity, kZero, kTolerance);
  }
}

static void a_replan_each_frame_arrives_and_stays(void **state) {
  assert_loop_flies_the_move(*state, exact);
}

static void a_tolerance_does_not_hold_the_crane_back(void **state) {
  Site *site = *state;
  site->config.position_tolerance = kTolerance;
  assert_loop_flies_the_move(site, exact);
}

static void a_bias_within_the_tolerance_does_not_add_up(void **state) {
  Site *site = *state;
  site->config.position_tolerance = kTolerance;
  assert_loop_flies_the_move(site, biased);
}

static void samples_kept_in_floats_continue_the_plan(void **state) {
  Site *site = *state;
  site->config.position_tolerance = kTolerance;
  assert_loop_flies_the_move(site, in_floats);
}

static void a_lift_goes_on_without_a_measured_vertical_acceleration(void **state) {
  Site *site = *state;
  site->start = spot(site, 0.3, 0.5, 0.1), site->target = spot(site, 0.3, 0.5, 0.45);
  for (int forgiving = 0; forgiving < 2; ++forgiving) {
    site->config.position_tolerance = forgiving * kTolerance;
    open_empty(site);
    const crane_sample end = fly(site, from_the_drives, 2 * kFrame, 1.05 * plan_the_move(site), 5);
    assert_vectors_near(end.position, site->target.position, kTolerance);
    assert_vectors_near(end.velocity, kZero, kTolerance);
  }
}

/* Whether the published plan passes to the left of `center`. */
static int passes_left(const crane_planner *planner, double duration, const double center[3]) {
  double before = 0, after = duration;
  for (int i = 0; i < 20; ++i) {
    const double time = (before + after) / 2;
    *(sample_at(planner, time).position[0] < center[0] ? &before : &after) = time;
  }
  return sample_at(planner, after).position[1] > center[1];
}

/* The drives follow the plan's speeds, and each reading of the position is off anew. */
static void assert_noise_is_ridden_out(Site *site) {
  site->start = spot(site, 0.2, 0.5, 0.3), site->target = spot(site, 0.7, 0.5, 0.3);
  crane_obstacle pillar = {sizeof pillar, CRANE_SHAPE_CYLINDER, .rotation = {0, 0, 0, 1},
                           .radius = berth(site), .height = 3 * site->config.rail_height};
  memcpy(pillar.center, spot(site, 0.45, 0.5, 0.3).position, sizeof pillar.center);
  crane_planner *planner = open_empty(site);
  add_obstacle(planner, pillar);
  const double single = plan_the_move(site);
  int side = passes_left(planner, single, pillar.center), flips = 0;
  double stray = 0;
  uint64_t seed = 1;
  crane_state load = site->start;
  for (int tick = 1; tick * kTick < 1.1 * single + 3; ++tick) {
    const crane_sample from = sample_at(planner, 0);
    crane_state seen = state_of(sample_at(planner, kTick));
    for (int axis = 0; axis < 3; ++axis) {
      load.position[axis] += seen.position[axis] - from.position[axis];
      seen.position[axis] = load.position[axis] + kNoise * uniform_noise(&seed);
    }
    const crane_result result =
        replan(planner, limited(request_for(&seen, &site->target), 10, CRANE_REQUEST_ESCAPE));
    if (seen.position[0] < pillar.center[0]) {
      const int left = passes_left(planner, result.duration, pillar.center);
      flips += left != side;
      side = left;
    }
    if (tick * kTick > 1.1 * single)
      stray = fmax(stray, distance(load.position, site->target.position));
  }
  assert_at_most(flips, 0);
  assert_at_most(stray, 3 * kNoise);
}

static void noise_does_not_flip_the_side_of_a_pillar(void **state) {
  assert_noise_is_ridden_out(*state);
}

static void noise_within_the_tolerance_does_not_either(void **state) {
  Site *site = *state;
  site->config.position_tolerance = 2.5 * kNoise;
  assert_noise_is_ridden_out(site);
}

static crane_result first_plan(const Site *site) {
  return plan(site->planner,
              limited(request_for(&site->start, &site->target), 100000, CRANE_REQUEST_FIRST_PLAN));
}

static void small_budgets_add_up_at_rest(void **state) {
  Site *site = *state;
  open_furnished(site);
  const double single = plan_the_move(site);
  const uint64_t budgets[] = {1, 10};
  for (size_t i = 0; i < COUNT(budgets); ++i) {
    open_furnished(site);
    crane_result best = first_plan(site);
    for (uint64_t spent = 0; spent < kIterations; spent += budgets[i]) {
      const crane_result result =
          replan(site->planner, limited(request_for(&site->start, &site->target), budgets[i], 0));
      assert_at_most(result.cost, best.cost + 1e-9);
      best = result;
    }
    assert_at_most(best.duration / single, 1.05);
  }
}

/* Walls from alternate sides, each too high to lift the load over. */
static void open_slalom(Site *site) {
  const crane_config *c = &site->config;
  open_empty(site);
  for (int wall = 0; wall < 8; ++wall) {
    add_obstacle(site->planner,
                 box_at((0.15 + 0.1 * wall) * c->bridge_range[1], wall % 2 * c->trolley_range[1], 0,
                        berth(site), 1.5 * c->trolley_range[1], 3 * c->rail_height));
  }
}

static void small_budgets_add_up_to_a_first_plan(void **state) {
  enum { kBudget = 1 };
  Site *site = *state;
  site->start = spot(site, 0.05, 0.1, 0.2), site->target = spot(site, 0.95, 0.9, 0.2);
  open_slalom(site);
  const uint64_t needed = first_plan(site).iterations;
  assert_at_most(3 * kBudget, needed);

  open_slalom(site);
  const crane_request request = limited(request_for(&site->start, &site->target), kBudget, 0);
  crane_result result = {.struct_size = sizeof result};
  for (uint64_t spent = 0;
       crane_planner_replan(site->planner, &request, &result, &error) != CRANE_OK;
       spent += kBudget) {
    assert_int_equal(result.cause, CRANE_CAUSE_BUDGET);
    if (spent > 2 * needed)
      fail_msg("no plan, though one request needs %d iterations", (int)needed);
  }
  assert_passes_through(site->planner, result.duration, &site->target);
}

static void small_budgets_add_up_in_flight(void **state) {
  Site *site = *state;
  open_furnished(site);
  const double single = plan_the_move(site);
  for (int from_samples = 0; from_samples < 2; ++from_samples) {
    crane_planner *planner = open_furnished(site);
    double flown = 0, left = first_plan(site).duration;
    while (left > kTick && flown < 2 * single) {
      const crane_state now = state_of(sample_at(planner, kTick));
      const crane_request request =
          from_samples ? request_for(&now, &site->target) : take_over_at(kTick, &site->target);
      left = replan(planner, limited(request, 10, 0)).duration;
      flown += kTick;
    }
    /* The first second goes by on a rough plan. */
    assert_at_most(flown + left, 1.1 * single + 1);
  }
}

static uint32_t piece_count(const crane_planner *planner) {
  crane_trajectory *trajectory = published(planner);
  uint32_t count = 0;
  assert_ok(crane_trajectory_pieces(trajectory, NULL, 0, sizeof(crane_piece), &count, &error));
  crane_trajectory_release(trajectory);
  return count;
}

/* It drives in a circle at a third of the trolley's speed. */
static crane_state truck_at(const Site *site, double time) {
  const double radius = 0.3 * site->config.trolley_range[1];
  const double angle = top_speed(site, CRANE_TROLLEY) / 3 * time / radius;
  crane_state truck = spot(site, 0.5, 0.5, 0.3);
  truck.position[0] += radius * sin(angle);
  truck.position[1] += radius * cos(angle);
  return truck;
}

static void following_a_truck_piles_nothing_up(void **state) {
  Site *site = *state;
  crane_planner *planner = open_empty(site);
  const crane_state start = truck_at(site, 0);
  plan(planner, request_for(&start, &start));
  double pieces = 0, duration = 0, lag = 0;
  for (int frame = 1; frame <= 3600; ++frame) {
    const crane_state truck = truck_at(site, frame * kFrame);
    const crane_request request =
        limited(take_over_at(kFrame, &truck), kIterations, CRANE_REQUEST_FIRST_PLAN);
    duration = fmax(duration, replan(planner, request).duration);
    pieces = fmax(pieces, piece_count(planner));
    lag = fmax(lag, distance(sample_at(planner, 0).position, truck.position));
  }
  /* Each plan ends at rest, so the load trails by about the time to speed up and stop again. */
  const double speed = top_speed(site, CRANE_TROLLEY) / 3;
  const double hop = 2 * (speed / steady_acceleration(site, CRANE_TROLLEY) +
                          swing_period(site, start.position[2]));
  assert_at_most(pieces, 50);
  assert_at_most(duration, 1.5 * hop);
  assert_at_most(lag / speed, hop);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      lab_and_workshop_tests(a_sample_of_the_plan_continues_it),
      lab_and_workshop_tests(a_replan_each_frame_arrives_and_stays),
      lab_and_workshop_tests(a_tolerance_does_not_hold_the_crane_back),
      lab_and_workshop_tests(a_bias_within_the_tolerance_does_not_add_up),
      lab_and_workshop_tests(samples_kept_in_floats_continue_the_plan),
      lab_and_workshop_tests(a_lift_goes_on_without_a_measured_vertical_acceleration),
      lab_and_workshop_tests(noise_does_not_flip_the_side_of_a_pillar),
      lab_and_workshop_tests(noise_within_the_tolerance_does_not_either),
      lab_and_workshop_tests(small_budgets_add_up_at_rest),
      lab_and_workshop_tests(small_budgets_add_up_to_a_first_plan),
      lab_and_workshop_tests(small_budgets_add_up_in_flight),
      lab_and_workshop_tests(following_a_truck_piles_nothing_up),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
