// A crane, its world and its kept tree, serving one request after another.
#pragma once

#include <atomic>
#include <optional>
#include <span>

#include "planner/search.hpp"

namespace crane_core {

struct PlannerSettings {
  Method method = Method::kRefined;
  double clearance = 0;
  double position_tolerance = 0;  // see settled
  double snap_weight = 0.1;
  uint64_t seed = 1;
  size_t max_tree_bytes = size_t{16} << 20U;
  unsigned threads = 1;
  Vec3 origin = Vec3::Zero();  // in the host's frame; only messages use it
};

// 0 is no limit.
struct Budget {
  double seconds = 0;
  uint64_t iterations = 0;
};

struct Request {
  std::optional<FlatState> start;
  std::optional<FlatState> target;
  std::optional<double> takeover_time;
  bool stop = false;
  bool fresh = false;
  bool first_plan = false;
  Budget budget;
};

struct Statistics {
  bool is_exhausted = false;  // the search had nothing left to try
  double cost_lower_bound = 0;
  double seconds = 0;
  double first_plan_seconds = kInfinity;
  uint64_t iterations = 0;
};

enum class Progress { kUnderWay, kEnded, kCancelled };

// Bad requests and calls out of order throw a Refusal, and change nothing.
class Planner {
 public:
  Planner(const Crane &crane, const PlannerSettings &settings);

  const Crane &crane() const { return system_.crane(); }
  const RrtStar &tree() const { return tree_; }

  // These cancel the search under way.
  void set_payload(const Payload &payload);
  // Calls edit(world), which must not change it if it throws. It returns a box around all the
  // space that the edit may have filled.
  template <class Edit>
  void change_world(Edit edit) {
    mark_edges_stale_near(edit(world_));
    cancel();
  }
  void adopt_tree(std::span<const Node> nodes, NodeId root, NodeId goal);

  void begin(const Request &request);
  Progress step(const Budget &slice);
  Progress progress() const;
  // Ends the search. Its plan, if it has one and was not cancelled, is then the adopted plan.
  Progress finish();
  // Any thread.
  void cancel() { ++cancellations_; }

  bool is_searching() const { return is_searching_; }
  // These describe the latest search, and need one.
  const Plan &best_plan() const { return search_->best.plan(); }
  Allowances allowances() const { return {best_plan().limits_hold_from, search_->landing}; }
  const Statistics &statistics() const { return statistics_; }

  // The first fault from a time on, in today's world. Without known allowances, a trajectory that
  // starts beyond a speed or sway limit is excused until it recovers, if it does.
  std::optional<Fault> check(const Trajectory &trajectory, double from,
                             const std::optional<Allowances> &allowances);

 private:
  Query query_of(const Request &request) const;
  void require_search() const;
  bool is_cancelled() const { return cancellations_ != cancellations_before_; }
  bool is_spent(double seconds) const;
  void mark_edges_stale_near(const Box &filled);

  PlannerSettings settings_;
  World world_;
  CraneSystem system_;
  RrtStar tree_;

  EarlierPlan adopted_;
  std::optional<FlatState> last_start_;
  std::optional<FlatState> last_target_;
  uint64_t requests_ = 0;  // since the last fresh one

  Request request_;  // with its ends filled in
  std::optional<Search> search_;
  Task task_;
  Statistics statistics_;
  bool is_searching_ = false;
  bool has_ended_ = false;
  // Counted, so that one which comes while a request is being validated is not lost.
  std::atomic<uint64_t> cancellations_ = 0;
  uint64_t cancellations_before_ = 0;
};

}  // namespace crane_core
