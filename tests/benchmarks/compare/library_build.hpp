// Any build of the library, called through pointers so that two can be timed by the same code.
#pragma once

#include <memory>
#include <string>

#include "files/scene.hpp"

namespace crane_compare {

class LibraryBuild {
 public:
  struct Timing {
    double set_up;  // creating the planner and adding obstacles
    double search;  // kNever if it did not get there
  };

  // The one that this program is linked to.
  LibraryBuild() = default;
  // Throws if the file is not a build of the library.
  explicit LibraryBuild(const std::string &path);

  [[nodiscard]] std::string version() const;
  [[nodiscard]] Timing first_plan(const crane_demos::Scene &scene, int seed) const;
  [[nodiscard]] Timing reach_cost(const crane_demos::Scene &scene, int seed, double cost,
                                  double time_limit) const;

 private:
  template <typename Search>
  Timing time(const crane_demos::Scene &scene, int seed, Search search) const;

  std::shared_ptr<void> handle_;
  decltype(&crane_version) version_ = crane_version;
  decltype(&crane_planner_create) create_ = crane_planner_create;
  decltype(&crane_planner_destroy) destroy_ = crane_planner_destroy;
  decltype(&crane_planner_add_obstacles) add_obstacles_ = crane_planner_add_obstacles;
  decltype(&crane_planner_plan) plan_ = crane_planner_plan;
  decltype(&crane_planner_begin) begin_ = crane_planner_begin;
  decltype(&crane_planner_step) step_ = crane_planner_step;
};

}  // namespace crane_compare
