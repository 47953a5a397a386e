// The slew along a trajectory as one continuous angle. The payload's motion gives it only to within
// whole turns.
#pragma once

#include <numbers>
#include <vector>

#include "machine/machine.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// rad. A sector leaves out a little of the turn, more than a forgiven jump could cross.
inline constexpr double kWidestSector = 2 * std::numbers::pi - 1e-4;

class SlewTrack {
 public:
  // Of a crane that does not slew. It leaves a drive's position as it is.
  SlewTrack() = default;
  // It begins in the turn nearest to `near`, of those within the slew's range.
  SlewTrack(const Machine &machine, const Trajectory &motion, double near);
  // Likewise nearest to the middle of that range, or to 0.
  SlewTrack(const Machine &machine, const Trajectory &motion);

  // `slew` is what the machine gives for that time. It does not allocate.
  double unwrapped(double time, double slew) const {
    return marks_.empty() ? slew : in_turn_at(time, slew);
  }
  // The continuous angle of a crane that is there, on the trajectory or beside it.
  double slew_beside(const Vec3 &position, double slew) const;
  // Roughly the least and the greatest.
  std::array<double, 2> extremes() const;
  bool empty() const { return marks_.empty(); }

 private:
  struct Mark {
    double time;
    double slew;
    Vec3 position;
  };

  double in_turn_at(double time, double slew) const;

  std::vector<Mark> marks_;  // well under half a turn apart
};

// The slew of a first plan's start is in the turn nearest to this.
double home_slew(const CraneSpec &crane);
// Of the turns of `slew` that are within the crane's range, the nearest to `near`.
double turn_within_range(const CraneSpec &crane, double slew, double near);

}  // namespace crane_core
