#include "planner/sectors.hpp"

#include <algorithm>

#include "machine/drive_space.hpp"
#include "planner/blocked_part.hpp"

namespace crane_core {

std::shared_ptr<const Machine> sector_for_move(const ClearanceRule &rule,
                                               const SlewTrack &published, const Ends &ends,
                                               const Job &job) {
  const Machine &machine = rule.machine;
  const CraneSpec &crane = machine.data_sheet();
  if (!crane.slews()) return nullptr;
  const auto slew_in = [&](const FlatState &state) {
    return machine.signals_at(motion_of(state))[kSlew];
  };
  Vec3 place = ends.start.position();
  double slew = slew_in(ends.start);
  slew = turn_within_range(
      crane, slew, published.empty() ? home_slew(crane) : published.slew_beside(place, slew));
  double least = slew;
  double most = slew;
  const auto go_to = [&](const FlatState &state) {
    double next = turn_within_range(crane, slew_in(state), slew);
    const double other = next - std::copysign(kTurn, next - slew);
    const Drive &drive = crane.drives[kSlew];
    if (!machine.ratings().is_endless && drive.lowest <= other && other <= drive.highest &&
        find_blocked_part(rule, place, next - slew)) {
      next = other;
    }
    place = state.position();
    slew = next;
    least = std::min(least, slew);
    most = std::max(most, slew);
  };
  for (const Via &via : job.via) go_to(FlatState::at_rest(via.center));
  if (ends.target) go_to(*ends.target);
  return machine.for_move(ends.start.position(), least, most);
}

std::shared_ptr<const Machine> sector_for_motion(const Machine &machine, const Trajectory &motion,
                                                 const SlewTrack &slew) {
  const auto [least, most] = slew.extremes();
  return machine.for_move(motion.position(0), least, most);
}

}  // namespace crane_core
