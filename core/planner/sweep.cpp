#include "planner/sweep.hpp"
#include "machine/drive_space.hpp"

#include <algorithm>
#include <cmath>

#include "planner/joints.hpp"

namespace crane_core {
namespace {

// In spans. Shorter windows lose more at their joints, and longer ones leave threads idle.
constexpr double kWindow = 16;
// Share of a window by which a joint may move to find a good place.
constexpr double kJointPlay = 0.2;
// Only windows that fail again and again get this far.
constexpr int kMostPasses = 8;

// Straight pieces, each at the pace that a leg from rest to rest would reach. A joint in the middle
// of one can then be met, however sharp its corners are.
Trajectory path_along(const Machine &machine, const Route &route) {
  constexpr double kMostPace = 0.98;  // of top speed; a pinned end needs some room
  constexpr double kRampTime = 3;     // in swing times, as on a leg
  Trajectory path;
  for (size_t i = 1; i < route.size(); ++i) {
    const Vec3 step = drive_step(machine, route[i - 1], route[i]);
    if (step.isZero(0)) continue;
    const DriveRates rates = rates_between(machine, route[i - 1], route[i]);
    const double time = step.cwiseAbs().cwiseQuotient(rates.speed).maxCoeff();
    const double ramp = kRampTime * machine.swing_time(route[i]);
    // Over the duration T, speeding up takes ramp + inertia / T, and that must fit in T.
    const double inertia = step.cwiseAbs().cwiseQuotient(rates.acceleration).maxCoeff();
    const double duration =
        std::max(time / kMostPace, ramp / 2 + std::sqrt(square(ramp / 2) + inertia));
    FlatState state = FlatState::at_rest(machine.to_drive_space(route[i - 1]));
    state.orders[1] = step / duration;
    path.append(from_drive_space(machine, Trajectory(Piece::coasting(state, duration))));
  }
  return path;
}

}  // namespace

bool needs_windows(const Query &query, const Route &route) {
  // Up to this, one spline with wider spans gets as far in less time.
  constexpr double kMostSpans = 24;
  const Machine &machine = query.machine();
  return query.stages.windows && spans_for(machine, path_along(machine, route)) > kMostSpans;
}

WindowSweep::WindowSweep(const Query &query, const Plan &plan, Incumbent &best)
    : query_(query.for_problem(query.problem.with_exemptions(plan.exemptions))),
      best_(best),
      uncut_(plan.motion),
      verdict_(plan.verdict) {}

WindowSweep::WindowSweep(const Query &query, const Plan &plan, const Detour &detour,
                         Incumbent &best)
    : WindowSweep(query, plan, best) {
  path_from_ = query.lead_in.duration() + detour.from;
  uncut_ = plan.motion.part(0, path_from_);
  uncut_.append(path_along(query.machine(), detour.route));
  path_to_ = uncut_.duration();
  uncut_.append(plan.motion.part(query.lead_in.duration() + detour.to, kInfinity));
}

WindowSweep::Grade WindowSweep::grade_of(const Section &section) const {
  // A factor on the time at top speeds. A slower motion is a poorer guide than its path.
  constexpr double kSlow = 1.12;
  if (is_detour()) return Grade::kSettled;
  if (rests_within(section.motion)) return Grade::kRough;
  const double least = RouteShaper(query_.problem).time(route_along(section.motion));
  const bool is_slow = !best_.is_refined() && section.motion.duration() > kSlow * least;
  return is_slow ? Grade::kRough : Grade::kCoarse;
}

Task<> WindowSweep::cut_up() {
  // More would overrun a deadline.
  constexpr size_t kWindowsPerIteration = 4;
  const Machine &machine = query_.machine();
  const Trajectory motion = std::exchange(uncut_, {});
  Section next{{}, query_.problem.job(), true, false, verdict_};
  double spans = spans_for(machine, motion);
  for (double from = 0; from < motion.duration();) {
    const double size = spans / std::max(1.0, std::round(spans / kWindow));
    std::optional<double> joint;
    for (double play = kJointPlay * size; !joint && size + play < spans; play *= 2) {
      joint = find_joint(query_.problem, motion, from, std::max(size - play, size / 2), size + play,
                         next.earliest_joint(query_));
    }
    const double to = joint.value_or(motion.duration());
    next.motion = motion.part(from, to);
    next.is_last = !joint;
    spans -= spans_for(machine, next.motion);
    Section after{{}, job_after(next.job, next.motion)};
    const Grade grade = from < path_to_ && path_from_ < to ? Grade::kUncertified : grade_of(next);
    begin({std::exchange(next, std::move(after)), grade, 0});
    from = to;
    if (windows_.size() % kWindowsPerIteration == 0) co_await kPause;
  }
}

void WindowSweep::begin(Window waiting) {
  Window &window = windows_.emplace_back(std::move(waiting));
  const bool is_rough = window.grade <= Grade::kRough;
  if (window.pass >= kMostPasses || (!is_rough && !query_.stages.polish))
    window.grade = Grade::kSettled;
  // Rough parts gain far more, so the first pass is theirs alone.
  if (window.grade == Grade::kSettled || (!is_rough && window.pass == 0)) return;
  window.result = window.section;
  window.result->is_certified = window.grade != Grade::kUncertified;
  window.work = std::make_unique<Prefetch>(
      query_.threads,
      refine_window(query_, is_rough ? Treatment::kRepace : Treatment::kPolish, *window.result));
}

// False if a mere path has stayed one.
bool WindowSweep::take_result(Window &window) {
  // Shares of a window's cost. After a larger gain its joints, which had to stay, hold more. The
  // first includes what the finer spline gains anyway.
  constexpr double kGainOfFirstPolish = 0.025;
  constexpr double kGainOfLaterPolish = 0.005;
  if (!window.result->is_certified) return false;
  const double cost = window.result->motion.cost(query_.problem.snap_weight());
  const double gain = window.section.motion.cost(query_.problem.snap_weight()) - cost;
  if (gain != 0) ++unsubmitted_;
  if (window.grade == Grade::kUncertified) detour_cost_ += cost;
  window.section = std::move(*window.result);
  if (window.grade <= Grade::kRough) {
    // By now it has been cut in both ways, and another try would only fail again.
    window.grade = gain == 0 && window.pass > 0 ? Grade::kSettled : Grade::kCoarse;
  } else {
    const double usual = window.grade == Grade::kCoarse ? kGainOfFirstPolish : kGainOfLaterPolish;
    window.grade = std::abs(gain) < usual * cost ? Grade::kSettled : Grade::kPolished;
  }
  return true;
}

void WindowSweep::add_half(Section section, Grade grade, int pass) {
  if (!half_) {
    half_ = Window{std::move(section), grade, pass};
    return;
  }
  half_->section.append(section);
  half_->grade = std::min(half_->grade, grade);
}

void WindowSweep::close_half() {
  if (half_->grade != Grade::kSettled && rests_within(half_->section.motion))
    half_->grade = Grade::kRough;
  begin(std::move(*half_));
  half_.reset();
}

// Hands the first window's section to the next pass.
void WindowSweep::pass_on() {
  Section section = std::move(windows_.front().section);
  const Grade grade = windows_.front().grade;
  const int pass = windows_.front().pass + 1;
  windows_.pop_front();
  const double spans = spans_for(query_.machine(), section.motion);
  // The half windows at the ends of one pass go whole into the next.
  const bool is_half = pass % 2 == 0 && (section.is_first || section.is_last);
  const std::optional<double> joint =
      is_half ? std::nullopt
              : find_joint(query_.problem, section.motion, 0, (0.5 - kJointPlay) * spans,
                           (0.5 + kJointPlay) * spans, section.earliest_joint(query_));
  if (joint) add_half(section.cut_off(*joint), grade, pass);
  // Without a joint in its middle, a window keeps its old one, or windows would grow.
  if (half_ && (joint || !is_half)) close_half();
  const bool is_last = section.is_last;
  add_half(std::move(section), grade, pass);
  if (is_last) close_half();
}

bool WindowSweep::has_work() const {
  const auto is_open = [](const Window &window) { return window.grade != Grade::kSettled; };
  return (half_ && is_open(*half_)) || std::ranges::any_of(windows_, is_open);
}

// The next pass so far, then the rest of this one.
std::vector<const Section *> WindowSweep::sections_in_order() const {
  const auto first = std::ranges::find_if(windows_, &Section::is_first, &Window::section);
  std::vector<const Section *> sections;
  for (auto each = first; each != windows_.end(); ++each) sections.push_back(&each->section);
  if (half_) sections.push_back(&half_->section);
  for (auto each = windows_.begin(); each != first; ++each) sections.push_back(&each->section);
  return sections;
}

bool WindowSweep::is_promising() const {
  // Share of the detour's cost. With less, one that would have won is given up.
  constexpr double kGainToCome = 0.025;
  double cost = 0;
  for (const Section *section : sections_in_order())
    cost += section->motion.cost(query_.problem.snap_weight());
  return cost - kGainToCome * detour_cost_ < best_.plan().cost;
}

// A submission takes time in proportion to the whole, so a longer move makes fewer.
bool WindowSweep::is_submission_due() const {
  constexpr size_t kWindowsPerSubmission = 12;  // at which one costs a tenth of a refinement
  const bool is_certified = !is_detour() || windows_.front().pass > 0;
  return is_certified && unsubmitted_ > windows_.size() / kWindowsPerSubmission;
}

Task<> WindowSweep::submit_whole() {
  if (std::exchange(unsubmitted_, 0) == 0) co_return;
  co_await kPause;
  const std::vector<const Section *> sections = sections_in_order();
  Trajectory whole;
  for (const Section *section : sections) whole.append(section->motion);
  const Section &head = *sections.front();
  const double proven_from = head.earliest_joint(query_) > 0 ? head.motion.duration() : 0;
  submit_proven(query_, whole, proven_from, best_);
  co_await kPause;
}

Task<> WindowSweep::run() {
  if (windows_.empty()) co_await cut_up();
  while (has_work()) {
    Window &window = windows_.front();
    if (window.work) {
      co_await window.work->join();
      if (!take_result(window)) co_return;
    } else {
      co_await kPause;
    }
    const bool ends_first_pass = window.section.is_last && window.pass == 0;
    pass_on();
    if (ends_first_pass && is_detour() && !is_promising()) co_return;
    if (ends_first_pass || is_submission_due()) co_await submit_whole();
    if (ends_first_pass) best_.note_refined();
  }
  co_await submit_whole();
}

}  // namespace crane_core
