/* Starts and targets as a physics engine leaves them, and obstacles without thickness. */
#include "flight.h"

static const double kTolerance = 2e-3;

static crane_planner *forgiving_lab(void) {
  crane_config config = lab_config();
  config.position_tolerance = kTolerance;
  return create_lab(&config);
}

static crane_obstacle block_under(const crane_state *load, const double size[3]) {
  crane_obstacle block = {sizeof block, CRANE_SHAPE_BOX, .rotation = {0, 0, 0, 1}};
  memcpy(block.center, load->position, sizeof block.center);
  memcpy(block.size, size, sizeof block.size);
  block.center[2] -= lab_config().payload_radius + size[2] / 2;
  return block;
}

static void a_sunken_trembling_load_is_lifted_from_the_surface(void **state) {
  const double size[3] = {0.2, 0.2, 0.1};
  const crane_obstacle block = block_under(&kTarget, size);
  crane_state start = kTarget;
  start.position[2] -= 0.7 * kTolerance;
  start.velocity[2] = -1e-3, start.acceleration[0] = 5e-3;
  const crane_request request = request_for(&start, &kStart);
  add_obstacle(*state, block);
  assert_refused(crane_planner_plan(*state, &request, NULL, &error), CRANE_INVALID_START, "inside");

  crane_planner *planner = forgiving_lab();
  add_obstacle(planner, block);
  assert_flies(planner, plan(planner, request), &kTarget, &kStart);
  assert_at_most(-least_gap(planner, lab_config().payload_radius, &block), 1e-7);

  start.position[2] = kTarget.position[2] - 1.1 * kTolerance;
  assert_refused(crane_planner_plan(planner, &request, NULL, &error), CRANE_INVALID_START,
                 "inside");
  crane_planner_destroy(planner);
}

static void a_load_on_its_plan_is_lifted_from_a_surface_that_has_risen(void **state) {
  const double size[3] = {0.2, 0.2, 0.1};
  crane_obstacle block = block_under(&kTarget, size);
  crane_planner *planner = forgiving_lab();
  const crane_obstacle_id id = add_obstacle(planner, block);
  plan(planner, request_for(&kStart, &kTarget));
  block.center[2] += kTolerance / 2;
  assert_ok(crane_planner_move_obstacle(planner, id, block.center, NULL, &error));
  replan(planner, request_for(&kTarget, &kStart));
  assert_near(sample_at(planner, 0).position[2] - kTarget.position[2], kTolerance / 2, 1e-6);
  crane_planner_destroy(planner);
}

static void a_load_sunk_into_a_slope_leaves_along_its_normal(void **state) {
  const double wedge[] = {-1, -1, -0.5, 1, -1, 0.5, 1, 1, 0.5, -1, 1, -0.5, 0, 0, -1};
  const uint32_t faces[] = {0, 1, 2, 0, 2, 3};
  const double normal[3] = {-1 / sqrt(5), 0, 2 / sqrt(5)};
  double small[COUNT(wedge)];
  for (size_t i = 0; i < COUNT(wedge); ++i) small[i] = 0.1 * wedge[i];
  crane_obstacle slope = {sizeof slope,       .rotation = {0, 0, 0, 1}, .vertices = small,
                          .triangles = faces, .vertex_count = 5,        .triangle_count = 2};
  crane_state target = kTarget;
  for (int axis = 0; axis < 3; ++axis) {
    slope.center[axis] = kTarget.position[axis] - lab_config().payload_radius * normal[axis];
    target.position[axis] -= 0.9 * kTolerance * normal[axis];
  }
  for (slope.shape = CRANE_SHAPE_HULL; slope.shape <= CRANE_SHAPE_MESH; ++slope.shape) {
    crane_planner *planner = forgiving_lab();
    add_obstacle(planner, slope);
    plan(planner, request_for(&kStart, &target));
    assert_vectors_near(sample_at(planner, INFINITY).position, kTarget.position, 0.05 * kTolerance);
    assert_int_equal(check_from(planner, 0).verdict, CRANE_VERDICT_CLEAR);
    crane_planner_destroy(planner);
  }
}

static void an_end_just_out_of_reach_moves_to_the_end_of_travel(void **state) {
  const crane_config config = lab_config();
  const crane_state corner = rest_at(config.bridge_range[1], config.trolley_range[1],
                                     config.rail_height - config.hoist_range[0]);
  crane_state beyond = corner;
  for (int axis = 0; axis < 3; ++axis) beyond.position[axis] += 0.5 * kTolerance;
  const crane_request request = request_for(&kStart, &beyond);
  assert_refused(crane_planner_plan(*state, &request, NULL, &error), CRANE_INVALID_TARGET, "reach");
  crane_planner *planner = forgiving_lab();
  assert_flies(planner, plan(planner, request), &kStart, &corner);
  crane_planner_destroy(planner);
}

static void a_valid_end_stays_as_it_is(void **state) {
  crane_planner *planner = forgiving_lab();
  crane_state start = kStart;
  start.velocity[0] = 0.05;
  assert_flies(planner, plan(planner, request_for(&start, &kTarget)), &start, &kTarget);
  crane_planner_destroy(planner);
}

/* A point load without a clearance only touches a sheet that it passes through. */
static void nothing_passes_through_a_sheet(void **state) {
  crane_config config = lab_config();
  config.payload_radius = config.clearance = 0;
  const crane_state from = rest_at(0.2, 0.1, 0.5), to = rest_at(0.21, 0.1, 0.5);
  const double corners[] = {0, -9, -9, 0, 9, -9, 0, 9, 9, 0, -9, 9};
  crane_obstacle sheet = {sizeof sheet,      .center = {0.2037, 0, 0}, .rotation = {0, 0, 0, 1},
                          .size = {0, 9, 9}, .vertices = corners,      .vertex_count = 4};
  const uint32_t shapes[] = {CRANE_SHAPE_BOX, CRANE_SHAPE_HULL};
  for (size_t i = 0; i < COUNT(shapes); ++i) {
    crane_planner *planner = create_lab(&config);
    const crane_request request = request_for(&from, &to);
    plan(planner, request);
    sheet.shape = shapes[i];
    add_obstacle(planner, sheet);
    assert_int_equal(check_from(planner, 0).verdict, CRANE_VERDICT_ROPE_HIT);
    assert_status(crane_planner_plan(planner, &request, NULL, &error), CRANE_NO_PLAN);
    crane_planner_destroy(planner);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      lab_test(a_sunken_trembling_load_is_lifted_from_the_surface),
      cmocka_unit_test(a_load_on_its_plan_is_lifted_from_a_surface_that_has_risen),
      cmocka_unit_test(a_load_sunk_into_a_slope_leaves_along_its_normal),
      lab_test(an_end_just_out_of_reach_moves_to_the_end_of_travel),
      cmocka_unit_test(a_valid_end_stays_as_it_is),
      cmocka_unit_test(nothing_passes_through_a_sheet),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
