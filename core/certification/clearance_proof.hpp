// Proves that the crane's bodies keep their distance from obstacles and from each other, with
// planes that separate the hull of a piece's Bernstein control points from each obstacle, on ever
// smaller intervals.
#pragma once

#include <optional>

#include "problem/clearance_rule.hpp"
#include "trajectory/piece.hpp"

namespace crane_core {

struct Hit {
  double time;          // within the piece
  ObstacleId obstacle;  // or a part in its place; see kFirstPartId
  int body;
};

// Nothing if clearance is proven throughout. With `first`, everything before the hit is proven, and
// of bodies that hit at once it names the one that the machine lists first.
std::optional<Hit> find_hit(const ClearanceRule &rule, const Piece &piece, bool first);

// The same for these bodies alone, of which it names any that hit at once.
std::optional<Hit> find_hit_of(BodySet bodies, const ClearanceRule &rule, const Piece &piece,
                               bool first);

// The same for a jump between two states that are all but equal, or for one instant.
std::optional<Hit> find_hit_between(const ClearanceRule &rule, const FlatState &from,
                                    const FlatState &to);

// The same for these bodies, with the payload at rest anywhere on a line of drive space. The time
// is a share of the line. With `first`, everything before it is proven. It does not allocate.
std::optional<Hit> find_hit_on_line(BodySet bodies, const ClearanceRule &rule, const Vec3 &from,
                                    const Vec3 &to, bool first = false);

inline bool is_line_clear(const ClearanceRule &rule, const Vec3 &from, const Vec3 &to) {
  return !find_hit_on_line(rule.machine.all_bodies(), rule, from, to);
}

}  // namespace crane_core
