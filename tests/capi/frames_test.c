/* The same scene, described in each engine's frame, gives the same move. */
#include "flight.h"
#include "levels.h"

#define FOR_EACH_LEVEL(level) \
  for (const Level *(level) = kLevels; (level) < kLevels + kLevelCount; ++(level))

enum { kMostPieces = 1024 };

/* Each leans about all three axes and stands in the way of the move that the walls alone give. */
static const crane_obstacle kLeaning[] = {
    {sizeof(crane_obstacle), CRANE_SHAPE_BOX, .center = {1.3, 0.55, 0.5},
     .rotation = {0.1, 0.3, 0.3, 0.9}, .size = {0.1, 0.9, 0.5}, .radius = 0.02},
    {sizeof(crane_obstacle), CRANE_SHAPE_CYLINDER, .center = {1.3, 0.5, 0.5},
     .rotation = {0.3, -0.1, 0.3, 0.9}, .radius = 0.2, .height = 0.6},
    {sizeof(crane_obstacle), CRANE_SHAPE_SPHERE, .center = {1.3, 0.5, 0.5},
     .rotation = {0, 0, 0, 1}, .radius = 0.25}};

static crane_planner *create_in(const Level *level, const crane_obstacle *obstacles, size_t count) {
  const crane_config config = config_in(level);
  crane_planner *planner = NULL;
  assert_ok(crane_planner_create(&config, &planner, &error));
  for (size_t i = 0; i < count; ++i) add_obstacle(planner, obstacle_in(level, &obstacles[i]));
  return planner;
}

static void assert_same_sample(const Level *level, crane_sample found, crane_sample lab,
                               double tolerance) {
  const crane_state lab_state = state_of(lab), expected = state_in(level, &lab_state);
  const double lab_pivot[3] = {lab.drive_position[0], lab.drive_position[1],
                               lab_config().rail_height};
  double snap[3], pivot[3];
  vector_in(level, lab.snap, snap);
  point_in(level, lab_pivot, pivot);
  const double units = tolerance * level->units_per_meter;
  assert_vectors_near(found.position, expected.position, units);
  assert_vectors_near(found.velocity, expected.velocity, units);
  assert_vectors_near(found.acceleration, expected.acceleration, units);
  assert_vectors_near(found.jerk, expected.jerk, 10 * units);
  assert_vectors_near(found.snap, snap, 100 * units);
  assert_vectors_near(found.pivot, pivot, units);
  assert_vectors_near(found.drive_position, lab.drive_position, tolerance);
  assert_vectors_near(found.drive_speed, lab.drive_speed, tolerance);
  assert_vectors_near(found.drive_force, lab.drive_force, 100 * tolerance);
  assert_near(found.alpha, lab.alpha, tolerance);
  assert_near(found.beta, lab.beta, tolerance);
}

static crane_planner *planned_in(const Level *level, uint32_t flags) {
  crane_state moving = kStart;
  moving.velocity[0] = 0.05, moving.velocity[1] = 0.02, moving.velocity[2] = -0.01;
  moving.acceleration[1] = 0.01, moving.jerk[0] = 0.02;
  const crane_state start = state_in(level, &moving), target = state_in(level, &kTarget);
  crane_planner *planner = create_in(level, kLeaning, COUNT(kLeaning));
  crane_request request = request_for(&start, &target);
  request.flags = flags;
  plan(planner, request);
  return planner;
}

static void assert_same_moves(size_t level_count, uint32_t flags, double tolerance) {
  crane_planner *lab = planned_in(kLevels, flags);
  for (const Level *level = kLevels + 1; level < kLevels + level_count; ++level) {
    crane_planner *planner = planned_in(level, flags);
    for (int i = 0; i < 20; ++i) {
      const double time = 0.37 + i;
      assert_same_sample(level, sample_at(planner, time), sample_at(lab, time), tolerance);
    }
    crane_planner_destroy(planner);
  }
  crane_planner_destroy(lab);
}

/* Swapping and negating axes rounds nothing. */
static void unity_and_godot_get_the_same_bits(void **state) { assert_same_moves(3, 0, 0); }

/* Other levels round the inputs, which a long optimisation may amplify as a new seed would. */
static void every_level_gives_the_same_first_plan(void **state) {
  assert_same_moves(kLevelCount, CRANE_REQUEST_FIRST_PLAN, 1e-6);
}

static crane_trajectory *trajectory_in(const Level *level, const crane_planner *lab) {
  static crane_piece pieces[kMostPieces];
  uint32_t count = 0;
  crane_trajectory *trajectory = published(lab);
  assert_ok(
      crane_trajectory_pieces(trajectory, pieces, kMostPieces, sizeof *pieces, &count, &error));
  crane_trajectory_release(trajectory);
  for (uint32_t i = 0; i < count; ++i) {
    for (int power = 0; power < CRANE_PIECE_COEFFICIENTS; ++power) {
      double column[3];
      for (int axis = 0; axis < 3; ++axis) column[axis] = pieces[i].coefficients[axis][power];
      (power == 0 ? point_in : vector_in)(level, column, column);
      for (int axis = 0; axis < 3; ++axis) pieces[i].coefficients[axis][power] = column[axis];
    }
  }
  const crane_config config = config_in(level);
  assert_ok(crane_trajectory_create(&config, pieces, count, sizeof *pieces, &trajectory, &error));
  return trajectory;
}

static crane_check check_of(crane_planner *planner, const crane_trajectory *trajectory) {
  crane_check check = {.struct_size = sizeof check};
  assert_ok(crane_planner_check(planner, trajectory, 0, &check, &error));
  return check;
}

