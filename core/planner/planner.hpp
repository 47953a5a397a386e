// A crane, its world and its kept tree, serving one request after another.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <span>

#include "planner/checking.hpp"
#include "planner/refusal.hpp"
#include "planner/search.hpp"

namespace crane_core {

struct PlannerSettings {
  Method method = Method::kRefined;
  Rules rules;
  double position_tolerance = 0;  // see settled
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
  Planner(std::shared_ptr<const Machine> machine, const PlannerSettings &settings);

  const std::shared_ptr<const Machine> &machine() const { return machine_; }
  const World &world() const { return *world_; }
  const Rules &rules() const { return settings_.rules; }
  const RrtStar &tree() const { return tree_; }

  // These cancel the search under way.
  void set_payload(const Payload &payload);
  // Calls edit(world), which must not change it if it throws. It returns a box around all the
  // space that the edit may have filled.
  template <class Edit>
  void change_world(Edit edit) {
    // Problems share the world, and none may see it change.
    abandon_search();
    mark_edges_stale_near(edit(*world_));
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
  // These describe the latest search.
  const Plan &best_plan() const { return best_.plan(); }
  PlanRecord record() const;
  const Statistics &statistics() const { return statistics_; }
  // Of the best plan. Nothing without one, or once the search is cancelled or finished.
  std::optional<Report> report();

  // In today's world, from a time on.
  Check check(const Subject &subject, double from, bool wants_report);

 private:
  // The last plan that a search was finished with.
  struct Adopted {
    Trajectory motion;
    PlanRecord record;
    bool is_refined = false;
  };

  FlatState end_of(const std::optional<FlatState> &given, const std::optional<FlatState> &last,
                   bool fresh, const char *name) const;
  Ends ends_of(const Request &request) const;
  EarlierPlan earlier_for(const Request &request) const;
  Query query_of(const Request &request, Problem problem);
  void require_search() const;
  bool is_cancelled() const { return cancellations_ != cancellations_before_; }
  bool is_spent(double seconds) const;
  void abandon_search();
  void mark_edges_stale_near(const Box &filled);

  PlannerSettings settings_;
  std::shared_ptr<const Machine> machine_;
  std::shared_ptr<World> world_;
  RrtStar tree_;
  LimitCache cache_;

  Adopted adopted_;
  std::optional<FlatState> last_start_;
  std::optional<FlatState> last_target_;
  uint64_t requests_ = 0;  // since the last fresh one

  // The latest search. task_ refers to earlier_ and best_, so it is declared after them.
  Request request_;
  std::optional<Problem> problem_;
  EarlierPlan earlier_;
  Incumbent best_;
  Task<> task_;
  Statistics statistics_;
  Report report_;
  int reported_revision_ = 0;  // of the incumbent
  bool is_searching_ = false;
  bool has_ended_ = false;
  // Counted, so that one which comes while a request is being validated is not lost.
  std::atomic<uint64_t> cancellations_ = 0;
  uint64_t cancellations_before_ = 0;
};

}  // namespace crane_core
