// One request under way: what is asked, the tools at hand and the best answer so far.
#pragma once

#include <optional>

#include "planner/allowances.hpp"
#include "planner/incumbent.hpp"
#include "planner/task.hpp"
#include "search/route.hpp"
#include "search/rrt_star.hpp"

namespace crane_core {

enum class Method { kRefined, kTree };

struct EarlierPlan {
  Trajectory motion;
  std::optional<Vec3> landing;  // see Allowances
  bool is_refined = false;
};

struct Query {
  FlatState start;
  std::optional<FlatState> target;  // none: stop anywhere
  Trajectory ongoing;               // what is left of an earlier plan from this start, if any
  EarlierPlan earlier;        // the same, but from any start; without a motion if there is none
  bool is_under_way = false;  // the crane is flying `ongoing`

  std::optional<Vec3> target_position() const {
    return target ? std::optional(target->position()) : std::nullopt;
  }
};

struct Search {
  CraneSystem &system;
  RrtStar &tree;
  Method method;
  double snap_weight;
  Random random;
  // After a recovery, the start is where the limits hold again.
  Query query;
  Incumbent best = new_incumbent(query.start, query.target);
  Route first_route{};            // if the first plan was scouted
  int scouting_steps = 0;         // that it took
  bool is_warm = false;           // the first plan is an earlier one, or comes from a loaded tree
  std::optional<Vec3> landing{};  // see Allowances
  bool is_refined = false;        // the best plan is, or is no worse than one that is
  bool is_in_tree = false;        // the tree's root and goal are the query's ends

  void set_ends(const std::optional<Vec3> &end) {
    system.set_ends(query.start.position(), end, landing);
  }
  void set_ends() { set_ends(query.target_position()); }

  Incumbent new_incumbent(const FlatState &start, const std::optional<FlatState> &target) const {
    return {system, start, target, snap_weight, method == Method::kRefined};
  }
};

// Ends when no further gain is expected.
Task run_search(Search &search);

// Whether a position is near where the earlier plan is at time 0 or infinity, with nothing between.
bool is_near_earlier_end(const Search &search, double time, const Vec3 &position);

// No plan can cost less, even without obstacles.
double cost_lower_bound(const Search &search);

}  // namespace crane_core
