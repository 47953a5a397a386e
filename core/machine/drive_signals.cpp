#include "machine/drive_signals.hpp"

#include <algorithm>
#include <cmath>

#include "maths/number_text.hpp"

namespace crane_core {
namespace {

// Share of its length, for a hoist range of zero width. No polynomial keeps a leaning rope's length
// exactly. With less play a plan needs more pieces; with more, the rope would be seen to stretch.
// It is the guarantee's 1e-4, less what a proof forgives on top.
constexpr double kFixedRopePlay = 0.999e-4;

// What is taken off a speed limit, if anything, and what that leaves.
std::string speed_left_text(const CraneSpec &crane, int axis) {
  if (crane.reserve == 0 && crane.speed_scale == 1) return "";
  const char *both =
      crane.speed_scale == 1 ? "the reserve leaves " : "reserve and speed scale leave ";
  return text_of(", of which ", crane.reserve == 0 ? "the speed scale leaves " : both,
                 crane.derated().drives[axis].max_speed);
}

const char *unit_of(const CraneSpec &crane, int drive) {
  const bool turns =
      drive == kSlew ? crane.slews() : drive == kLuff && crane.type == CraneType::kBoom;
  return turns ? "rad" : "m";
}

}  // namespace

std::vector<Signal> drive_signals(const CraneSpec &crane, const Vec3 &steady, const Vec3 &lever) {
  using Kind = Signal::Kind;
  std::vector<Signal> signals(kForce + 3);
  for (int axis = 0; axis < 3; ++axis) {
    const Drive &drive = crane.drives[axis];
    const bool has_travel = drive.lowest < drive.highest;
    const auto set = [&](int first, Kind kind, double low, double high, double scale) {
      signals[first + axis] = {kind, low, high, scale, axis, axis != kHoist && !has_travel};
    };
    const double play = axis == kHoist && !has_travel ? kFixedRopePlay * drive.highest : 0;
    set(kPosition, Kind::kTravel, drive.lowest - play, drive.highest + play,
        crane.length_tolerance() / kLimitRounding / lever[axis]);
    set(kSpeed, Kind::kSpeed, -drive.max_speed, drive.max_speed, drive.max_speed);
    set(kAcceleration, Kind::kAcceleration, -drive.max_acceleration, drive.max_acceleration,
        std::min(drive.max_acceleration, crane.gravity / lever[axis]));
    const double half_span = (drive.max_force - drive.min_force) / 2;
    const double inertia = drive.mass + crane.payload.mass * square(lever[axis]);
    set(kForce, Kind::kForce, drive.min_force, drive.max_force,
        half_span < kInfinity ? half_span : inertia * steady[axis]);
  }
  return signals;
}

Signal lift_signal(const CraneSpec &crane) {
  return {Signal::Kind::kLift, kLeastLift * crane.gravity, kInfinity, crane.gravity};
}

void add_drive_figures(const CraneSpec &crane, std::vector<double> &figures) {
  for (const Drive &drive : crane.drives) {
    figures.insert(figures.end(), {drive.mass, drive.lowest, drive.highest, drive.max_speed,
                                   drive.max_acceleration, drive.min_force, drive.max_force});
  }
}

// A leaning rope is longer, so the payload cannot travel level with all the rope paid out. A line
// must leave enough for a seventh of the sway limit, or a quarter of a short hoist range. At a
// slope s the rope is s^2 / 2 longer, and s * lean more on top of a lean.
double rope_to_lean_with(const CraneSpec &crane, double lean) {
  const Drive &hoist = crane.drives[kHoist];
  return std::min(hoist.highest * (square(crane.max_slope) / 100 + crane.max_slope / 7 * lean),
                  (hoist.highest - hoist.lowest) / 4);
}

double bang_bang_time(double distance, double first_speed, double last_speed, double top_speed,
                      double acceleration) {
  if (acceleration == kInfinity) return std::abs(distance) / top_speed;
  const double change = std::abs(last_speed - first_speed) / acceleration;
  const double surplus = distance - (first_speed + last_speed) / 2 * change;
  const double sign = surplus < 0 ? -1 : 1;
  const double first = sign * first_speed;
  const double last = sign * last_speed;
  // At the edge of this case the time jumps; the plain change of speed is safe on both sides.
  if (std::max(first, last) < 0) return change;
  const double peak_squared = sign * distance * acceleration + (square(first) + square(last)) / 2;
  const double peak = std::min(std::sqrt(std::max(0.0, peak_squared)), top_speed);
  const double cruise = peak > 0 ? (peak_squared - square(peak)) / (acceleration * peak) : 0;
  return (2 * peak - first - last) / acceleration + cruise;
}

std::string travel_breach_text(const CraneSpec &crane, int drive, double position, double shift) {
  const char *name = crane.drive_name(drive);
  const char *why = crane.air.wind_force.head<2>().isZero(0) ? "" : "as the wind leans the rope, ";
  return text_of("is out of reach: ", why, "it needs the ", name, " at ", position + shift, " ",
                 unit_of(crane, drive), ", but ", name, "_range is [",
                 crane.drives[drive].lowest + shift, ", ", crane.drives[drive].highest + shift,
                 "]");
}

std::string speed_breach_text(const CraneSpec &crane, int drive, double speed) {
  const char *name = crane.drive_name(drive);
  return text_of("needs a ", name, " speed of ", std::abs(speed), " ", unit_of(crane, drive),
                 "/s, but ", name, "_max_speed is ", crane.drives[drive].max_speed,
                 speed_left_text(crane, drive));
}

std::string sway_breach_text(const CraneSpec &crane, double slope) {
  return text_of("needs a sway of ", std::atan(slope), " rad, but max_sway is ",
                 std::atan(crane.max_slope));
}

std::string slack_rope_text(const FlatState &state) {
  return text_of("accelerates downwards at ", -state.acceleration().z(),
                 " m/s^2, which would slacken the rope");
}

}  // namespace crane_core
