/* Obstacles and payloads that change, and crane_planner_check. */
#include "flight.h"

static const double kFarAway[3] = {9, 9, 0};

/* When the published plan first comes within the clearance, by brute force. */
static double first_contact(const crane_planner *planner, const crane_obstacle *obstacle) {
  const crane_config config = lab_config();
  for (int milliseconds = 0; milliseconds < 60000; ++milliseconds) {
    const crane_sample sample = sample_at(planner, milliseconds * 1e-3);
    if (gap_at(&sample, config.payload_radius, obstacle) < config.clearance) {
      return milliseconds * 1e-3;
    }
  }
  return INFINITY;
}

static void assert_first_hit(crane_planner *planner, crane_obstacle obstacle, uint32_t verdict) {
  const crane_obstacle_id id = add_obstacle(planner, obstacle);
  const crane_check check = check_from(planner, 0);
  const double contact = first_contact(planner, &obstacle);
  assert_int_equal(check.verdict, verdict);
  assert_int_equal(check.obstacle, id);
  assert_at_most(check.time, contact);
  assert_near(check.time, contact, 0.05);
  assert_int_equal(check_from(planner, contact + 3).verdict, CRANE_VERDICT_CLEAR);
}

static void ids_count_up_and_are_never_reused(void **state) {
  crane_obstacle_id ids[kWallCount];
  assert_ok(crane_planner_remove_obstacle(*state, 1, &error));
  assert_ok(crane_planner_add_obstacles(*state, kWalls, kWallCount, sizeof *kWalls, ids, &error));
  assert_int_equal(ids[0], 3);
  assert_int_equal(ids[1], 4);

  const crane_obstacle_id stale[] = {0, 1, 5, UINT64_MAX};
  for (size_t i = 0; i < COUNT(stale); ++i) {
    assert_refused(crane_planner_remove_obstacle(*state, stale[i], &error), CRANE_UNKNOWN_OBSTACLE,
                   "obstacle");
    assert_refused(crane_planner_update_obstacle(*state, stale[i], kWalls, &error),
                   CRANE_UNKNOWN_OBSTACLE, "obstacle");
  }
}

static void obstacles_are_read_at_their_stride(void **state) {
  const struct {
    crane_obstacle known;
    double added;
  } batch[] = {{sphere_at(kFarAway, 0.1), 0}, {sphere_at(kTarget.position, 0.1), 0}};
  assert_ok(crane_planner_add_obstacles(*state, &batch[0].known, 2, sizeof *batch, NULL, &error));
  assert_int_equal(check_from(*state, 0).obstacle, kWallCount + 2);
}

static void a_check_finds_when_the_payload_first_hits(void **state) {
  const crane_check clear = check_from(*state, 0);
  assert_int_equal(clear.verdict, CRANE_VERDICT_CLEAR);
  assert_true(clear.time == INFINITY);
  assert_first_hit(*state, sphere_at(sample_at(*state, 3).position, 0.02),
                   CRANE_VERDICT_PAYLOAD_HIT);
}

static void a_failed_check_is_not_clear(void **state) {
  crane_check check = check_from(*state, 0);
  assert_invalid(crane_planner_check(*state, NULL, NAN, &check, &error), "from");
  assert_int_equal(check.verdict, CRANE_VERDICT_UNCHECKED);
}

static void a_check_finds_when_the_rope_first_hits(void **state) {
  const crane_sample sample = sample_at(*state, 3);
  const double under_rail[3] = {sample.drive_position[0], sample.drive_position[1], 1.05};
  assert_first_hit(*state, sphere_at(under_rail, 0.05), CRANE_VERDICT_ROPE_HIT);
}

static void a_replan_avoids_an_obstacle_that_was_added_or_moved(void **state) {
  const crane_config config = lab_config();
  const crane_obstacle_id id = add_obstacle(*state, sphere_at(kFarAway, 0.03));
  const double times[] = {2, 5.5};
  for (size_t i = 0; i < COUNT(times); ++i) {
    const uint64_t before = published_fingerprint(*state);
    const crane_obstacle sphere = sphere_at(sample_at(*state, times[i]).position, 0.03);
    assert_ok(crane_planner_update_obstacle(*state, id, &sphere, &error));
    assert_int_equal(published_fingerprint(*state), before);
    assert_int_equal(check_from(*state, 0).obstacle, id);

    assert_flies(*state, replan(*state, request_for(NULL, NULL)), &kStart, &kTarget);
    assert_at_most(config.clearance - least_gap(*state, config.payload_radius, &sphere), 1e-7);
    assert_int_equal(check_from(*state, 0).verdict, CRANE_VERDICT_CLEAR);
  }
}

static void removing_obstacles_opens_a_quicker_way(void **state) {
  const double around = plan(*state, request_for(&kStart, &kTarget)).cost;
  for (int id = 1; id <= kWallCount; ++id) {
    assert_ok(crane_planner_remove_obstacle(*state, id, &error));
  }
  assert_true(replan(*state, request_for(NULL, NULL)).cost < around);
  for (int wall = 0; wall < kWallCount; ++wall) add_obstacle(*state, kWalls[wall]);
  assert_int_equal(check_from(*state, 0).verdict, CRANE_VERDICT_PAYLOAD_HIT);
}

