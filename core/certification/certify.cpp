#include "certification/certify.hpp"

#include <algorithm>
#include <vector>

#include "certification/clearance_proof.hpp"
#include "certification/job_proof.hpp"
#include "certification/least_gap.hpp"
#include "certification/limit_proof.hpp"
#include "certification/screen.hpp"
#include "machine/fixed_rope.hpp"
#include "machine/time_reversal.hpp"

namespace crane_core {
namespace {

// In length tolerances: the largest jump at the start, a joint or the target, in any order through
// jerk. It must exceed Machine::slop, by which a resting end is moved to clean it up.
constexpr double kLargestJump = 300;
// How many of the largest jumps may come at once, and again in each swing time. Without a cap,
// thousands of short pieces could carry the load at any speed, by one forgiven jump after another.
constexpr double kJumpsPerSwing = 16;
// In length tolerances. Even a jump in acceleration, which the rope's top magnifies, is then too
// small to carry anything through a sheet. The way across a larger one is proven clear.
constexpr double kHarmlessJump = 1e-3;
// Share of a piece that is added after a recovery or an escape, so that the next proof starts
// clearly within the limits, or outside the clearance.
constexpr double kSettling = 1e-3;

std::optional<double> find_breach(const Machine &machine, const Piece &piece, Seek seek,
                                  ProofCache *cache) {
  if (cache != nullptr && cache->keeps_limits(piece)) return std::nullopt;
  const auto breach = find_limit_fault(machine, machine.limits(), piece, seek);
  if (cache != nullptr && !breach) cache->note_limits(piece);
  return breach;
}

class Certifier {
 public:
  Certifier(const Problem &problem, const Trajectory &trajectory, const CertifyOptions &options)
      : problem_(problem),
        machine_(problem.machine()),
        trajectory_(trajectory),
        options_(options),
        first_piece_(trajectory.first_piece_reaching(options.from)) {
    if (options.cache != nullptr) options.cache->use_for(problem.shared_machine());
  }

  Verdict run() {
    fault_ = find_jump();
    if (problem_.job().shapes_path() && is_open(options_.from)) prove_job();
    const std::optional<Recovery> &recovery = problem_.exemptions().recovery;
    const double recovered = recovery && is_open(options_.from) ? time_of_recovery() : 0;
    const std::optional<Escape> &escape = problem_.exemptions().escape;
    const double escaped = escape && is_open(options_.from) ? time_of_escape() : 0;
    if (escape) escape_end_ = std::min(escaped, escape->until);
    for (size_t i = first_piece_; i < count() && !is_proven(i) && is_open(start_of(i)); ++i) {
      prove_piece(i, recovered);
    }
    if (recovered > 0) prove_recovery(*recovery, recovered);
    return {fault_, recovered, grazed_.obstacle, escaped, grazed_.body};
  }

 private:
  size_t count() const { return trajectory_.pieces().size(); }
  double start_of(size_t piece) const {
    return std::max(trajectory_.start_of(piece), options_.from);
  }
  bool is_proven(size_t piece) const { return trajectory_.start_of(piece) >= options_.proven_from; }
  // The part of a piece that is judged.
  Piece judged(size_t index) const {
    const Piece &piece = trajectory_.pieces()[index];
    const double skipped = std::min(options_.from - trajectory_.start_of(index), piece.duration);
    return skipped > 0 ? piece.part(skipped, piece.duration) : piece;
  }

  // Whether a fault from this time on could still change the verdict.
  bool is_open(double time) const {
    return !fault_ || (options_.finds_first && time < fault_->time);
  }
  void note(const Fault &fault) {
    if (!fault_ || fault.time < fault_->time) fault_ = fault;
  }
  Seek seek() const { return options_.finds_first ? Seek::kFirstFault : Seek::kAnyFault; }

