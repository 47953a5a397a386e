// Where a crane that slews can take its load, and how fast: its drive space.
#pragma once

#include "machine/machine.hpp"
#include "maths/angle.hpp"

namespace crane_core {

// rad above the sway limit. Nearer to level, the rope's line would graze the torus of the boom's
// tip, and the smallest swing would take a large luff.
inline constexpr double kLeastLuffBeyondSway = 5 * std::numbers::pi / 180;

// The least luff that plans use, whatever its range.
inline double least_luff(const CraneSpec &crane) {
  return std::atan(crane.max_slope) + kLeastLuffBeyondSway;
}

// Of the rope's top, with the trolley or luff at that position.
double radius_at(const CraneSpec &crane, double position);
// The radii that the trolley or luff can reach, whatever the load.
LoadChart::Span radii_of(const CraneSpec &crane);

struct Reach {
  explicit Reach(const CraneSpec &data_sheet);

  // Derated, and with the ranges of slew and trolley or luff cut down to one sector.
  CraneSpec crane;
  Vec3 lean;  // see Machine::lean
  Box range;  // of drive space

  bool is_boom() const { return crane.type == CraneType::kBoom; }
  bool is_endless() const { return crane.drives[kSlew].highest == kInfinity; }

  // In the turn that holds the sector.
  template <class Number>
  CRANE_INLINE Number slew_of(const Number &cosine, const Number &sine) const {
    return angle_of_unit(middle_cosine_ * cosine + middle_sine_ * sine,
                         middle_cosine_ * sine - middle_sine_ * cosine) +
           middle_;
  }

  // See Machine::to_drive_space and its neighbours.
  Vec3 coordinates_of(const Vec3 &position) const;
  Vec3 position_of(const Vec3 &coordinates) const;
  Motion<double> coordinates_of(const Motion<double> &motion) const;
  Motion<double> position_of(const Motion<double> &motion) const;
  DriveRates rates_at(double trolley_or_luff) const;

  // How many metres the rope's top moves on the level for each unit of a drive; 1 for the hoist.
  Vec3 levers_at(double trolley_or_luff) const;
  double top_height_at(double trolley_or_luff) const;

  // See Machine.
  Ratings ratings() const;
  Vec3 nearest_rest(const Vec3 &position) const;
  bool can_travel(const Vec3 &from, const Vec3 &to) const;
  double swing_time(const Vec3 &position) const;

 private:
  template <class Number>
  std::array<Number, 3> into(const std::array<Number, 3> &position) const;
  template <class Number>
  std::array<Number, 3> out_of(const std::array<Number, 3> &coordinates) const;

  double middle_ = 0;
  double middle_cosine_ = 1;
  double middle_sine_ = 0;
};

// The data sheet of the sector that holds that move; nothing if `reach` does.
std::optional<CraneSpec> sector_for(const CraneSpec &data_sheet, const Reach &reach,
                                    const Vec3 &from, double from_slew, double to_slew);

}  // namespace crane_core
