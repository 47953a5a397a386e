// Budgets, and what the last request says of the next: how far it will get, and how soon it comes.
#pragma once

#include <algorithm>
#include <cstdint>

#include "maths/vector.hpp"

namespace crane_core {

// For requests without a limit, in seconds. crane_planner.h documents these.
inline constexpr double kImprovingTime = 0.05;
inline constexpr double kReplanImprovingTime = 0.005;
inline constexpr double kLookingTime = 3;

// 0 is no limit.
struct Budget {
  double seconds = 0;
  uint64_t iterations = 0;

  bool operator==(const Budget &) const = default;
  bool is_used_up(double spent, uint64_t done) const {
    return (seconds > 0 && spent >= seconds) || (iterations > 0 && done >= iterations);
  }
};

// Under a time limit, an iteration counts as its time over this, since some take ten times as long
// as others.
inline constexpr double kSecondsPerIteration = 4e-5;

struct Pace {
  double iterations;  // that this request is expected to get
  double seconds;     // that the crane has flown since the last one
  bool wants_first_plan;
  bool is_timed;
};

// Of a stream of requests, such as one a frame.
class PaceKeeper {
 public:
  // `time` is the start's on the published plan.
  Pace pace_of(const Budget &budget, double time, bool wants_first_plan) const {
    // Of a time limit. The rest goes on certifying the plan under way.
    constexpr double kShareForSearch = 0.7;
    const bool has_limit = budget.seconds > 0 || budget.iterations > 0;
    const double seconds = has_limit ? budget.seconds : kReplanImprovingTime;
    double iterations = seconds > 0 ? kShareForSearch * seconds / kSecondsPerIteration : kInfinity;
    const bool is_timed =
        budget.seconds > 0 && (budget.iterations == 0 || iterations < 1.0 * budget.iterations);
    if (!is_timed && budget.iterations > 0) iterations = 1.0 * budget.iterations;
    if (!is_timed && budget == budget_ && iterations_ > 0) iterations = iterations_;
    return {std::max(1.0, iterations), std::max(0.0, time - time_), wants_first_plan, is_timed};
  }

  void note_request(const Budget &budget, double time) {
    if (budget != budget_) iterations_ = 0;
    budget_ = budget;
    time_ = time;
  }
  // The budget or the host has ended a search after so many. A host may give no limit at all, and
  // end each search itself.
  void note_cut_short(uint64_t iterations) { iterations_ = static_cast<double>(iterations); }
  void note_new_plan() { time_ = 0; }

 private:
  Budget budget_;
  double iterations_ = 0;
  double time_ = 0;
};

}  // namespace crane_core
