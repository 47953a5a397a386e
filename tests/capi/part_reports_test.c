/* Results, checks and messages name the crane's parts, in every engine's frame. */
#include "cranes.h"
#include "levels.h"
#include "sites.h"

/* Stored pieces that hold the load there, in the crane's frame, for a second. */
static crane_check check_resting(crane_planner *planner, const Level *level,
                                 const crane_config *config, crane_state at) {
  crane_piece piece = {sizeof piece, .duration = 1};
  at = state_in(level, &at);
  for (int axis = 0; axis < 3; ++axis) piece.coefficients[axis][0] = at.position[axis];
  crane_trajectory *resting = NULL;
  crane_check check = {.struct_size = sizeof check};
  assert_ok(crane_trajectory_create(config, &piece, 1, sizeof piece, &resting, &error));
  assert_ok(crane_planner_check(planner, resting, 0, &check, &error));
  crane_trajectory_release(resting);
  return check;
}

/* In every level, the nearest thing to a point obstacle is that part, or for 0 the load. */
static void assert_gap_to_point(crane_config crane, crane_state load, const double point[3],
                                uint32_t part, double gap) {
  for (const Level *level = kLevels; level < kLevels + kLevelCount; ++level) {
    const crane_config config = placed_in(level, crane);
    crane_planner *planner = create_crane(&config);
    const crane_obstacle speck = sphere_at(point, 0);
    const crane_obstacle_id id = add_obstacle(planner, obstacle_in(level, &speck));
    const crane_check check = check_resting(planner, level, &config, load);
    assert_int_equal(check.verdict, CRANE_VERDICT_CLEAR);
    assert_int_equal(check.nearest_part, part);
    assert_int_equal(check.nearest_obstacle, id);
    assert_at_most(check.least_gap, gap + 1e-6);
    assert_at_most(gap, 1.06 * check.least_gap);
    crane_planner_destroy(planner);
  }
}

static void parts_are_in_their_members_frames_in_every_level(void **state) {
  /* With the jib along y, the counterweight's box spans x from -1 to 1 and y from -13.5 to -10.5.
   */
  assert_gap_to_point(tower_config(), rest_round(20, 90, 8), (const double[]){1.7, -12, 43},
                      kTowerCounterweight, 0.7);
  /* A luff of 60 degrees puts the boom's axis through x = 8, 20.82 m up. */
  assert_gap_to_point(boom_config(), rest_round(18, 0, 8),
                      (const double[]){8, 1.3, 3.5 + 10 * sqrt(3)}, kBoomLattice, 0.7);
  assert_gap_to_point(legged_gantry_config(), rest_at(10, 5, 2), (const double[]){12.2, 6.1, 7},
                      kGantryCabin, 0.4);

  /* A part that is off to one side shows a mirror. */
  const crane_obstacle lamp = sphere_at((const double[]){1, 3, 40}, 0.5);
  const crane_part part = {sizeof part, CRANE_ON_TROLLEY, "lamp", &lamp};
  crane_config tower = tower_config();
  tower.parts = &part, tower.part_count = 1;
  assert_gap_to_point(tower, rest_round(20, 90, 8), (const double[]){-3, 21, 41.2}, 1, 0.7);
}

static void parts_keep_their_places_on_rails_far_from_the_origin(void **state) {
  const crane_obstacle leg = sphere_at((const double[]){2, 499, 3}, 0.3);
  const crane_obstacle post = sphere_at((const double[]){1020, 505, 4}, 0.3);
  const crane_part parts[] = {{sizeof *parts, CRANE_ON_BRIDGE, "leg", &leg},
                              {sizeof *parts, CRANE_ON_BASE, "post", &post}};
  crane_config config = legged_gantry_config();
  config.bridge_range[0] = 1000, config.bridge_range[1] = 1040;
  config.trolley_range[0] = 500, config.trolley_range[1] = 518;
  config.parts = parts, config.part_count = COUNT(parts);
  assert_gap_to_point(config, rest_at(1010, 505, 2), (const double[]){1012, 498.3, 3}, 1, 0.4);

  crane_planner *planner = create_crane(&config);
  const crane_check check = check_resting(planner, kLevels, &config, rest_at(1020.2, 505, 2));
  assert_int_equal(check.verdict, CRANE_VERDICT_ROPE_HIT);
  assert_int_equal(check.part, 2);
  assert_int_equal(check.obstacle, 0);
  crane_planner_destroy(planner);
}

