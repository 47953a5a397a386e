#include "planner/incumbent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "certification/limit_proof.hpp"
#include "planner/ends.hpp"
#include "trajectory/snap_blend.hpp"

namespace crane_core {

void Incumbent::set_lead_in(Trajectory lead_in) {
  lead_in_ = std::move(lead_in);
  recovering_ = true;
  onward_ = plan_.motion.part(lead_in_.duration(), kInfinity);
  latest_recovery_ = lead_in_.duration() + system_.response_time(lead_in_.position(0));
}

bool Incumbent::joins_its_ends(const Trajectory &whole) const {
  const double tolerance = 300 * system_.crane().length_tolerance();
  FlatState state = start_;
  for (const Piece &piece : whole.pieces()) {
    if (!(state.difference(piece.state(0)) <= tolerance)) return false;
    state = piece.end();
  }
  return state.difference(target_.value_or(FlatState::at_rest(state.position()))) <= tolerance;
}

// A recovery is no licence to dodge at any speed: it may use what the start's own swing explains.
bool Incumbent::recovers_gently(const Trajectory &whole) const {
  constexpr double kRoom = 1.25;
  const Crane &crane = system_.crane();
  const Signals<double> first = signals_of(crane, motion_of(start_));
  const double swing_time = system_.response_time(start_.position());
  Limits limits = system_.limits().only(kRecoverableSignals);
  const auto allow = [&](int signal, double value, double more) {
    limits.high[signal] = kRoom * (std::max(limits.high[signal], std::abs(value)) + more);
    limits.low[signal] = -limits.high[signal];
  };
  Vec3 swing = swing_of(crane, start_);
  // Keeping a swinging load level takes the hoist.
  swing.z() += swing.head<2>().squaredNorm() / (2 * crane.gravity);
  for (int axis = 0; axis < 3; ++axis) {
    allow(kSpeed + axis, first[kSpeed + axis], swing[axis] * swing_time);
    if (axis != kHoist) allow(kSlope + axis, swing[axis] / first[kLift], 0);
  }
  return std::none_of(whole.pieces().begin(), whole.pieces().end(), [&](const Piece &piece) {
    return find_limit_fault(crane, limits, piece, Seek::kAnyFault, system_.instructions())
        .has_value();
  });
}

Incumbent::Verdict Incumbent::consider(const Trajectory &whole, bool is_smooth) {
  const double cost = whole.cost(snap_weight_);
  // A plan whose forces jump is only a last resort.
  const bool mends_jumps = smooth_ && is_smooth && !plan_.has_continuous_forces;
  if (!(cost < plan_.cost * (mends_jumps ? 1.05 : 1)) || whole.duration() > latest_arrival_)
    return Verdict::kNoBetter;
  if (!joins_its_ends(whole)) return Verdict::kFaulty;
  const double hold_from = recovering_ ? system_.limits_hold_from(whole) : 0;
  last_fault_ = system_.find_fault(whole, hold_from);
  if (last_fault_) last_fault_->time -= lead_in_.duration();
  if (last_fault_ || hold_from > latest_recovery_) return Verdict::kFaulty;
  if (hold_from > 0 && !recovers_gently(whole)) return Verdict::kFaulty;
  plan_ = {whole, cost, hold_from, is_smooth};
  return Verdict::kTaken;
}

Incumbent::Verdict Incumbent::offer(const Trajectory &onward) {
  last_fault_.reset();
  Trajectory whole = lead_in_;
  whole.append(onward);
  Verdict verdict = Verdict::kFaulty;
  const bool is_smooth = has_continuous_snap(whole);
  const bool blends = smooth_ && !is_smooth;
  if (blends) {
    // A blend bends the path a little, and a narrower one less.
    const double widest = system_.response_time(whole.position(0)) / 8;
    for (const double share : {1.0, 0.1, 0.01}) {
      if (verdict == Verdict::kFaulty)
        verdict = consider(with_snap_blended(whole, share * widest), true);
    }
  }
  // A jump in force is better than no plan.
  if (!blends || !exists()) verdict = consider(whole, is_smooth);
  if (verdict == Verdict::kTaken) onward_ = onward;
  return verdict;
}

}  // namespace crane_core