  std::optional<Fault> find_jump() const {
    const auto jump_at = [](double time) { return Fault{Fault::Kind::kJump, time}; };
    const double at_end = kLargestJump * machine_.length_tolerance();
    const double at_joint = std::max(at_end, options_.joint_tolerance);
    const std::span<const Piece> pieces = trajectory_.pieces();
    if (!(options_.from > 0 || problem_.start().difference(pieces[0].start()) <= at_end)) {
      return jump_at(0);
    }
    const double swing_time = machine_.swing_time(problem_.start().position());
    double allowance = kJumpsPerSwing;
    for (size_t i = first_piece_ + 1; i < count(); ++i) {
      const FlatState before = pieces[i - 1].end();
      const FlatState after = pieces[i].start();
      const double jump = before.difference(after) / at_joint;
      allowance += kJumpsPerSwing * pieces[i - 1].duration / swing_time;
      allowance = std::min(allowance, kJumpsPerSwing) - jump;
      if (!(jump <= 1 && allowance >= 0)) return jump_at(start_of(i));
      if (jump * at_joint <= kHarmlessJump * machine_.length_tolerance()) continue;
      const std::optional<Escape> &escape = problem_.exemptions().escape;
      const bool may_escape = escape && start_of(i) <= escape->until;
      if (const auto hit = find_hit_between(
              may_escape ? problem_.escape_rule() : problem_.clearance_rule(), before, after)) {
        return Fault{Fault::Kind::kHit, start_of(i), hit->obstacle, hit->body};
      }
    }
    const std::optional<FlatState> &target = problem_.target();
    const bool arrives = target ? pieces.back().end().difference(*target) <= at_end
                                : ends_at_rest(machine_, trajectory_);
    return arrives ? std::nullopt : std::optional(jump_at(trajectory_.duration()));
  }

  void prove_job() {
    const double from = options_.from;
    const bool is_whole = problem_.target().has_value();
    const std::optional<double> time =
        from > 0 ? find_job_fault(job_after(problem_.job(), trajectory_, from),
                                  trajectory_.rest_from(from), is_whole)
                 : find_job_fault(problem_.job(), trajectory_, is_whole);
    if (time) note({Fault::Kind::kJob, from + *time});
  }

  // The time from which speed and sway are proven to stay within their limits, or 0.
  double time_of_recovery() const {
    const Limits recoverable = machine_.limits().only(machine_.recoverable_signals());
    for (size_t i = count(); i-- > first_piece_;) {
      if (is_proven(i)) continue;
      const Piece piece = judged(i);
      if (options_.cache != nullptr && options_.cache->keeps_limits(piece)) continue;
      if (const auto last = find_limit_fault(machine_, recoverable, piece, Seek::kLastFault)) {
        // That margin must not push the time past the recovery's deadline.
        const double late = std::max(start_of(i) + *last, problem_.exemptions().recovery->until);
        return std::min({start_of(i) + *last + kSettling * trajectory_.pieces()[i].duration, late,
                         trajectory_.duration()});
      }
    }
    return 0;
  }

  // The time from which the clearance is proven without any easing of the escape, or 0.
  double time_of_escape() const {
    std::vector<Easing> ordinary = problem_.exemptions().easings;
    std::erase_if(ordinary, [](const Easing &each) { return each.place == EasedPlace::kEscape; });
    ClearanceRule rule = problem_.clearance_rule();
    rule.easings = ordinary;
    for (size_t i = count(); i-- > first_piece_;) {
      const Piece piece = judged(i);
      if (is_proven(i) || !find_hit(rule, piece, false)) continue;
      const auto backwards = time_reversed(problem_.shared_machine());
      const auto last =
          find_hit({*backwards, rule.world, rule.clearance, rule.easings}, piece.reversed(), true);
      const double spare = last ? std::max(0.0, last->time - kSettling * piece.duration) : 0;
      return std::max(trajectory_.start_of(i + 1) - spare, start_of(i));
    }
    return 0;
  }

  // Speed and sway are left out before `recovered`; prove_recovery bounds them there.
  void prove_piece(size_t index, double recovered) {
    const Piece piece = judged(index);
    const double start = start_of(index);
    const double excused = std::min(recovered - start, piece.duration);
    if (start >= recovered) {
      return prove(piece, start, find_breach(machine_, piece, seek(), options_.cache));
    }

    const Piece early = piece.part(0, excused);
    const Limits others = machine_.limits().only(~machine_.recoverable_signals());
    prove(early, start, find_limit_fault(machine_, others, early, seek()));
    if (excused == piece.duration || !is_open(recovered)) return;
    const Piece late = piece.part(excused, piece.duration);
    prove(late, recovered, find_limit_fault(machine_, machine_.limits(), late, seek()));
  }

  // Unless it is known that there is none.
  std::optional<Hit> find_hit_anew(const ClearanceRule &rule, const Piece &piece,
                                   bool first) const {
    ProofCache *cache = options_.caches_clearance ? options_.cache : nullptr;
    if (cache != nullptr && cache->keeps_clear(rule, piece)) return std::nullopt;
    const std::optional<Hit> hit = find_hit(rule, piece, first);
    if (cache != nullptr && !hit) cache->note_clear(rule, piece);
    return hit;
  }