static void the_yaw_is_anticlockwise_from_above_in_every_level(void **state) {
  const crane_state load = rest_round(20, 90, 8);
  crane_config tower = tower_config(), gantry = legged_gantry_config();
  tower.part_count = gantry.part_count = 0;
  tower.payload_yaw = gantry.payload_yaw = 30 * DEGREES;
  tower.payload_radius = gantry.payload_radius = 0;
  tower.payload_size[0] = gantry.payload_size[0] = 6;
  tower.payload_size[2] = gantry.payload_size[2] = 1;
  /* Each point is 1 m beyond the end of the long load. */
  assert_gap_to_point(tower, load, (const double[]){-2, 20 + 2 * sqrt(3), 8}, 0, 1);
  assert_gap_to_point(gantry, rest_at(10, 5, 2), (const double[]){10 + 2 * sqrt(3), 7, 2}, 0, 1);

  /* Another load hangs at the same heading. */
  crane_planner *planner = create_crane(&tower);
  add_obstacle(planner, sphere_at((const double[]){-2, 20 + 2 * sqrt(3), 8}, 0.1));
  assert_ok(crane_planner_set_payload(planner, 2000, (const double[]){9, 0.5, 1}, 0, &error));
  assert_int_equal(check_resting(planner, kLevels, &tower, load).verdict,
                   CRANE_VERDICT_PAYLOAD_HIT);
  crane_planner_destroy(planner);
}

static void a_part_that_is_nearest_to_the_load_is_no_obstacle(void **state) {
  const crane_config config = tower_config();
  crane_planner *planner = create_crane(&config);
  const crane_state from = rest_round(3.5, 0, 8), to = rest_round(12, 0, 8);
  const crane_result result =
      plan(planner, limited(request_for(&from, &to), kIterations, CRANE_REQUEST_FIRST_PLAN));
  assert_int_equal(result.nearest_part, kTowerMast);
  assert_int_equal(result.nearest_obstacle, 0);
  assert_near(result.least_gap, 3.5 - 1.3 - 1.2, 0.06);
  crane_planner_destroy(planner);
}

static void a_check_names_the_part_and_what_it_hits(void **state) {
  const crane_config config = tower_config();
  crane_planner *planner = create_crane(&config);
  const crane_state from = rest_round(20, 0, 8), to = rest_round(20, 90, 8);
  plan(planner, limited(request_for(&from, &to), kIterations, CRANE_REQUEST_FIRST_PLAN));
  const crane_obstacle_id id =
      add_obstacle(planner, sphere_at(rest_round(50, 45, 46).position, 1.1));
  const crane_check check = check_from(planner, 0);
  assert_int_equal(check.verdict, CRANE_VERDICT_PART_HIT);
  assert_int_equal(check.part, kTowerJib);
  assert_int_equal(check.obstacle, id);
  assert_near(sample_at(planner, check.time).drive_position[CRANE_SLEW],
              45 * DEGREES - asin((1.1 + 0.9 + 0.5) / 50), 0.01);
  crane_planner_destroy(planner);
}

static void a_part_that_cannot_pass_is_the_cause(void **state) {
  const crane_config config = pillar_jib_config();
  crane_planner *planner = create_crane(&config);
  const crane_obstacle_id duct = add_obstacle(planner, box_at(4.5, 0, 4.4, 1, 0.5, 0.5));
  const crane_state from = rest_round(2, -60, 1), to = rest_round(2, 60, 1);
  const crane_request request = limited(request_for(&from, &to), 3000, 0);
  crane_result result = {.struct_size = sizeof result};
  assert_refused(crane_planner_plan(planner, &request, &result, &error), CRANE_NO_PLAN, "\"arm\"");
  assert_int_equal(result.cause, CRANE_CAUSE_PART);
  assert_int_equal(result.blocking_part, kPillarArm);
  assert_int_equal(result.blocking_obstacle, duct);
  crane_planner_destroy(planner);
}

static void an_edit_that_blocks_a_part_names_it(void **state) {
  const crane_config config = tower_config();
  crane_planner *planner = create_crane(&config);
  const crane_state from = rest_round(20, 0, 8), to = rest_round(20, 90, 8);
  const crane_request request = limited(request_for(&from, &to), 3000, CRANE_REQUEST_SURVIVE_EDITS);
  crane_result result = {.struct_size = sizeof result};
  assert_ok(crane_planner_begin(planner, &request, &error));
  assert_status(crane_planner_step(planner, 0, 1, NULL, &error), CRANE_IN_PROGRESS);
  const crane_obstacle_id id = add_obstacle(planner, sphere_at(rest_round(50, 90, 46).position, 1));
  assert_refused(crane_planner_finish(planner, &result, &error), CRANE_NO_PLAN, "\"jib\"");
  assert_int_equal(result.cause, CRANE_CAUSE_EDIT);
  assert_int_equal(result.blocking_part, kTowerJib);
  assert_int_equal(result.blocking_obstacle, id);
  crane_planner_destroy(planner);
}

