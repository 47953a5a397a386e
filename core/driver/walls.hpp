// Planes of a StickSpace that stand in for whatever a jog runs into.
#pragma once

#include <vector>

#include "certification/certify.hpp"
#include "driver/stick_limits.hpp"

namespace crane_core {

struct Hindrance {
  ObstacleId obstacle = 0;  // none for an end stop; it may stand in for a part
  int body = 0;             // the crane's, that meets it
  int drive = kHoist;  // of an end stop; the hoist also keeps a load without spare rope upright
  Vec3 place = Vec3::Zero();  // of the load, in the crane's frame
};

// The payload's centre must stay where normal . x is at least `offset`.
struct Wall {
  Vec3 normal;
  double offset;
  Hindrance cause{};

  double room_at(const Vec3 &position) const { return normal.dot(position) - offset; }
};

// The nearest velocity that goes into none of the walls: along one of them, or along two.
Vec3 slide(const Vec3 &wanted, const std::vector<Wall> &walls);

// Up to 25 degrees, which a load does not slip off.
inline bool is_floor(const Vec3 &normal) { return normal.z() > 0.9; }

// Makes walls for a load that is to move at that velocity. Each is `margin` short of the real
// thing.
class WallMaker {
 public:
  // Keeps the references.
  WallMaker(const Machine &machine, const StickSpace &space, const Vec3 &wanted, double margin)
      : machine_(machine), space_(space), wanted_(wanted), margin_(margin) {}

  bool is_landing() const { return wanted_.z() < 0 && wanted_.head<2>().isZero(0); }

  // For a candidate that is in that state where the hit begins.
  Wall for_hit(const Fault &hit, const Problem &problem, const FlatState &state) const;
  // Nothing if the velocity does not lead there.
  std::optional<Wall> for_end_stop(const EndStop &stop) const;

 private:
  Wall touching(const Fault &hit, const Problem &problem, const FlatState &state) const;
  Wall halting(const Fault &hit, const Problem &problem, const FlatState &state) const;
  Wall across(const Vec3 &blocked, const Vec3 &position, const Hindrance &cause) const;
  // The parts of the velocity that can be held back one without the other.
  std::vector<Vec3> components() const;

  const Machine &machine_;
  const StickSpace &space_;
  const Vec3 &wanted_;
  double margin_;
};

}  // namespace crane_core
