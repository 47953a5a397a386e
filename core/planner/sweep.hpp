// Refines a move that is too long for one spline, window by window.
#pragma once

#include <deque>
#include <memory>

#include "planner/detours.hpp"
#include "planner/prefetch.hpp"
#include "planner/window.hpp"

namespace crane_core {

// Whether a move along this route needs more spans than one spline can have.
bool needs_windows(const Query &query, const Route &route);

// Each pass cuts the last one's windows in two and joins the halves anew, so that the old joints
// come to lie in the middle. A window is begun as soon as its two halves are there.
class WindowSweep {
 public:
  // The plan must be for the query's ends, but need not be the best. Keeps a reference to `best`.
  WindowSweep(const Query &query, const Plan &plan, Incumbent &best);
  // The same with a detour, whose times count from the end of the lead-in.
  WindowSweep(const Query &query, const Plan &plan, const Detour &detour, Incumbent &best);

  // Other threads can then begin on the windows.
  Task<> cut_up();
  // Submits the plan as it gains, nearest the start first.
  Task<> run();

 private:
  // What is known of a section. Two that are joined count as the lesser.
  enum class Grade { kUncertified, kRough, kCoarse, kPolished, kSettled };

  struct Window {
    Section section;
    Grade grade;
    int pass;
    std::optional<Section> result{};
    std::unique_ptr<Prefetch> work{};  // writes the result
  };

  bool is_detour() const { return path_from_ < path_to_; }
  bool has_work() const;
  Grade grade_of(const Section &section) const;
  void begin(Window waiting);
  bool take_result(Window &window);
  void add_half(Section section, Grade grade, int pass);
  void close_half();
  void pass_on();
  std::vector<const Section *> sections_in_order() const;
  bool is_promising() const;
  bool is_submission_due() const;
  Task<> submit_whole();

  Query query_;
  Incumbent &best_;
  Trajectory uncut_;
  Verdict verdict_;
  double path_from_ = 0;  // between these times, the uncut motion is a mere path
  double path_to_ = 0;
  double detour_cost_ = 0;
  size_t unsubmitted_ = 0;      // windows that have changed
  std::optional<Window> half_;  // of the next pass, until its other half is there
  std::deque<Window> windows_;  // in the order of taking up; their work refers to query_
};

}  // namespace crane_core
