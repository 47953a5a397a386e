// What a planner keeps between requests.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "planner/kept_search.hpp"
#include "search/map/free_space.hpp"

namespace crane_core {

struct Memory {
  // Moves and stops each have their own, so that asking for a stop loses no work on the move.
  struct Work {
    // The plan that a noisy start is joined to, and that gets a new ending for a moving target. If
    // that were the published one, each frame's correction would build on the last.
    Course reference{};
    std::optional<uint64_t> clear_in{};  // the layout in which it is known to be clear
    std::vector<Route> spare_routes{};
    std::unique_ptr<KeptSearch> search{};
  };

  ThreadPool *threads;
  Stages stages;
  RrtStar tree;
  FreeSpace map{};
  Box edited{};         // around all that obstacles have come to fill since the tree was last told
  uint64_t layout = 0;  // counts the edits that the crane could feel
  Course published{};
  Job job{};  // as the host gave it, for the last move that was asked for
  Work moves{};
  Work stops{};

  // All but the published plan.
  void forget() {
    moves = {};
    stops = {};
    tree.forget();
    map.forget_searches();
  }
  void forget_searches() {
    for (Work *work : {&moves, &stops}) {
      work->search.reset();
      work->clear_in.reset();
    }
  }
  void abandon_searches_without_allowance() {
    for (Work *work : {&moves, &stops}) {
      if (work->search && !work->search->has_allowance_left()) work->search->abandon();
    }
  }
};

}  // namespace crane_core