  // The rope's place is only defined while the limits hold, so clearance is proven up to a breach.
  void prove(const Piece &piece, double start, std::optional<double> breach) {
    if (breach) note({Fault::Kind::kLimit, start + *breach});
    if (!is_open(start) || (!fault_ && keeps_more_than_clearance(piece))) return;
    const double end = breach.value_or(piece.duration);
    const auto prove_clear = [&](const ClearanceRule &rule, double from, double to) {
      const auto hit = find_hit_anew(rule, from > 0 ? piece.part(from, to) : Piece{to, piece.axes},
                                     options_.finds_first);
      if (hit) note({Fault::Kind::kHit, start + from + hit->time, hit->obstacle, hit->body});
    };
    if (escape_end_ == 0 || start > escape_end_)
      return prove_clear(problem_.clearance_rule(), 0, end);
    // A stop may end within its escape, and rounding must not leave its last instant outside.
    const bool lasts = escape_end_ >= (1 - 1e-12) * trajectory_.duration();
    const double excused = lasts ? end : std::min(escape_end_ - start, end);
    prove_clear(problem_.escape_rule(), 0, excused);
    if (excused < end && is_open(start + excused))
      prove_clear(problem_.clearance_rule(), excused, end);
  }

  // Most refined moves graze something. Proving a little more than the clearance, until that fails,
  // finds it almost for free and saves the report a second proof. Stops seldom graze, and an eased
  // plan's least gap is at its easing.
  bool keeps_more_than_clearance(const Piece &piece) {
    ClearanceRule wider = problem_.clearance_rule();
    if (grazed_.obstacle != 0 || !problem_.target() || !problem_.escape_rule().easings.empty())
      return false;
    wider.clearance = widest_reported_as(machine_, wider.clearance);
    const auto hit = find_hit_anew(wider, piece, false);
    if (hit) grazed_ = *hit;
    return !hit;
  }

  void prove_recovery(const Recovery &recovery, double recovered) {
    const auto prove_within = [&](const Limits &limits, double from, double to) {
      for (size_t i = first_piece_; i < count() && start_of(i) <= to && is_open(start_of(i)); ++i) {
        const Piece piece = judged(i);
        const double first = std::max(from - start_of(i), 0.0);
        const double last = std::min(to - start_of(i), piece.duration);
        if (first > last) continue;
        if (const auto breach = find_limit_fault(machine_, limits, piece.part(first, last), seek()))
          note({Fault::Kind::kRecovery, start_of(i) + first + *breach});
      }
    };
    prove_within(recovery.bounds, 0, std::min(recovered, recovery.until));
    // It must be over by its deadline, and by the end.
    const double due = std::min(recovery.until, trajectory_.duration());
    if (recovered < due) return;
    prove_within(machine_.limits().only(machine_.recoverable_signals()), due, recovered);
  }

  const Problem &problem_;
  const Machine &machine_;
  const Trajectory &trajectory_;
  CertifyOptions options_;
  size_t first_piece_;
  std::optional<Fault> fault_;
  Hit grazed_{};
  double escape_end_ = 0;
};

}  // namespace

Verdict certify(const Problem &problem, const Trajectory &trajectory,
                const CertifyOptions &options) {
  if (trajectory.empty()) return {Fault{Fault::Kind::kJump, 0}};
  CertifyOptions within = options;
  within.from = std::clamp(options.from, 0.0, trajectory.duration());
  return Certifier(problem, trajectory, within).run();
}

bool ends_at_rest(const Machine &machine, const Trajectory &trajectory) {
  const FlatState end = trajectory.pieces().back().end();
  return end.difference(FlatState::at_rest(end.position())) <=
         kLargestJump * machine.length_tolerance();
}

bool is_piece_valid(const Problem &problem, const Piece &piece, ProofCache *cache) {
  if (cache != nullptr) cache->use_for(problem.shared_machine());
  const Machine &machine = problem.machine();
  const SignalSet judged = signals_of_sketch(machine, piece);
  const auto breach =
      judged == ~SignalSet{0}
          ? find_breach(machine, piece, Seek::kAnyFault, cache)
          : find_limit_fault(machine, machine.limits().only(judged), piece, Seek::kAnyFault);
  return !breach && !find_hit(problem.clearance_rule(), piece, false);
}

bool is_line_free(const Problem &problem, const Vec3 &from, const Vec3 &to) {
  return job_allows_line(problem.job(), from, to) && problem.machine().can_travel(from, to) &&
         is_line_clear(problem.clearance_rule(), from, to);
}

}  // namespace crane_core
