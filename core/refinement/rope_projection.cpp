#include "refinement/rope_projection.hpp"

#include <algorithm>
#include <vector>

#include "certification/limit_proof.hpp"
#include "certification/screen.hpp"
#include "refinement/rope_fit.hpp"
#include "trajectory/superposition.hpp"

namespace crane_core {
namespace {

// A time in each piece in which these limits cannot be proven.
std::vector<double> faults_in(const Machine &machine, const Limits &limits,
                              const Trajectory &motion) {
  std::vector<double> times;
  for (size_t i = 0; i < motion.pieces().size(); ++i) {
    if (const auto time = find_limit_fault(machine, limits, motion.pieces()[i], Seek::kAnyFault))
      times.push_back(motion.start_of(i) + *time);
  }
  return times;
}

std::vector<double> hoist_faults(const Machine &machine, const FixedRope &rope,
                                 const Trajectory &motion) {
  return faults_in(machine, machine.limits().only(rope.hoist), motion);
}

// Where the length passes its range by more than a trace of the play, and than it does at an end.
std::vector<double> beyond_range(const Machine &machine, const FixedRope &rope,
                                 const Trajectory &motion) {
  constexpr double kTrace = 1e-6;
  const int length = rope.length[0];
  const Signal &range = machine.signals()[length];
  const double first = machine.signals_at(motion.held_motion(0))[length];
  const double last = machine.signals_at(motion.held_motion(kInfinity))[length];
  Limits limits = machine.limits().only(1U << length);
  limits.low[length] = std::min({range.low, first, last}) - kTrace * rope.play;
  limits.high[length] = std::max({range.high, first, last}) + kTrace * rope.play;
  return faults_in(machine, limits, motion);
}

// What a sketch seems to keep to, besides the hoist's limits, and its projection should too.
class Keeping {
 public:
  Keeping(const Problem &problem, const Trajectory &sketch)
      : machine_(problem.machine()),
        height_(problem.job().travel_height - problem.job().tolerance) {
    for (const Piece &piece : sketch.pieces()) {
      const Signals<double> peaks = sampled_excess(machine_, piece);
      for (int i = 0; i < machine_.limits().count; ++i) {
        if (!(peaks[i] <= 0)) signals_ &= ~(1U << i);
      }
    }
    if (std::min(sketch.position(0).z(), sketch.position(kInfinity).z()) < height_)
      height_ = -kInfinity;
  }

  // The part of the range in which a load that hangs there is at the travel height or above.
  FixedRope usable_part(FixedRope rope, Vec3 position) const {
    // Of the play. With less, no fit could keep to that part.
    constexpr double kLeastPart = 0.25;
    if (height_ == -kInfinity) return rope;
    position.z() = height_;
    const double longest =
        machine_.signals_at(motion_of(FlatState::at_rest(position)))[rope.length[0]];
    const double shortest = rope.middle - rope.play;
    rope.play = std::clamp((longest - shortest) / 2, kLeastPart * rope.play, rope.play);
    rope.middle = shortest + rope.play;
    return rope;
  }

  // The middle of each piece that does not.
  std::vector<double> lapses_of(const Trajectory &motion) const {
    std::vector<double> times;
    for (size_t i = 0; i < motion.pieces().size(); ++i) {
      const Piece &piece = motion.pieces()[i];
      if (!samples_within(machine_, piece, {}, signals_) || piece.bounds().low.z() < height_)
        times.push_back(motion.start_of(i) + piece.duration / 2);
    }
    return times;
  }

