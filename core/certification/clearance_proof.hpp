// Proves that payload and rope keep their distance, with planes that separate the hull of a
// piece's Bernstein control points from each obstacle, on ever smaller intervals.
#pragma once

#include <optional>

#include "certification/surroundings.hpp"
#include "trajectory/piece.hpp"

namespace crane_core {

struct Hit {
  double time;  // within the piece
  ObstacleId obstacle;
  bool by_rope;
};

// Nothing if clearance is proven throughout. With `first`, everything before the hit is proven.
std::optional<Hit> find_hit(const Surroundings &surroundings, const Piece &piece, bool first);

// The same for the payload anywhere on a straight line, under a vertical rope.
bool is_line_clear(const Surroundings &surroundings, const Vec3 &from, const Vec3 &to);

}  // namespace crane_core