static void pieces_go_in_and_out_in_the_level(void **state) {
  static crane_piece pieces[kMostPieces];
  FOR_EACH_LEVEL(level) {
    crane_trajectory *trajectory = trajectory_in(level, *state);
    assert_same_sample(level, snapshot_at(trajectory, 2.5), sample_at(*state, 2.5), 1e-9);
    uint32_t count = 0;
    assert_ok(
        crane_trajectory_pieces(trajectory, pieces, kMostPieces, sizeof *pieces, &count, &error));
    double time = 0;
    for (uint32_t i = 0; i < count; time += pieces[i++].duration) {
      const crane_sample sample = snapshot_at(trajectory, time);
      for (int axis = 0; axis < 3; ++axis) {
        assert_near(pieces[i].coefficients[axis][0], sample.position[axis], 1e-7);
        assert_near(pieces[i].coefficients[axis][1], sample.velocity[axis], 1e-7);
      }
    }
    crane_trajectory_release(trajectory);
  }
}

/* The time of the first touch depends on the obstacle's whole pose and size. */
static void assert_hit_at_the_same_time(const crane_planner *lab, const crane_obstacle *obstacle,
                                        const Level *level) {
  crane_planner *plain = create_in(kLevels, obstacle, 1), *planner = create_in(level, obstacle, 1);
  crane_trajectory *plain_move = published(lab), *move = trajectory_in(level, lab);
  const crane_check expected = check_of(plain, plain_move), found = check_of(planner, move);
  assert_true(expected.time > 0 && expected.time < crane_trajectory_duration(move));
  assert_int_equal(found.verdict, expected.verdict);
  assert_near(found.time, expected.time, 1e-4);
  crane_trajectory_release(move);
  crane_trajectory_release(plain_move);
  crane_planner_destroy(planner);
  crane_planner_destroy(plain);
}

static void leaning_obstacles_are_hit_at_the_same_time(void **state) {
  FOR_EACH_LEVEL(level) {
    for (size_t i = 0; i < COUNT(kLeaning); ++i) {
      assert_hit_at_the_same_time(*state, &kLeaning[i], level);
    }
  }
}

static void a_measurement_gives_a_start_in_the_level(void **state) {
  const crane_measurement swinging = {sizeof swinging,
                                      .drive_position = {1, 0.4, 0.6},
                                      .drive_speed = {0.1, -0.2, 0.05},
                                      .alpha = 0.01,
                                      .beta = -0.02,
                                      .alpha_rate = 0.03};
  crane_state lab = {.struct_size = sizeof lab}, found = lab;
  assert_ok(crane_planner_measured_state(*state, &swinging, &lab, &error));
  FOR_EACH_LEVEL(level) {
    crane_planner *planner = create_in(level, NULL, 0);
    assert_ok(crane_planner_measured_state(planner, &swinging, &found, &error));
    const crane_state expected = state_in(level, &lab);
    assert_vectors_near(found.position, expected.position, 1e-9);
    assert_vectors_near(found.velocity, expected.velocity, 1e-9);
    assert_vectors_near(found.acceleration, expected.acceleration, 1e-9);
    assert_vectors_near(found.jerk, expected.jerk, 1e-9);
    crane_planner_destroy(planner);
  }
}

/* This crane spans the same floor from its opposite corner. */
static void another_cranes_trajectory_is_checked_where_it_lies(void **state) {
  crane_config config = lab_config();
  config.crane_origin[0] = config.bridge_range[1], config.crane_origin[1] = config.trolley_range[1];
  config.bridge_direction[0] = -1;
  crane_planner *opposite = create_lab(&config), *unity = create_in(&kLevels[1], NULL, 0);
  crane_trajectory *move = published(*state);
  assert_int_equal(check_of(opposite, move).verdict, CRANE_VERDICT_CLEAR);
  add_obstacle(opposite, kLeaning[0]);
  add_obstacle(*state, kLeaning[0]);
  assert_near(check_of(opposite, move).time, check_of(*state, move).time, 1e-4);

  crane_check check = {.struct_size = sizeof check};
  assert_invalid(crane_planner_check(unity, move, 0, &check, &error), "up_axis");
  crane_trajectory_release(move);
  crane_planner_destroy(unity);
  crane_planner_destroy(opposite);
}

#define assert_config_refused(field, value, word)                          \
  do {                                                                     \
    crane_config config = lab_config();                                    \
    crane_planner *planner = NULL;                                         \
    config.field = value;                                                  \
    assert_invalid(crane_planner_create(&config, &planner, &error), word); \
  } while (0)

static void a_bad_frame_is_refused_by_name(void **state) {
  assert_config_refused(up_axis, 2, "up_axis is 2");
  assert_config_refused(handedness, 2, "handedness is 2");
  assert_config_refused(units_per_meter, 0, "units_per_meter is 0");
  assert_config_refused(units_per_meter, NAN, "units_per_meter");
  assert_config_refused(crane_origin[1], INFINITY, "crane_origin[1]");
  assert_config_refused(bridge_direction[0], 0, "bridge_direction is (0, 0, 0)");
  assert_config_refused(bridge_direction[2], 0.01, "right angles to up_axis");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(unity_and_godot_get_the_same_bits),
      cmocka_unit_test(every_level_gives_the_same_first_plan),
      planned_lab_test(pieces_go_in_and_out_in_the_level),
      planned_lab_test(leaning_obstacles_are_hit_at_the_same_time),
      lab_test(a_measurement_gives_a_start_in_the_level),
      planned_lab_test(another_cranes_trajectory_is_checked_where_it_lies),
      cmocka_unit_test(a_bad_frame_is_refused_by_name),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
