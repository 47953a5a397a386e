#include "planner/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <memory>

#include "planner/joints.hpp"
#include "planner/prefetch.hpp"
#include "planner/window.hpp"

namespace crane_core {
namespace {

// In spans. Shorter windows lose more at their joints, and longer ones take more steps to settle.
constexpr double kWindow = 20;
// Share of a window by which a joint may move to find a good place.
constexpr double kJointPlay = 0.2;
// Only windows that fail again and again get this far.
constexpr int kMostPasses = 5;

// What is known of a section. Two that are joined count as the lesser.
enum class Grade {
  kUncertified,  // only a path
  kRough,
  kCoarse,
  kSettled
};

// A section, and the work on it that is under way.
struct Window {
  Section section;
  Grade grade;
  int pass;
  std::optional<Section> result{};
  std::unique_ptr<Prefetch> work{};  // writes the result
};

// Each pass cuts the last one's windows in two and joins the halves anew, so that the old joints
// come to lie in the middle. A window is begun as soon as its two halves are there.
class WindowSweep {
 public:
  WindowSweep(const Query &query, Incumbent &best)
      : query_(query.for_problem(query.problem.with_exemptions(best.plan().exemptions))),
        best_(best) {}

  // `motion` is the best plan's, but for a mere path between those two times.
  Task<> run(Trajectory motion, double path_from, double path_to) {
    is_detour_ = path_from < path_to;
    co_await cut_up(std::move(motion), path_from, path_to);
    while (!windows_.empty() && windows_.front().pass < kMostPasses && has_work()) {
      Window &window = windows_.front();
      if (window.work) {
        co_await window.work->join();
        if (!take_result(window)) co_return;
      }
      const bool ends_pass = window.section.is_last;
      const int pass = window.pass;
      pass_on();
      if (ends_pass && is_detour_ && pass == 0 && !is_promising()) co_return;
      if (ends_pass || is_submission_due()) co_await submit_whole();
      if (ends_pass && !is_detour_) best_.note_refined();
    }
    co_await submit_whole();
  }

 private:
  double cost_of(const Section &section) const {
    return section.motion.cost(query_.problem.snap_weight());
  }

  bool has_work() const {
    return (half_ && half_->grade != Grade::kSettled) ||
           std::ranges::any_of(windows_,
                               [](const Window &w) { return w.grade != Grade::kSettled; });
  }

  Grade grade_of(const Section &section) const {
    // A factor on the time at top speeds. A slower motion is a poorer guide than its path.
    constexpr double kSlow = 1.3;
    if (rests_within(section.motion)) return Grade::kRough;
    if (is_detour_) return Grade::kSettled;
    const double least = RouteShaper(query_.problem).time(route_along(section.motion));
    const bool is_slow = !best_.is_refined() && section.motion.duration() > kSlow * least;
    return is_slow ? Grade::kRough : Grade::kCoarse;
  }

  Task<> cut_up(Trajectory motion, double path_from, double path_to) {
    // More would overrun a deadline.
    constexpr size_t kWindowsPerIteration = 8;
    const Machine &machine = query_.machine();
    Section next{{}, query_.problem.job(), true, false, best_.plan().verdict};
    double spans = spans_for(machine, motion);
    for (double from = 0; from < motion.duration();) {
      const double size = spans / std::max(1.0, std::round(spans / kWindow));
      std::optional<double> joint;
      for (double play = kJointPlay * size; !joint && size + play < spans; play *= 2) {
        joint = find_joint(query_.problem, motion, from, std::max(size - play, size / 2),
                           size + play, next.earliest_joint(query_));
      }
      const double to = joint.value_or(motion.duration());
      next.motion = part_of(motion, from, to);
      next.is_last = !joint;
      spans -= spans_for(machine, next.motion);
      Section after{{}, job_after(next.job, next.motion)};
      const Grade grade = from < path_to && path_from < to ? Grade::kUncertified : grade_of(next);
      begin({std::exchange(next, std::move(after)), grade, 0});
      from = to;
      if (windows_.size() % kWindowsPerIteration == 0) co_await kPause;
    }
  }

  // Trajectory::part looks at every piece.
  static Trajectory part_of(const Trajectory &motion, double from, double to) {
    const size_t first = motion.piece_at(from);
    const size_t last = motion.piece_at(to);
    Trajectory part;
    for (size_t i = first; i <= last; ++i) {
      const Piece &piece = motion.pieces()[i];
      const double begin = std::max(0.0, from - motion.start_of(i));
      const double end = to < motion.start_of(i + 1) ? to - motion.start_of(i) : piece.duration;
      if (begin < end) part.append(begin > 0 ? piece.part(begin, end) : Piece{end, piece.axes});
    }
    return part;
  }

