#include "planner/incumbent.hpp"

#include <utility>

#include "trajectory/snap_blend.hpp"

namespace crane_core {

void Incumbent::set_lead_in(Trajectory lead_in) {
  lead_in_ = std::move(lead_in);
  recovering_ = true;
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

Incumbent::Verdict Incumbent::consider(const Trajectory &whole, bool is_smooth) {
  const double cost = whole.cost(snap_weight_);
  if (!(cost < plan_.cost) || whole.duration() > latest_arrival_) return Verdict::kNoBetter;
  if (!joins_its_ends(whole)) return Verdict::kFaulty;
  const double hold_from = recovering_ ? system_.limits_hold_from(whole) : 0;
  last_fault_ = system_.find_fault(whole, hold_from);
  if (last_fault_) last_fault_->time -= lead_in_.duration();
  if (last_fault_ || hold_from > latest_recovery_) return Verdict::kFaulty;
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
    for (const double share : {1.0, 0.1}) {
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
