// Where a crane's bodies are, at one instant and all along a plan or a way.
#pragma once

#include <span>

#include "convex.hpp"
#include "flatness.hpp"

namespace crane_properties {

// Of the payload, of the rope's faster end, and of the first two drives.
using Travel = std::array<double, 4>;

struct Pose {
  Point payload;
  Point top;  // of the rope
  Point drives;
  double time = 0;
  Travel travel{};  // summed from pose to pose
};
// A slew is continuous along them, from the turn nearest to the middle of its range.
using Poses = std::vector<Pose>;

Pose pose_at(const crane_config &crane, const Motion &motion);
// The pose that follows, with its slew and travel going on from `last`.
Pose pose_after(const crane_config &crane, const Pose &last, Pose next);

// Calls visit(time, motion) at over `samples` instants, with both ends of every piece among them.
template <typename Visit>
void sample_densely(const Pieces &pieces, int samples, Visit visit) {
  const double duration = duration_of(pieces);
  double began = 0;
  for (const crane_piece &piece : pieces) {
    const int steps =
        16 + (duration > 0 ? static_cast<int>(samples * piece.duration / duration) : 0);
    for (int step = 0; step <= steps; ++step) {
      const double time = piece.duration * step / steps;
      visit(began + time, motion_at(piece, time));
    }
    began += piece.duration;
  }
}

void append(const crane_config &crane, Poses &poses, const Pose &pose);
Poses poses_along(const crane_config &crane, const Pieces &pieces, int samples = 1000);
// Of a load that creeps from each place to the next. Nothing moves much over `spacing` between two.
Poses poses_along(const crane_config &crane, std::span<const Point> way, double spacing);

// Where a part's coordinates are measured from, for one of CRANE_ON_*.
Frame frame_of(const crane_config &crane, uint32_t member, const Pose &pose);
// The payload's box, and the frame that it is given in.
crane_obstacle payload_shape(const crane_config &crane);
Frame payload_frame(const crane_config &crane, const Pose &pose);

// The most that a body moves for each unit of travel.
Travel levers_of_payload(const crane_config &crane);
Travel levers_of(const crane_config &crane, const crane_part &part);

inline std::span<const crane_part> parts_of(const crane_config &crane) {
  return {crane.parts, crane.part_count};
}

}  // namespace crane_properties
