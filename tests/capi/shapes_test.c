/* Capsules, planes, hulls, meshes, height fields and voxels, as a host gives them. */
#include "flight.h"
#include "levels.h"

enum { kShapeCount = 4 };

static const uint32_t kBoxTriangles[] = {0, 1, 3, 0, 3, 2, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                                         2, 3, 7, 2, 7, 6, 0, 2, 6, 0, 6, 4, 1, 3, 7, 1, 7, 5};

/* One box in each of the four shapes that take arrays. */
typedef struct Descriptions {
  double vertices[24];
  double heights[6];
  uint8_t voxels[12];
  crane_obstacle hull, mesh, field, grid;
} Descriptions;

static void describe(Descriptions *as, const crane_obstacle *box) {
  crane_obstacle placed;
  crane_obstacle_init(&placed, sizeof placed);
  memcpy(placed.center, box->center, sizeof placed.center);
  for (int i = 0; i < 24; ++i) as->vertices[i] = box->size[i % 3] * ((i / 3 >> i % 3) % 2 - 0.5);
  for (int i = 0; i < 6; ++i) as->heights[i] = box->size[2];
  for (int i = 0; i < 12; ++i) as->voxels[i] = i % 3 == 1;

  as->hull = as->field = as->grid = placed;
  as->hull.shape = CRANE_SHAPE_HULL, as->hull.vertices = as->vertices, as->hull.vertex_count = 8;
  as->mesh = as->hull;
  as->mesh.shape = CRANE_SHAPE_MESH;
  as->mesh.triangles = kBoxTriangles, as->mesh.triangle_count = 12;

  as->field.shape = CRANE_SHAPE_HEIGHT_FIELD, as->field.heights = as->heights;
  as->field.grid[0] = 3, as->field.grid[1] = 2;
  as->field.size[0] = box->size[0] / 2, as->field.size[1] = box->size[1];
  as->field.center[2] -= box->size[2] / 2;

  as->grid.shape = CRANE_SHAPE_VOXELS, as->grid.voxels = as->voxels;
  as->grid.grid[0] = 3, as->grid.grid[1] = as->grid.grid[2] = 2;
  for (int axis = 0; axis < 3; ++axis) as->grid.size[axis] = box->size[axis] / (axis > 0 ? 2 : 1);
}

static crane_obstacle *nth(Descriptions *as, int shape) {
  crane_obstacle *const all[kShapeCount] = {&as->hull, &as->mesh, &as->field, &as->grid};
  return all[shape];
}

static void plans_clear_walls_of_every_shape_whose_arrays_are_gone(void **state) {
  for (int shape = 0; shape < kShapeCount; ++shape) {
    for (int wall = 0; wall < kWallCount; ++wall) {
      Descriptions as;
      describe(&as, &kWalls[wall]);
      assert_ok(crane_planner_update_obstacle(*state, wall + 1, nth(&as, shape), &error));
      memset(&as, 0xff, sizeof as);
    }
    assert_flies(*state, plan(*state, request_for(&kStart, &kTarget)), &kStart, &kTarget);
  }
}

static void every_shape_is_hit_when_the_box_is_and_moves_away(void **state) {
  crane_obstacle box = kWalls[0];
  memcpy(box.center, kTarget.position, sizeof box.center);
  box.size[0] = 0.1, box.size[1] = 0.2, box.size[2] = 0.15, box.radius = 0.01;
  const crane_obstacle_id id = add_obstacle(*state, box);
  const double time = check_from(*state, 0).time;
  const double aside[3] = {9, 9, 0};
  for (int shape = 0; shape < kShapeCount; ++shape) {
    Descriptions as;
    describe(&as, &box);
    nth(&as, shape)->radius = box.radius;
    assert_ok(crane_planner_update_obstacle(*state, id, nth(&as, shape), &error));
    assert_ok(crane_planner_move_obstacle(*state, id, aside, NULL, &error));
    assert_int_equal(check_from(*state, 0).verdict, CRANE_VERDICT_CLEAR);
    assert_ok(
        crane_planner_move_obstacle(*state, id, nth(&as, shape)->center, box.rotation, &error));
    assert_int_equal(check_from(*state, 0).obstacle, id);
    assert_near(check_from(*state, 0).time, time, 1e-5);
  }
}

