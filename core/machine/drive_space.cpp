#include "machine/drive_space.hpp"

#include <algorithm>

namespace crane_core {
namespace {

// rad of slew, or of its like in the other drives. A piece's error grows with the eighth power.
constexpr double kWidestArc = 0.7;
// Bounds the work for a motion that is not a number, or spins many times.
constexpr double kMostArcs = 64;

FlatState state_in(const Motion<double> &motion) {
  FlatState state;
  for (int i = 0; i < 12; ++i) state.orders[i / 3][i % 3] = motion[i % 3][i / 3];
  return state;
}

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
  FlatState from = state_from_drive_space(machine, motion.pieces()[0].start());
  for (const Piece &piece : motion.pieces()) {
    const int arcs = arcs_in(piece, machine.data_sheet().type == CraneType::kBoom);
    for (int i = 1; i <= arcs; ++i) {
      const FlatState to = state_from_drive_space(machine, piece.state(piece.duration * i / arcs));
      mapped.append(piece.duration > 0 ? Piece::between(from, to, piece.duration / arcs)
                                       : Piece::coasting(from, 0));
      from = to;
    }
  }
  return mapped;
}

Trajectory to_drive_space(const Machine &machine, const Trajectory &motion) {
  if (!machine.ratings().is_curved || motion.empty()) return motion;
  Trajectory mapped;
  FlatState from = state_to_drive_space(machine, motion.pieces()[0].start());
  const double slew_speed = machine.data_sheet().drives[kSlew].max_speed;
  for (const Piece &piece : motion.pieces()) {
    const int arcs =
        1 + static_cast<int>(lesser(2 * slew_speed * piece.duration / kWidestArc, kMostArcs));
    for (int i = 1; i <= arcs; ++i) {
      FlatState to = state_to_drive_space(machine, piece.state(piece.duration * i / arcs));
      to.orders[0].x() = turn_nearest(to.position().x(), from.position().x());
      mapped.append(piece.duration > 0 ? Piece::between(from, to, piece.duration / arcs)
                                       : Piece::coasting(from, 0));
      from = to;
    }
  }
  return mapped;
}

}  // namespace crane_core
