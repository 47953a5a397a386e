// Timed calls to the library, through its C ABI.
#pragma once

#include <cstdint>
#include <vector>

#include "crane_planner.hpp"
#include "files/scene.hpp"
#include "runs.hpp"

namespace crane_compare {

using crane_demos::Scene;

// With the scene's obstacles. Only the sections on routes time this.
crane::Planner planner_for(const Scene &scene, int seed, uint32_t method = CRANE_METHOD_REFINED,
                           uint32_t threads = 1);

// A time limit that asks for the first certified plan instead.
inline constexpr double kFirstPlan = 0;

crane_request request_for(const crane_state *start, const crane_state *target, double time_limit,
                          uint32_t flags = 0);
// The scene's move, from scratch.
crane_request fresh_request(const Scene &scene, double time_limit);

// Finding no plan is a result; any other failure throws.
Run timed(crane::Planner &planner, const crane_request &request);
// The scene's move on a new planner.
Run timed_plan(const Scene &scene, int seed, double time_limit,
               uint32_t method = CRANE_METHOD_REFINED);

// How many iterations to step next, so that a slice adds about 3 % to the work done.
inline uint64_t next_slice(const crane_result &so_far) { return 1 + so_far.iterations / 32; }

// The falling cost of one search, read between short slices.
class Trace {
 public:
  // Searches until the request ends, or the cost is down to `enough`. The search is left open.
  Trace(crane::Planner &planner, const crane_request &request, double enough = 0);
  Trace(crane::Planner &&planner, const crane_request &request, double enough = 0)
      : Trace(planner, request, enough) {}

  [[nodiscard]] double cost_at(double seconds) const;
  [[nodiscard]] double seconds_to_reach(double cost) const;

 private:
  Runs improvements_;
};

}  // namespace crane_compare