 private:
  const Machine &machine_;
  SignalSet signals_ = ~SignalSet{0};
  double height_;
};

// By Gauss-Newton steps from the middle, which is enough for a piece that passes the point once.
double time_of_approach(const Piece &piece, const Vec3 &point) {
  constexpr int kSteps = 12;
  double time = piece.duration / 2;
  for (int step = 0; step < kSteps; ++step) {
    const FlatState state = piece.state(time);
    const double speed = std::max(state.velocity().squaredNorm(), kTinyLength);
    time = std::clamp(time + (point - state.position()).dot(state.velocity()) / speed, 0.0,
                      piece.duration);
  }
  return time;
}

// When the sketch passes the via points that are pinned.
std::vector<double> passages(const Job &job, const FixedRope &rope, const Trajectory &sketch) {
  std::vector<double> times;
  for (const Via &via : job.via) {
    if (!is_pinned(via, rope)) continue;
    for (size_t i = 0; i < sketch.pieces().size(); ++i) {
      const Piece &piece = sketch.pieces()[i];
      const double time = time_of_approach(piece, via.center);
      if ((piece.position(time) - via.center).norm() <= via.reach() + job.tolerance)
        times.push_back(sketch.start_of(i) + time);
    }
  }
  return times;
}

// On ever finer knots; empty if the hoist's limits never hold.
Trajectory held_on_rope(const Problem &problem, const FixedRope &whole, const Trajectory &sketch) {
  // Each round lessens the error up to sixteen times. What is left after these has another cause.
  constexpr int kMostRounds = 5;
  // Likewise for what else the sketch kept, which may need more time rather than more knots.
  constexpr int kRoundsForLapses = 2;
  const Machine &machine = problem.machine();
  const Keeping keeping(problem, sketch);
  const FixedRope rope = keeping.usable_part(whole, sketch.position(0));
  const std::vector<double> pinned = passages(problem.job(), rope, sketch);
  RopeKnots knots(machine, rope, sketch);
  Trajectory held;
  double firmness = 1;
  for (int round = 0; round < kMostRounds && knots.span_count() <= kMostRopeSpans; ++round) {
    Trajectory fitted = fit_to_rope(problem, rope, sketch, knots, pinned, firmness);
    if (fitted.empty()) break;
    std::vector<double> faults = hoist_faults(machine, rope, fitted);
    if (faults.empty()) held = fitted;
    // What a proof forgives as rounding is not small beside a very narrow range.
    if (faults.empty()) faults = beyond_range(machine, whole, held);
    if (!faults.empty()) {
      knots.refine_at(faults);
      firmness *= 2;
    } else if (round >= kRoundsForLapses || !knots.refine_at(keeping.lapses_of(held))) {
      break;
    }
  }
  return held;
}

}  // namespace

bool is_pinned(const Via &via, const FixedRope &rope) {
  // Share of the length. Refinement leaves room in a larger ball, and needs the height to be free.
  constexpr double kSmallBall = 1e-3;
  return via.reach() <= kSmallBall * rope.middle;
}

bool project_onto_rope(const Problem &problem, Trajectory &sketch, SketchEnd end) {
  // In swing times: how far beyond the faults the drives may give way. With less they must jerk.
  constexpr double kReach = 3;
  const Machine &machine = problem.machine();
  const std::optional<FixedRope> rope = fixed_rope_of(machine);
  if (!rope) return true;
  const std::vector<double> faults = hoist_faults(machine, *rope, sketch);
  if (faults.empty()) return true;

  const double reach = kReach * machine.swing_time(sketch.position(0));
  const std::span<const Piece> pieces = sketch.pieces();
  const size_t first = sketch.first_piece_reaching(faults.front() - reach);
  const size_t after = sketch.piece_at(faults.back() + reach) + 1;
  Trajectory part(pieces.subspan(first, after - first));
  if (!(part.duration() > 0)) return false;
  if (end == SketchEnd::kAnyHeight && after == pieces.size()) {
    const FlatState raised = FlatState::at_rest(rise_onto_rope(machine, part.position(kInfinity)));
    part = superposed(part, Trajectory(Piece::between({}, raised, part.duration())));
  }
  part = held_on_rope(problem, *rope, part);
  if (part.empty()) return false;
  Trajectory projected(pieces.first(first));
  projected.append(part);
  projected.append(Trajectory(pieces.subspan(after)));
  sketch = std::move(projected);
  return true;
}

Trajectory on_rope(const Problem &problem, Trajectory candidate) {
  project_onto_rope(problem, candidate,
                    problem.target() ? SketchEnd::kKept : SketchEnd::kAnyHeight);
  return candidate;
}

}  // namespace crane_core
