// Refines one section of a long move, between states that stay as they are.
#pragma once

#include <utility>

#include "planner/submission.hpp"
#include "planner/task.hpp"

namespace crane_core {

// A part of a certified motion. The first one includes the query's lead-in.
struct Section {
  Trajectory motion{};
  Job job{};  // what is left of the problem's where it begins
  bool is_first = false;
  bool is_last = false;
  Verdict verdict{};         // only the first can use a recovery or an escape
  bool is_certified = true;  // or else the motion gives only a path, and the states at its ends

  // No joint may come before this time.
  double earliest_joint(const Query &query) const;
  // Takes the part before that time off this section, and returns it.
  Section cut_off(double time);
  void append(const Section &next);
};

// Whether the load stops on the way, as it does on a first plan's legs.
bool rests_within(const Trajectory &motion);

enum class Treatment {
  kRepace,  // from its path alone, on a coarse spline
  kPolish   // from its motion, on a fine one
};

// Replaces the section's motion if it finds a better one. It uses nothing of the query that
// changes, so it may run on any thread.
Task<> refine_window(const Query &query, Treatment treatment, Section &section);

}  // namespace crane_core
