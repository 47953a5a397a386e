#pragma once

#include <cstddef>
#include <vector>

#include "files/plan_file.hpp"
#include "files/scene.hpp"
#include "requests/scene_runner.hpp"

namespace crane_demos {

// The requests that one crane can fly in a row: the first, and each replan that has `at`.
struct FlownRequests {
  // Holds only those replans. The target and obstacles of a replan that is left out pass to the
  // next one that is flown.
  Scene scene;
  std::vector<std::size_t> numbers;  // of each request in the whole scene
};
FlownRequests flown_requests(const Scene &scene);

// Plans the flown requests in order, as a host would: the planner knows the obstacles only as the
// adapter converts them from Bullet's collision shapes.
class LivePlanner {
 public:
  // Throws FileError if the library refuses the crane or an obstacle.
  LivePlanner(FlownRequests requests, const PlanningOptions &options);
  LivePlanner(const LivePlanner &) = delete;
  LivePlanner &operator=(const LivePlanner &) = delete;

  Plan plan_next();
  // From a measured state, toward what the latest successful request asked for.
  Plan recover(const crane_measurement &measurement);

 private:
  FlownRequests requests_;
  PlanningOptions options_;
  SceneRunner runner_;
  std::size_t next_ = 0;
  crane_state requested_target_;
  crane_state flown_target_;
  bool is_stopping_ = false;
};

}  // namespace crane_demos
