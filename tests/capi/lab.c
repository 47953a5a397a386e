#include "lab.h"

const crane_state kStart = {sizeof kStart, .position = {0.19, 0.065, 0.7}};
const crane_state kTarget = {sizeof kTarget, .position = {2.5, 1, 0.2}};
const crane_state kOtherTarget = {sizeof kOtherTarget, .position = {2.3, 0.3, 0.45}};
const crane_obstacle kWalls[kWallCount] = {
    {sizeof(crane_obstacle), CRANE_SHAPE_BOX, .center = {1.675, 0.475, 0.375},
     .rotation = {0, 0, 0, 1}, .size = {0.35, 0.75, 0.75}},
    {sizeof(crane_obstacle), CRANE_SHAPE_BOX, .center = {0.925, 0.875, 0.375},
     .rotation = {0, 0, 0, 1}, .size = {0.35, 0.75, 0.75}}};
const double kZero[3] = {0, 0, 0};

crane_config lab_config(void) {
  crane_config c;
  crane_config_init(&c, sizeof c);
  c.rail_height = 1.1, c.max_sway = 0.035, c.clearance = 0.01;
  c.payload_mass = 2.16, c.payload_radius = 0.04;
  c.bridge_mass = 8.8, c.bridge_range[0] = 0, c.bridge_range[1] = 2.7;
  c.bridge_max_speed = 0.5, c.bridge_max_force = 3.2;
  c.trolley_mass = 3.9, c.trolley_range[0] = 0, c.trolley_range[1] = 1.3;
  c.trolley_max_speed = 0.4, c.trolley_max_force = 3.2;
  c.hoist_mass = 24, c.hoist_range[0] = 0.35, c.hoist_range[1] = 1;
  c.hoist_max_speed = 0.2, c.hoist_min_force = 5, c.hoist_max_force = 35;
  return c;
}

crane_state rest_at(double x, double y, double z) {
  return (crane_state){sizeof(crane_state), .position = {x, y, z}};
}

crane_obstacle sphere_at(const double center[3], double radius) {
  crane_obstacle sphere;
  crane_obstacle_init(&sphere, sizeof sphere);
  sphere.shape = CRANE_SHAPE_SPHERE;
  sphere.radius = radius;
  memcpy(sphere.center, center, sizeof sphere.center);
  return sphere;
}

crane_request request_for(const crane_state *start, const crane_state *target) {
  crane_request request;
  crane_request_init(&request, sizeof request);
  request.start = start;
  request.target = target;
  request.iteration_limit = kIterations;
  return request;
}

crane_request take_over_at(double time, const crane_state *target) {
  crane_request request = request_for(NULL, target);
  request.flags = CRANE_REQUEST_TAKEOVER;
  request.takeover_time = time;
  return request;
}

crane_planner *create_lab(const crane_config *config) {
  crane_planner *planner = NULL;
  assert_ok(crane_planner_create(config, &planner, &error));
  assert_ok(crane_planner_add_obstacles(planner, kWalls, kWallCount, sizeof *kWalls, NULL, &error));
  return planner;
}

crane_obstacle_id add_obstacle(crane_planner *planner, crane_obstacle obstacle) {
  crane_obstacle_id id = UINT64_MAX;
  assert_ok(crane_planner_add_obstacles(planner, &obstacle, 1, sizeof obstacle, &id, &error));
  return id;
}

crane_result plan(crane_planner *planner, crane_request request) {
  crane_result result = {.struct_size = sizeof result};
  assert_ok(crane_planner_plan(planner, &request, &result, &error));
  return result;
}

crane_result replan(crane_planner *planner, crane_request request) {
  crane_result result = {.struct_size = sizeof result};
  assert_ok(crane_planner_replan(planner, &request, &result, &error));
  return result;
}

crane_sample sample_at(const crane_planner *planner, double time) {
  crane_sample sample = {.struct_size = sizeof sample};
  assert_ok(crane_planner_sample(planner, time, &sample, &error));
  return sample;
}

crane_sample snapshot_at(const crane_trajectory *trajectory, double time) {
  crane_sample sample = {.struct_size = sizeof sample};
  assert_ok(crane_trajectory_sample(trajectory, time, &sample, &error));
  return sample;
}

crane_trajectory *published(const crane_planner *planner) {
  crane_trajectory *trajectory = NULL;
  assert_ok(crane_planner_trajectory(planner, &trajectory, &error));
  return trajectory;
}

crane_check check_from(crane_planner *planner, double time) {
  crane_check check = {.struct_size = sizeof check};
  assert_ok(crane_planner_check(planner, NULL, time, &check, &error));
  return check;
}

uint64_t fingerprint(const crane_trajectory *trajectory) {
  uint32_t count = 0;
  assert_ok(crane_trajectory_pieces(trajectory, NULL, 0, sizeof(crane_piece), &count, &error));
  crane_piece *pieces = test_calloc(count, sizeof *pieces);
  assert_ok(crane_trajectory_pieces(trajectory, pieces, count, sizeof *pieces, &count, &error));
  uint64_t hash = 0xcbf29ce484222325U; /* FNV-1a */
  for (size_t i = 0; i < count * sizeof *pieces; ++i) {
    hash = (hash ^ ((const unsigned char *)pieces)[i]) * 0x100000001b3U;
  }
  test_free(pieces);
  return hash;
}

uint64_t published_fingerprint(const crane_planner *planner) {
  crane_trajectory *trajectory = published(planner);
  const uint64_t hash = fingerprint(trajectory);
  crane_trajectory_release(trajectory);
  return hash;
}

int set_up_lab(void **state) {
  const crane_config config = lab_config();
  *state = create_lab(&config);
  return 0;
}

int set_up_planned_lab(void **state) {
  set_up_lab(state);
  plan(*state, request_for(&kStart, &kTarget));
  return 0;
}

int tear_down_lab(void **state) {
  crane_planner_destroy(*state);
  return 0;
}
