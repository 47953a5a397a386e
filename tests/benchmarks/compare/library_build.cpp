#include "library_build.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstddef>
#include <filesystem>
#include <stdexcept>

#include "our_planner.hpp"

namespace crane_compare {
namespace {

// Release 1.0's, so that no build does the extra work of later fields.
crane_result short_result() {
  auto result = crane::make<crane_result>();
  result.struct_size = offsetof(crane_result, exemptions);
  return result;
}

// Finding no plan is a result; any other failure throws.
template <typename Call, typename... Arguments>
crane_status status_of(Call call, Arguments... arguments) {
  auto error = crane::make<crane_error>();
  const crane_status status = call(arguments..., &error);
  if (status > CRANE_NO_PLAN) throw crane::Error(status, error.message);
  return status;
}

}  // namespace

LibraryBuild::LibraryBuild(const std::string &path) {
  // A bare name would find the library that is loaded already, as would its calls to itself.
  void *handle =
      dlopen(std::filesystem::absolute(path).c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
  if (handle == nullptr) throw std::invalid_argument(dlerror());
  handle_.reset(handle, dlclose);
  const auto bind = [&]<typename Call>(Call &call, const char *name) {
    call = reinterpret_cast<Call>(dlsym(handle, name));
    if (call == nullptr) throw std::invalid_argument(fmt::format("{} has no {}", path, name));
  };
  bind(version_, "crane_version");
  bind(create_, "crane_planner_create");
  bind(destroy_, "crane_planner_destroy");
  bind(add_obstacles_, "crane_planner_add_obstacles");
  bind(plan_, "crane_planner_plan");
  bind(begin_, "crane_planner_begin");
  bind(step_, "crane_planner_step");
}

std::string LibraryBuild::version() const {
  const uint32_t number = version_();
  return fmt::format("{}.{}.{}", number / 1'000'000, number / 1000 % 1000, number % 1000);
}

template <typename Search>
LibraryBuild::Timing LibraryBuild::time(const Scene &scene, int seed, Search search) const {
  crane_config config = scene.config;
  config.seed = static_cast<uint64_t>(seed);
  const Stopwatch stopwatch;
  crane_planner *planner = nullptr;
  status_of(create_, &config, &planner);
  const std::unique_ptr<crane_planner, decltype(destroy_)> owner(planner, destroy_);
  if (!scene.obstacles.empty()) {
    status_of(add_obstacles_, planner, scene.obstacles.data(),
              static_cast<uint32_t>(scene.obstacles.size()), uint32_t{sizeof(crane_obstacle)},
              nullptr);
  }
  const double set_up = stopwatch.seconds();
  return {set_up, search(planner) ? stopwatch.seconds() - set_up : kNever};
}

LibraryBuild::Timing LibraryBuild::first_plan(const Scene &scene, int seed) const {
  const crane_request request = fresh_request(scene, kFirstPlan);
  crane_result result = short_result();
  return time(scene, seed, [&](crane_planner *planner) {
    return status_of(plan_, planner, &request, &result) == CRANE_OK;
  });
}

LibraryBuild::Timing LibraryBuild::reach_cost(const Scene &scene, int seed, double cost,
                                              double time_limit) const {
  const crane_request request = fresh_request(scene, time_limit);
  crane_result result = short_result();
  return time(scene, seed, [&](crane_planner *planner) {
    status_of(begin_, planner, &request);
    while (status_of(step_, planner, 0.0, next_slice(result), &result) == CRANE_IN_PROGRESS) {
      if (result.cost <= cost) break;
    }
    return result.cost <= cost;
  });
}

}  // namespace crane_compare
