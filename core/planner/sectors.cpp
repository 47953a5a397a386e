#include "planner/sectors.hpp"

#include <algorithm>

#include "machine/drive_space.hpp"
#include "planner/blocked_part.hpp"

namespace crane_core {

SectorChoice sector_for_move(const ClearanceRule &rule, double start_slew, const Ends &ends,
                             const Job &job, std::optional<double> aim) {
  // rad. A target that has moved farther may well be better reached the other way.
  constexpr double kSameAim = 1;
  constexpr double kLongestWay = kTurn - 0.1;  // rad; a way round needs some room beyond both ends
  const Machine &machine = rule.machine;
  const CraneSpec &crane = machine.data_sheet();
  if (!crane.slews()) return {};
  Vec3 place = ends.start.position();
  double slew = start_slew;
  double least = slew;
  double most = slew;
  std::optional<double> other;
  const auto fits = [&](double turn, double span) {
    return std::max(most, turn) - std::min(least, turn) <= span;
  };
  const auto go_to = [&](const FlatState &state, std::optional<double> preferred) {
    const auto is_aim = [&](double turn) {
      return preferred && std::abs(turn - *preferred) < kSameAim;
    };
    double next = turn_within_range(crane, machine.signals_at(motion_of(state))[kSlew], slew);
    // The rest of the move already spans that turn.
    if (!fits(next, kWidestSector))
      next = std::clamp(turn_nearest(next, (least + most) / 2), most - kWidestSector,
                        least + kWidestSector);
    other = next - std::copysign(kTurn, next - slew);
    const Drive &drive = crane.drives[kSlew];
    if (machine.ratings().is_endless || *other < drive.lowest || *other > drive.highest ||
        !fits(*other, kLongestWay)) {
      other.reset();
    } else if (is_aim(*other) || (!is_aim(next) && find_blocked_part(rule, place, next - slew))) {
      std::swap(next, *other);
    }
    place = state.position();
    slew = next;
    least = std::min(least, slew);
    most = std::max(most, slew);
  };
  for (const Via &via : job.via) go_to(FlatState::at_rest(via.center), std::nullopt);
  if (ends.target) go_to(*ends.target, aim);
  return {machine.for_move(ends.start.position(), least, most), slew, other};
}

std::shared_ptr<const Machine> sector_around(const Machine &machine, const Vec3 &position,
                                             double slew) {
  // rad, beside the room that any sector has. With less a jog would see the sector's end, and halt.
  constexpr double kAhead = 1.1;
  return machine.for_move(position, slew - kAhead, slew + kAhead);
}

std::shared_ptr<const Machine> sector_for_motion(const Machine &machine, const Trajectory &motion,
                                                 const SlewTrack &slew) {
  const auto [least, most] = slew.extremes();
  return machine.for_move(motion.position(0), least, most);
}

}  // namespace crane_core
