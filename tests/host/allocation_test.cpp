// Fails each allocation of each call in turn. The call must say so, change nothing that was
// published, leak nothing, and succeed when it is made again.
#include <climits>
#include <functional>

#include "failing_memory.hpp"
#include "lab_cranes.hpp"

namespace crane_host {
namespace {

using Call = std::function<crane_status(crane_planner *)>;

// Long enough for refinement to begin. Searching on only repeats the same allocations.
constexpr uint64_t kPolish = 6;

// Sanitized builds are too slow to try every allocation on each change.
long stride = 1;

const crane_state kNearby = rest_at(0.5, 0.2, 0.5);

crane_config small_config(uint32_t method = CRANE_METHOD_REFINED, uint32_t threads = 1) {
  crane_config config = lab_config();
  config.max_tree_bytes = 256 << 10;
  config.method = method;
  config.threads = threads;
  return config;
}

crane_request first_plan(crane_request request) {
  request.flags |= CRANE_REQUEST_FIRST_PLAN;
  return request;
}

void assert_sound(const std::string &fault) { assert_string_equal(fault.c_str(), ""); }

// Returns whether the call got as far as the allocation that fails.
bool fail_once(const crane_config &config, const Call &call, long granted) {
  crane::Planner planner = crane_lab::walled_planner(config);
  planner.plan(first_plan(request_for(&kStart, &kOtherTarget)));
  const uint64_t before = published_fingerprint(planner.get());

  // Memory may be short for a moment or for good.
  fail_allocations(granted, granted % 2 == 0 ? LONG_MAX : 1);
  const crane_status status = call(planner.get());
  const bool has_failed = stop_failing();
  if (has_failed && status == CRANE_OUT_OF_MEMORY) {
    assert_string_equal(error.message, "out of memory");
    assert_int_equal(published_fingerprint(planner.get()), before);
    assert_int_equal(planner.check().verdict, CRANE_VERDICT_CLEAR);
    assert_status(crane_planner_remove_obstacle(planner.get(), kWallCount + 1, nullptr),
                  CRANE_UNKNOWN_OBSTACLE);
    assert_ok(call(planner.get()));
  } else {
    assert_ok(status);
  }
  planner.replan(first_plan(request_for(&kStart, &kOtherTarget)));
  assert_sound(crane_lab::fault_of_answer(planner, kStart, kOtherTarget, config));
  return has_failed;
}

void fail_everywhere(const Call &call, const crane_config &config = small_config()) {
  long granted = 0;
  for (bool has_failed = true; has_failed; granted += stride) {
    const long live = live_allocations();
    has_failed = fail_once(config, call, granted);
    assert_int_equal(live_allocations(), live);
  }
  assert_true(granted > stride);
  print_message("%ld allocations failed\n", granted / stride - 1);
}

// Goes on for a few iterations past the first plan.
Call search(const crane_request &request) {
  return [request](crane_planner *planner) {
    auto result = crane::make<crane_result>();
    crane_status status = crane_planner_begin(planner, &request, &error);
    if (status != CRANE_OK) return status;
    do {
      status = crane_planner_step(planner, 0, 1, &result, &error);
    } while (status == CRANE_IN_PROGRESS && std::isinf(result.cost));
    if (status == CRANE_IN_PROGRESS)
      status = crane_planner_step(planner, 0, kPolish, nullptr, &error);
    if (status != CRANE_OK && status != CRANE_IN_PROGRESS) return status;
    crane_trajectory *best = nullptr;
    status = crane_planner_best_so_far(planner, &best, &error);
    crane_trajectory_release(best);
    return status == CRANE_OK ? crane_planner_finish(planner, nullptr, &error) : status;
  };
}

Call creation(const crane_config &config) {
  return [config](crane_planner * /*unused*/) {
    crane_planner *another = nullptr;
    const crane_status status = crane_planner_create(&config, &another, &error);
    assert_int_equal(another != nullptr, status == CRANE_OK);
    crane_planner_destroy(another);
    return status;
  };
}

void creating_a_planner_with_threads(void ** /*state*/) {
  fail_everywhere(creation(small_config(CRANE_METHOD_TREE, 3)));
}

void creating_a_planner_with_parts_and_a_chart(void ** /*state*/) {
  for (const crane_config &config : {tower_config(), boom_config(), legged_gantry_config()})
    fail_everywhere(creation(config));
}

void adding_and_updating_every_shape(void ** /*state*/) {
  constexpr double kVertices[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
  constexpr uint32_t kTriangles[] = {0, 1, 2, 0, 1, 3};
  constexpr uint8_t kVoxels[] = {1, 0, 0, 1, 1, 1, 0, 1};
  constexpr double kAside[] = {9, 9, 0};
  std::vector<crane_obstacle> shapes;
  for (uint32_t shape = CRANE_SHAPE_BOX; shape <= CRANE_SHAPE_VOXELS; ++shape) {
    crane_obstacle &obstacle = shapes.emplace_back(sphere_at(kAside, 0.1));
    obstacle.shape = shape;
    obstacle.height = obstacle.size[0] = obstacle.size[1] = obstacle.size[2] = 0.5;
    obstacle.vertices = obstacle.heights = kVertices;
    obstacle.triangles = kTriangles;
    obstacle.voxels = kVoxels;
    obstacle.vertex_count = 4;
    obstacle.triangle_count = obstacle.grid[0] = obstacle.grid[1] = obstacle.grid[2] = 2;
  }
  fail_everywhere([&](crane_planner *planner) {
    return crane_planner_add_obstacles(planner, shapes.data(), shapes.size(), sizeof shapes[0],
                                       nullptr, &error);
  });
  // The first wall again, as one voxel.
  crane_obstacle wall = kWalls[0];
  wall.shape = CRANE_SHAPE_VOXELS;
  wall.voxels = kVoxels;
  wall.grid[0] = wall.grid[1] = wall.grid[2] = 1;
  fail_everywhere([&](crane_planner *planner) {
    return crane_planner_update_obstacle(planner, 1, &wall, &error);
  });
}

void planning_from_scratch(void ** /*state*/) {
  crane_request request = request_for(&kStart, &kTarget);
  request.flags = CRANE_REQUEST_FRESH;
  fail_everywhere(search(request));
}

void planning_and_refining_a_short_move(void ** /*state*/) {
  crane_request request = request_for(&kStart, &kNearby);
  request.iteration_limit = 40;
  fail_everywhere([&](crane_planner *planner) {
    return crane_planner_plan(planner, &request, nullptr, &error);
  });
}

void sampling_needs_no_memory_with_or_without_a_plan(void ** /*state*/) {
  for (const uint32_t type : {CRANE_TYPE_GANTRY, CRANE_TYPE_TOWER, CRANE_TYPE_BOOM}) {
    crane::Planner planner(lab_config_of_type(type));
    auto sample = crane::make<crane_sample>();
    for (const crane_status expected : {CRANE_OUT_OF_ORDER, CRANE_OK}) {
      fail_allocations(0, LONG_MAX);
      const crane_status status = crane_planner_sample(planner.get(), 1, &sample, &error);
      assert_false(stop_failing());
      assert_int_equal(status, expected);
      planner.plan(first_plan(request_for(&kStart, &kTarget)));
    }
  }
}

void taking_over(void ** /*state*/) { fail_everywhere(search(take_over_at(2, &kTarget))); }

void taking_over_on_a_tower_with_a_jib(void ** /*state*/) {
  const crane_obstacle jib = box_at(1.6, 0, 1.15, 3.2, 0.1, 0.1);
  const crane_part part = {sizeof part, CRANE_ON_SLEW,
                           "a jib with too long a name to be kept in place", &jib};
  crane_config config = lab_config_of_type(CRANE_TYPE_TOWER);
  config.max_tree_bytes = 256 << 10;
  config.parts = &part, config.part_count = 1, config.part_stride = sizeof part;
  const crane_request request = first_plan(take_over_at(0.1, &kNearby));
  fail_everywhere(
      [&](crane_planner *planner) {
        auto result = crane::make<crane_result>();
        return crane_planner_replan(planner, &request, &result, &error);
      },
      config);
}

void stopping(void ** /*state*/) {
  crane_request request = take_over_at(2, nullptr);
  request.flags |= CRANE_REQUEST_STOP;
  fail_everywhere(search(request));
}

void growing_the_tree_on_two_threads(void ** /*state*/) {
  fail_everywhere(search(request_for(&kStart, &kTarget)), small_config(CRANE_METHOD_TREE, 2));
}

void saving_loading_and_listing_the_tree(void ** /*state*/) {
  std::vector<char> bytes(1 << 18);
  fail_everywhere([&](crane_planner *planner) {
    uint64_t size = 0;
    uint32_t count = 0;
    crane_status status =
        crane_planner_tree_edges(planner, nullptr, 0, sizeof(crane_piece), &count, &error);
    if (status != CRANE_OK) return status;
    status = crane_planner_save_tree(planner, bytes.data(), bytes.size(), &size, &error);
    if (status != CRANE_OK) return status;
    return crane_planner_load_tree(planner, bytes.data(), size, &error);
  });
}

void creating_and_checking_a_trajectory(void ** /*state*/) {
  using namespace crane_properties;
  const crane_config config = lab_config();
  const crane_piece piece = piece_joining(at_rest({0.2, 0.5, 0.4}), at_rest({2, 0.5, 0.4}), 20);
  fail_everywhere([&](crane_planner *planner) {
    crane_trajectory *trajectory = nullptr;
    auto check = crane::make<crane_check>();
    crane_status status =
        crane_trajectory_create(&config, &piece, 1, sizeof piece, &trajectory, &error);
    if (status == CRANE_OK) status = crane_planner_check(planner, trajectory, 0, &check, &error);
    crane_trajectory_release(trajectory);
    if (status == CRANE_OK) assert_int_equal(check.verdict, CRANE_VERDICT_PAYLOAD_HIT);
    return status;
  });
}

void reading_a_plan_needs_no_memory(void **state) {
  auto *planner = static_cast<crane_planner *>(*state);
  auto command = crane::make<crane_drive_command>();
  fail_allocations(0, LONG_MAX);
  sample_at(planner, 1);
  crane_trajectory *trajectory = published(planner);
  snapshot_at(trajectory, 1);
  assert_ok(crane_trajectory_mean_command(trajectory, 1, 1.01, &command, &error));
  crane_trajectory_release(trajectory);
  assert_false(stop_failing());
}

// Runs a driver with readings, and calls order(driver, frame) before each frame. Returns how many
// did not plan, none of which may allocate.
template <class Order>
int idle_frames(crane_planner *planner, const crane_state &start, double time_step, int frames,
                Order order) {
  crane_driver_config config = {sizeof config, 0, {}, 0, 50, 0.1, 0};
  std::copy_n(start.position, 3, config.position);
  auto output = crane::make<crane_output>();
  auto reading = crane::make<crane_reading>();
  crane_driver *driver = nullptr;
  assert_ok(crane_driver_create(planner, &config, &driver, &error));
  assert_ok(crane_driver_update(driver, 0, nullptr, &output, &error));
  int idle = 0;
  for (int frame = 0; frame < frames; ++frame) {
    const long before = allocations_so_far();
    std::copy_n(output.position, 3, reading.position);
    assert_ok(order(driver, frame));
    assert_ok(crane_driver_update(driver, time_step, &reading, &output, &error));
    if ((output.flags & CRANE_OUTPUT_PLANNED) != 0) continue;
    assert_int_equal(allocations_so_far(), before);
    ++idle;
  }
  crane_driver_destroy(driver);
  return idle;
}

void a_driver_needs_memory_only_to_plan(void **state) {
  const double stick[3] = {-0.2, 0, 0};
  const auto order = [&](crane_driver *driver, int frame) {
    return frame < 600 ? crane_driver_go_to(driver, kTarget.position, nullptr, &error)
                       : crane_driver_jog(driver, stick, &error);
  };
  const int idle = idle_frames(static_cast<crane_planner *>(*state), rest_at(0.2, 0.1, 0.7),
                               1.0 / 60, 1000, order);
  assert_in_range(idle, 700, 999);
}

// Feedback measures the room between the jib and the pole as it goes.
void so_does_one_that_watches_its_steel(void ** /*state*/) {
  crane::Planner planner(tower_config());
  planner.add_obstacle(box_at(50, 2.2, 30, 1, 1, 60));
  const double goal[3] = {15, 0, 10};
  const auto order = [&](crane_driver *driver, int /*frame*/) {
    return crane_driver_go_to(driver, goal, nullptr, &error);
  };
  const int idle = idle_frames(planner.get(), rest_at(15, -2, 10), 0.05, 400, order);
  assert_in_range(idle, 200, 399);
}

void a_driver_goes_on_after_memory_ran_out(void ** /*state*/) {
  const long live = live_allocations();
  bool has_failed = true;
  for (long granted = 0; has_failed; granted += stride) {
    crane::Planner planner = crane_lab::walled_planner(small_config());
    crane::Driver driver(planner, {sizeof(crane_driver_config), 0, {0.2, 0.1, 0.7}, 0, 1, 0, 0});
    auto output = crane::make<crane_output>();
    driver.go_to(kNearby.position);
    fail_allocations(granted, 1);
    for (int frame = 0; frame < 3; ++frame) {
      const crane_status status = crane_driver_update(driver.get(), 0.2, nullptr, &output, &error);
      assert_true(status == CRANE_OK || status == CRANE_OUT_OF_MEMORY);
    }
    has_failed = stop_failing();
    for (int frame = 0; frame < 10; ++frame) output = driver.update(1);
    assert_int_equal(output.state, CRANE_DRIVER_ARRIVED);
    assert_vectors_near(planner.sample(output.plan_time).position, kNearby.position, 1e-6);
  }
  assert_int_equal(live_allocations(), live);
}

}  // namespace
}  // namespace crane_host

int main(int argc, char **argv) {
  using namespace crane_host;
  if (argc > 1) stride = std::stol(argv[1]);
  const CMUnitTest tests[] = {cmocka_unit_test(creating_a_planner_with_threads),
                              cmocka_unit_test(creating_a_planner_with_parts_and_a_chart),
                              cmocka_unit_test(adding_and_updating_every_shape),
                              cmocka_unit_test(planning_from_scratch),
                              cmocka_unit_test(planning_and_refining_a_short_move),
                              cmocka_unit_test(sampling_needs_no_memory_with_or_without_a_plan),
                              cmocka_unit_test(taking_over),
                              cmocka_unit_test(taking_over_on_a_tower_with_a_jib),
                              cmocka_unit_test(stopping),
                              cmocka_unit_test(growing_the_tree_on_two_threads),
                              cmocka_unit_test(saving_loading_and_listing_the_tree),
                              cmocka_unit_test(creating_and_checking_a_trajectory),
                              planned_lab_test(reading_a_plan_needs_no_memory),
                              lab_test(a_driver_needs_memory_only_to_plan),
                              cmocka_unit_test(so_does_one_that_watches_its_steel),
                              cmocka_unit_test(a_driver_goes_on_after_memory_ran_out)};
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
