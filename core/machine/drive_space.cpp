#include "machine/drive_space.hpp"

#include <algorithm>

#include "trajectory/mapping.hpp"

namespace crane_core {
namespace {

// rad of slew, or of its like in the other drives. A piece's error grows with the eighth power.
constexpr double kWidestArc = 1.2;
// Bounds the work for a motion that is not a number, or spins many times.
constexpr double kMostArcs = 64;

// In length tolerances: a joint that misses by this much needs no mending.
constexpr double kHarmlessMiss = 1e-3;

// Into how many parts a piece of drive space is cut. An uneven pace counts as more of an arc.
int arcs_in(const Piece &piece, bool luffs) {
  const auto speeds = piece.control_points(1);
  double peak = 0;
  for (const Vec3 &speed : speeds) {
    peak = std::max({peak, std::abs(speed.x()), luffs ? std::abs(speed.y()) : 0});
  }
  return 1 + static_cast<int>(lesser(peak * piece.duration / kWidestArc, kMostArcs));
}

}  // namespace

FlatState state_to_drive_space(const Machine &machine, const FlatState &state) {
  return state_in(machine.motion_to_drive_space(motion_of(state)));
}

FlatState state_from_drive_space(const Machine &machine, const FlatState &state) {
  return state_in(machine.motion_from_drive_space(motion_of(state)));
}

Trajectory from_drive_space(const Machine &machine, const Trajectory &motion) {
  if (!machine.ratings().is_curved || motion.empty()) return motion;
  Trajectory mapped;
  const MotionMap map = [&](const Motion<double> &at) {
    return machine.motion_from_drive_space(at);
  };
  const bool luffs = machine.data_sheet().type == CraneType::kBoom;
  for (const Piece &piece : motion.pieces())
    append_mapped(mapped, piece, arcs_in(piece, luffs), map,
                  kHarmlessMiss * machine.length_tolerance());
  return mapped;
}

Trajectory to_drive_space(const Machine &machine, const Trajectory &motion) {
  if (!machine.ratings().is_curved || motion.empty()) return motion;
  Trajectory mapped;
  double slew = machine.to_drive_space(motion.position(0)).x();
  const MotionMap map = [&](const Motion<double> &at) {
    Motion<double> drives = machine.motion_to_drive_space(at);
    slew = drives[0][0] = turn_nearest(drives[0][0], slew);
    return drives;
  };
  const double slew_speed = machine.data_sheet().drives[kSlew].max_speed;
  for (const Piece &piece : motion.pieces()) {
    const int arcs =
        1 + static_cast<int>(lesser(2 * slew_speed * piece.duration / kWidestArc, kMostArcs));
    append_mapped(mapped, piece, arcs, map, kHarmlessMiss * machine.length_tolerance());
  }
  return mapped;
}

std::vector<Vec3> coordinates_along(const Machine &machine, std::span<const Vec3> positions) {
  std::vector<Vec3> all(positions.begin(), positions.end());
  for (size_t i = 0; i < all.size() && machine.ratings().is_curved; ++i) {
    all[i] = machine.to_drive_space(all[i]);
    if (i > 0) all[i] = all[i - 1] + coordinate_step(machine, all[i - 1], all[i]);
  }
  return all;
}

}  // namespace crane_core