/* A stop has brought the jib within 0.3 m of a lamp, and the next move leaves from there. */
static void a_parts_exemption_holds_for_the_same_steel_alone(void **state) {
  crane_config config = tower_config();
  crane_planner *planner = create_crane(&config);
  const crane_state from = rest_round(20, 70, 8), to = rest_round(20, 90, 8);
  const crane_obstacle lamp = sphere_at(rest_round(50, 90, 47.6).position, 0.4);
  const uint32_t flags = CRANE_REQUEST_FIRST_PLAN | CRANE_REQUEST_ESCAPE;
  const double end = plan(planner, limited(request_for(&from, &to), kIterations, flags)).duration;
  add_obstacle(planner, lamp);
  replan(planner, limited(take_over_at(end - 3, NULL), 50, flags | CRANE_REQUEST_STOP));
  replan(planner, limited(take_over_at(INFINITY, &from), kIterations, flags));
  crane_trajectory *trajectory = published(planner);
  for (config.part_count = 3; config.part_count >= 2; --config.part_count) {
    crane_planner *other = create_crane(&config);
    add_obstacle(other, lamp);
    crane_check check = {.struct_size = sizeof check};
    assert_ok(crane_planner_check(other, trajectory, 0, &check, &error));
    assert_int_equal(check.verdict,
                     config.part_count == 3 ? CRANE_VERDICT_CLEAR : CRANE_VERDICT_PART_HIT);
    crane_planner_destroy(other);
  }
  crane_trajectory_release(trajectory);
  crane_planner_destroy(planner);
}

static void nothing_of_the_config_is_kept(void **state) {
  struct {
    double corners[12], chart[2];
    char name[8];
    crane_obstacle shape;
    crane_part part;
  } given = {{0, 0, 46, 60, 0, 46, 60, 1, 46, 60, 0, 47},
             {30, 3000},
             "Ger\xC3\xBCst",
             sphere_at(kZero, 0.5),
             {0}};
  given.shape.shape = CRANE_SHAPE_HULL, given.shape.vertices = given.corners,
  given.shape.vertex_count = 4;
  given.part = (crane_part){sizeof given.part, CRANE_ON_SLEW, given.name, &given.shape};
  crane_config config = tower_config();
  config.parts = &given.part, config.part_count = 1;
  config.load_chart = given.chart, config.load_chart_rows = 1;
  crane_planner *planner = create_crane(&config);
  memset(&given, 0xA5, sizeof given);

  /* A new load builds the machine anew. */
  assert_invalid(crane_planner_set_payload(planner, 3001, NULL, 1, &error), "3000 kg");
  assert_ok(crane_planner_set_payload(planner, 2000, NULL, 1, &error));
  add_obstacle(planner, sphere_at(rest_round(50, 90, 46).position, 1));
  const crane_state from = rest_round(20, 0, 8), to = rest_round(20, 90, 8);
  const crane_request request = request_for(&from, &to);
  assert_refused(crane_planner_plan(planner, &request, NULL, &error), CRANE_INVALID_TARGET,
                 "Ger\xC3\xBCst");

  /* A short buffer cuts the message before a character, not within it. */
  const size_t before = (size_t)(strchr(error.message, '\xC3') - error.message);
  crane_error brief = {.struct_size = (uint32_t)(offsetof(crane_error, message) + before + 2)};
  assert_int_equal(crane_planner_plan(planner, &request, NULL, &brief), CRANE_INVALID_TARGET);
  assert_int_equal(strlen(brief.message), before);
  crane_planner_destroy(planner);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(parts_are_in_their_members_frames_in_every_level),
      cmocka_unit_test(parts_keep_their_places_on_rails_far_from_the_origin),
      cmocka_unit_test(the_yaw_is_anticlockwise_from_above_in_every_level),
      cmocka_unit_test(a_part_that_is_nearest_to_the_load_is_no_obstacle),
      cmocka_unit_test(a_check_names_the_part_and_what_it_hits),
      cmocka_unit_test(a_part_that_cannot_pass_is_the_cause),
      cmocka_unit_test(an_edit_that_blocks_a_part_names_it),
      cmocka_unit_test(a_parts_exemption_holds_for_the_same_steel_alone),
      cmocka_unit_test(nothing_of_the_config_is_kept),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