static void obstacles_that_share_arrays_keep_their_own_place_and_size(void **state) {
  Descriptions as;
  describe(&as, &kWalls[0]);
  crane_obstacle batch[] = {as.grid, as.grid, as.grid};
  batch[0].center[1] = batch[2].center[1] = 20;
  assert_ok(crane_planner_add_obstacles(*state, batch, 3, sizeof *batch, NULL, &error));
  assert_int_equal(check_from(*state, 0).verdict, CRANE_VERDICT_CLEAR);
  batch[2].size[1] = 30, batch[2].size[2] = 5;
  assert_ok(crane_planner_add_obstacles(*state, batch, 3, sizeof *batch, NULL, &error));
  assert_int_equal(check_from(*state, 0).obstacle, kWallCount + 6);
}

/* When a plan through an empty level first hits the obstacle, placed at its target. */
static double time_of_hit(const Level *level, crane_obstacle obstacle) {
  const crane_config config = config_in(level);
  const crane_state start = state_in(level, &kStart), target = state_in(level, &kTarget);
  crane_planner *planner = NULL;
  assert_ok(crane_planner_create(&config, &planner, &error));
  plan(planner, request_for(&start, &target));
  memcpy(obstacle.center, target.position, sizeof obstacle.center);
  add_obstacle(planner, obstacle);
  const double time = check_from(planner, 0).time;
  crane_planner_destroy(planner);
  return time;
}

static void grids_and_vertices_follow_the_levels_axes_and_unit(void **state) {
  for (int i = 0; i < kLevelCount; ++i) {
    const Level *level = &kLevels[i];
    const int up = level->up_axis == CRANE_UP_Y ? 1 : 2, depth = 3 - up;
    const double step = 0.02 * level->units_per_meter;
    crane_obstacle grid = sphere_at(kZero, 0), hull = grid;
    for (int axis = 0; axis < 3; ++axis) grid.size[axis] = step * (1 + axis / 4.0);

    /* Voxel (1, 0, 3) of 2 by 3 by 4. */
    uint8_t voxels[24] = {[19] = 1};
    const double first[3] = {0, -1.5, 1};
    double vertices[24];
    for (int k = 0; k < 24; ++k)
      vertices[k] = (first[k % 3] + (k / 3 >> k % 3) % 2) * grid.size[k % 3];
    grid.shape = CRANE_SHAPE_VOXELS, grid.voxels = voxels;
    grid.grid[0] = 2, grid.grid[1] = 3, grid.grid[2] = 4;
    hull.shape = CRANE_SHAPE_HULL, hull.vertices = vertices, hull.vertex_count = 8;
    assert_near(time_of_hit(level, grid), time_of_hit(level, hull), 1e-5);

    /* A pyramid over one cell, with its peak at the last height. */
    const double heights[4] = {0, 0, 0, 9 * step};
    grid.shape = CRANE_SHAPE_HEIGHT_FIELD, grid.heights = heights;
    grid.grid[depth] = 2, grid.grid[up] = 0;
    for (int k = 0; k < 8; ++k) {
      vertices[3 * k] = (k % 2 - 0.5) * grid.size[0];
      vertices[3 * k + depth] = (k / 2 % 2 - 0.5) * grid.size[depth];
      vertices[3 * k + up] = k == 7 ? heights[3] : 0;
    }
    assert_near(time_of_hit(level, grid), time_of_hit(level, hull), 1e-5);
  }
}

static crane_status plan_status(crane_planner *planner) {
  const crane_request request = request_for(&kStart, &kTarget);
  return crane_planner_plan(planner, &request, NULL, &error);
}

/* Each is placed a millimetre short of the payload at the target, then a millimetre into it. */
static void capsules_and_planes_reach_as_far_as_they_say(void **state) {
  const double payload = lab_config().payload_radius;
  const double onto_minus_x[4] = {0, -sqrt(0.5), 0, sqrt(0.5)};
  for (uint32_t shape = CRANE_SHAPE_CAPSULE; shape <= CRANE_SHAPE_PLANE; ++shape) {
    crane_obstacle obstacle = sphere_at(kTarget.position, 0.1);
    obstacle.shape = shape, obstacle.height = 0.6;
    obstacle.center[0] += payload + 0.101 + (shape == CRANE_SHAPE_CAPSULE ? 0.3 : 0);
    memcpy(obstacle.rotation, onto_minus_x, sizeof onto_minus_x);
    const crane_obstacle_id id = add_obstacle(*state, obstacle);
    assert_int_not_equal(plan_status(*state), CRANE_INVALID_TARGET);
    obstacle.center[0] -= 0.002;
    assert_ok(crane_planner_move_obstacle(*state, id, obstacle.center, NULL, &error));
    assert_int_equal(plan_status(*state), CRANE_INVALID_TARGET);
    assert_ok(crane_planner_remove_obstacle(*state, id, &error));
  }
}