/* A pole beside the target is clear upright, and in the way once it is laid along y. */
static void cylinders_and_boxes_turn_with_their_quaternion(void **state) {
  const uint32_t shapes[] = {CRANE_SHAPE_CYLINDER, CRANE_SHAPE_BOX};
  for (size_t i = 0; i < COUNT(shapes); ++i) {
    crane_obstacle pole = {sizeof pole, shapes[i], {2.5, 1.6, 0.2}, {0, 0, 0, 1}, .radius = 0.02};
    *(shapes[i] == CRANE_SHAPE_BOX ? &pole.size[2] : &pole.height) = 1.4;
    const crane_obstacle_id id = add_obstacle(*state, pole);
    assert_int_equal(check_from(*state, 0).verdict, CRANE_VERDICT_CLEAR);
    pole.rotation[0] = pole.rotation[3] = sqrt(0.5);
    assert_ok(crane_planner_update_obstacle(*state, id, &pole, &error));
    assert_int_equal(check_from(*state, 0).obstacle, id);
    assert_ok(crane_planner_remove_obstacle(*state, id, &error));
  }
}

static void a_stored_trajectory_is_checked_against_this_crane(void **state) {
  crane_config slow = lab_config();
  slow.bridge_max_speed = 0.1;
  crane_planner *other = create_lab(&slow);
  crane_trajectory *trajectory = published(*state);
  crane_check check = {.struct_size = sizeof check};
  assert_ok(crane_planner_check(other, trajectory, 0, &check, &error));
  assert_int_equal(check.verdict, CRANE_VERDICT_LIMIT);
  assert_near(snapshot_at(trajectory, check.time).drive_speed[CRANE_BRIDGE], 0.1, 0.01);
  crane_trajectory_release(trajectory);
  crane_planner_destroy(other);
}

static void a_new_payload_applies_to_later_requests(void **state) {
  crane_config config = lab_config();
  const double old_weight = config.payload_mass * config.gravity;
  config.payload_mass = 3, config.payload_radius = 0.1;
  assert_ok(crane_planner_set_payload(*state, 3, NULL, 0.1, &error));
  assert_near(sample_at(*state, 0).tension, old_weight, 1e-6);
  assert_int_not_equal(check_from(*state, 0).verdict, CRANE_VERDICT_CLEAR);

  assert_flyable(*state, &config, replan(*state, request_for(NULL, NULL)));
  assert_near(sample_at(*state, 0).tension, 3 * config.gravity, 1e-6);
}

/* The walls are no matter here: only the forces of the earlier plan no longer hold. */
static void a_heavier_payload_is_not_given_the_earlier_plan(void **state) {
  crane_config config = lab_config();
  config.payload_mass = 3.4;
  assert_ok(crane_planner_set_payload(*state, 3.4, NULL, config.payload_radius, &error));
  assert_int_equal(check_from(*state, 0).verdict, CRANE_VERDICT_LIMIT);
  crane_request request = request_for(NULL, NULL);
  request.flags = CRANE_REQUEST_FIRST_PLAN;
  assert_flyable(*state, &config, replan(*state, request));
}

static void a_box_payload_keeps_its_whole_size_clear(void **state) {
  const double size[3] = {0.2, 0.1, 0.06};
  assert_ok(crane_planner_set_payload(*state, 2, size, 0, &error));
  const double duration = replan(*state, request_for(NULL, NULL)).duration;
  for (int wall = 0; wall < kWallCount; ++wall) {
    /* A point clears the wall grown by the box exactly as the box clears the wall. */
    crane_obstacle grown = kWalls[wall];
    for (int axis = 0; axis < 3; ++axis) grown.size[axis] += size[axis];
    for (int i = 0; i <= 2000; ++i) {
      const crane_sample sample = sample_at(*state, duration * i / 2000);
      assert_at_most(lab_config().clearance - point_gap(sample.position, &grown), 1e-7);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      lab_test(ids_count_up_and_are_never_reused),
      planned_lab_test(obstacles_are_read_at_their_stride),
      planned_lab_test(a_check_finds_when_the_payload_first_hits),
      planned_lab_test(a_failed_check_is_not_clear),
      planned_lab_test(a_check_finds_when_the_rope_first_hits),
      planned_lab_test(a_replan_avoids_an_obstacle_that_was_added_or_moved),
      lab_test(removing_obstacles_opens_a_quicker_way),
      planned_lab_test(cylinders_and_boxes_turn_with_their_quaternion),
      planned_lab_test(a_stored_trajectory_is_checked_against_this_crane),
      planned_lab_test(a_new_payload_applies_to_later_requests),
      planned_lab_test(a_heavier_payload_is_not_given_the_earlier_plan),
      planned_lab_test(a_box_payload_keeps_its_whole_size_clear),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