  void begin(Window waiting) {
    Window &window = windows_.emplace_back(std::move(waiting));
    // Rough parts gain far more, so the first pass is theirs alone.
    const bool polishes = window.grade == Grade::kCoarse && window.pass > 0;
    if (polishes && !query_.stages.polish) window.grade = Grade::kSettled;
    if (window.pass >= kMostPasses || window.grade == Grade::kSettled) return;
    if (window.grade == Grade::kCoarse && !polishes) return;
    window.result = window.section;
    window.result->is_certified = window.grade != Grade::kUncertified;
    window.work = std::make_unique<Prefetch>(
        query_.threads,
        refine_window(query_, polishes ? Treatment::kPolish : Treatment::kRepace, *window.result));
  }

  // False if a mere path has stayed one.
  bool take_result(Window &window) {
    // Share of a window's cost. After a larger gain its joints, which had to stay, hold more.
    constexpr double kSettledGain = 0.04;
    if (!window.result->is_certified) return false;
    const double cost = cost_of(*window.result);
    const double gain = cost_of(window.section) - cost;
    const bool is_settled = window.grade == Grade::kCoarse && gain < kSettledGain * cost;
    if (window.grade == Grade::kUncertified) detour_cost_ += cost;
    if (gain != 0) ++unsubmitted_;
    window.section = std::move(*window.result);
    window.grade = is_settled ? Grade::kSettled : Grade::kCoarse;
    return true;
  }

  void add_half(Section section, Grade grade, int pass) {
    if (!half_) {
      half_ = Window{std::move(section), grade, pass};
      return;
    }
    half_->section.append(section);
    half_->grade = std::min(half_->grade, grade);
  }

  void close_half() {
    if (rests_within(half_->section.motion)) half_->grade = Grade::kRough;
    begin(*std::exchange(half_, std::nullopt));
  }

  // Hands the first window's section to the next pass.
  void pass_on() {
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

  // In the order of time: the next pass so far, then the rest of this one.
  Trajectory whole() const {
    const auto first = std::ranges::find_if(windows_, &Section::is_first, &Window::section);
    Trajectory motion;
    for (auto each = first; each != windows_.end(); ++each) motion.append(each->section.motion);
    if (half_) motion.append(half_->section.motion);
    for (auto each = windows_.begin(); each != first; ++each) motion.append(each->section.motion);
    return motion;
  }

  bool is_promising() const {
    // Share of the detour's cost. With less, one that would have won is given up.
    constexpr double kGainOfPolish = 0.025;
    return whole().cost(query_.problem.snap_weight()) - kGainOfPolish * detour_cost_ <
           best_.plan().cost;
  }

  // A submission takes time in proportion to the whole, so a longer move makes fewer.
  bool is_submission_due() const {
    constexpr size_t kWindowsPerSubmission = 12;  // at which one costs a tenth of a refinement
    return !is_detour_ && unsubmitted_ > windows_.size() / kWindowsPerSubmission;
  }

  Task<> submit_whole() {
    if (std::exchange(unsubmitted_, 0) == 0) co_return;
    co_await kPause;
    const auto first = std::ranges::find_if(windows_, &Section::is_first, &Window::section);
    const Section &head = first != windows_.end() ? first->section : half_->section;
    const double proven_from = head.earliest_joint(query_) > 0 ? head.motion.duration() : 0;
    submit_proven(query_, whole(), proven_from, best_);
    co_await kPause;
  }

  const Query query_;
  Incumbent &best_;
  std::deque<Window> windows_;  // in the order that they are taken up
  std::optional<Window> half_;  // of the next pass, until its other half is there
  size_t unsubmitted_ = 0;      // windows that have gained
  bool is_detour_ = false;
  double detour_cost_ = 0;
};

}  // namespace

bool needs_windows(const Query &query, const Trajectory &path) {
  constexpr double kMostSpans = 36;
  return query.stages.windows && spans_for(query.machine(), path) > kMostSpans;
}

Task<> sweep_plan(const Query &query, Incumbent &best) {
  WindowSweep sweep(query, best);
  co_await sweep.run(best.plan().motion, 0, 0);
}

Task<> sweep_detour(const Query &query, const Detour &detour, Incumbent &best) {
  // Of top speed, at which its joints are passed. Any faster, they leave no time to turn.
  constexpr double kPace = 0.95;
  const Trajectory &plan = best.plan().motion;
  const Route &route = detour.route;
  const double from = query.lead_in.duration() + detour.from;
  Trajectory motion = plan.part(0, from);
  for (size_t i = 1; i < route.size(); ++i) {
    const Vec3 step = route[i] - route[i - 1];
    const double duration = drive_time(query.machine(), step) / kPace;
    if (duration == 0) continue;
    FlatState state = FlatState::at_rest(route[i - 1]);
    state.orders[1] = step / duration;
    motion.append(Piece::coasting(state, duration));
  }
  const double path_to = motion.duration();
  motion.append(plan.part(query.lead_in.duration() + detour.to, kInfinity));
  WindowSweep sweep(query, best);
  co_await sweep.run(std::move(motion), from, path_to);
}

}  // namespace crane_core