#define assert_spoilt(member, change, word) \
  (describe(&as, &kWalls[0]), change,       \
   assert_invalid(                          \
       crane_planner_add_obstacles(*state, &as.member, 1, sizeof as.member, NULL, &error), word))

static void bad_arrays_are_refused_by_name(void **state) {
  Descriptions as;
  assert_spoilt(hull, as.hull.vertices = NULL, "obstacles[0].vertices is NULL");
  assert_spoilt(hull, as.hull.vertex_count = 0, "vertex_count is 0");
  assert_spoilt(hull, as.hull.vertex_count = CRANE_MAX_HULL_VERTICES + 1, "65536");
  assert_spoilt(hull, as.hull.reserved = 1, "reserved");
  assert_spoilt(mesh, as.vertices[7] = NAN, "vertices[7] is nan");
  assert_spoilt(mesh, as.mesh.triangles = NULL, "triangles is NULL");
  assert_spoilt(mesh, as.mesh.vertex_count = 7, "triangles[8] is 7");
  assert_spoilt(mesh, as.mesh.triangle_count = UINT32_MAX, "triangle_count");
  assert_spoilt(field, as.heights[5] = INFINITY, "heights[5] is inf");
  assert_spoilt(field, as.field.heights = NULL, "heights is NULL");
  assert_spoilt(field, as.field.grid[1] = 1, "grid[1] is 1");
  assert_spoilt(field, as.field.size[0] = 0, "size[0] is 0");
  assert_spoilt(grid, as.grid.voxels = NULL, "voxels is NULL");
  assert_spoilt(grid, as.grid.size[2] = 1e-9, "longest side");
  assert_spoilt(grid, as.grid.grid[0] = as.grid.grid[1] = as.grid.grid[2] = 1U << 22U, "limit");
  assert_invalid(
      crane_planner_add_obstacles(*state, kWalls, UINT32_MAX, sizeof *kWalls, NULL, &error),
      "count");
  assert_int_equal(add_obstacle(*state, kWalls[0]), kWallCount + 1);
}

static void a_refused_move_changes_nothing(void **state) {
  const double no_turn[4] = {0, 0, 0, 0};
  const double nowhere[3] = {0, NAN, 0};
  assert_invalid(crane_planner_move_obstacle(NULL, 0, kZero, NULL, &error), "planner");
  assert_invalid(crane_planner_move_obstacle(*state, 1, NULL, NULL, &error), "center");
  assert_invalid(crane_planner_move_obstacle(*state, 1, nowhere, NULL, &error), "center[1]");
  assert_invalid(crane_planner_move_obstacle(*state, 1, kTarget.position, no_turn, &error),
                 "rotation");
  assert_refused(crane_planner_move_obstacle(*state, 7, kZero, NULL, &error),
                 CRANE_UNKNOWN_OBSTACLE, "7");
  assert_int_equal(check_from(*state, 0).verdict, CRANE_VERDICT_CLEAR);
}

static void a_grid_without_solid_voxels_is_no_obstacle_until_it_is_filled(void **state) {
  Descriptions as;
  describe(&as, &kWalls[0]);
  memcpy(as.grid.center, kTarget.position, sizeof as.grid.center);
  memset(as.voxels, 0, sizeof as.voxels);
  const crane_obstacle_id id = add_obstacle(*state, as.grid);
  assert_int_equal(check_from(*state, 0).verdict, CRANE_VERDICT_CLEAR);
  memset(as.voxels, 1, sizeof as.voxels);
  assert_ok(crane_planner_update_obstacle(*state, id, &as.grid, &error));
  assert_int_equal(check_from(*state, 0).obstacle, id);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      lab_test(plans_clear_walls_of_every_shape_whose_arrays_are_gone),
      planned_lab_test(every_shape_is_hit_when_the_box_is_and_moves_away),
      planned_lab_test(obstacles_that_share_arrays_keep_their_own_place_and_size),
      cmocka_unit_test(grids_and_vertices_follow_the_levels_axes_and_unit),
      lab_test(capsules_and_planes_reach_as_far_as_they_say),
      lab_test(bad_arrays_are_refused_by_name),
      planned_lab_test(a_refused_move_changes_nothing),
      planned_lab_test(a_grid_without_solid_voxels_is_no_obstacle_until_it_is_filled),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
