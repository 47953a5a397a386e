// A crane's data sheet with its load and air, in SI units and radians.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "machine/air.hpp"
#include "machine/bodies.hpp"
#include "machine/load_chart.hpp"
#include "world/convex.hpp"

namespace crane_core {

enum class CraneType { kGantry, kTower, kBoom };

enum DriveIndex { kBridge = 0, kSlew = 0, kTrolley = 1, kLuff = 1, kHoist = 2 };

// Share of gravity. The map divides by the lift, so taut must mean a little above zero.
inline constexpr double kLeastLift = 0.01;

// For a slew or a luff, lengths are angles, the mass is a moment of inertia and forces are torques.
// An endless slew has an infinite range.
struct Drive {
  double mass = 0;
  double lowest = 0;
  double highest = 0;
  double max_speed = 0;
  double max_acceleration = kInfinity;
  double min_force = -kInfinity;
  double max_force = kInfinity;
};

struct Boom {
  double length = 0;
  double foot_radius = 0;  // of its hinge, ahead of the axis
  double foot_height = 0;
};

// A convex piece of the crane's own steel, in its member's frame.
struct Part {
  std::string name;
  Member on;
  Convex solid;
  std::shared_ptr<const std::vector<Vec3>> points{};  // a hull's, which the solid refers to
};

struct CraneSpec {
  double rail_height = 0;  // not of a boom crane
  double gravity = 0;
  double max_slope = 0;  // the tangent of the sway limit
  Payload payload;
  std::array<Drive, 3> drives;
  Air air{};
  double reserve = 0;      // the share of speed, acceleration and force that plans leave alone
  double speed_scale = 1;  // the share of the remaining speed that they may use
  double rope_error = 0;   // m by which the load hangs lower than the hoist says

  CraneType type = CraneType::kGantry;
  Boom boom{};
  LoadChart load_chart{};
  std::shared_ptr<const std::vector<Part>> parts{};  // null for none
  // A machine works in one connected sector, of less than a turn. Where the slew's range or the
  // load chart allow several, it is the one around these; see Machine::for_move.
  double near_slew = 0;
  double near_radius = 0;

  bool slews() const { return type != CraneType::kGantry; }
  // As in the config's fields, such as "bridge".
  const char *drive_name(int drive) const;

  // The crane that plans see: reserve, speed scale and rope error are taken off its drives' limits.
  CraneSpec derated() const;

  // See Machine::rest_pull.
  Vec3 rest_pull() const { return air.rest_pull(payload.mass, gravity); }
  // Distances this small count as rounding.
  double length_tolerance() const;
};

}  // namespace crane_core
