// Proves a stretch clear of one convex solid, with separating planes on ever smaller intervals.
#pragma once

#include <algorithm>
#include <optional>

#include "certification/arc.hpp"
#include "certification/clearance_proof.hpp"

namespace crane_core {

class ConvexProof {
 public:
  static constexpr int kDeepest = 30;
  enum class Doubt { kNone, kPayload, kRope };

  // Keeps references. The first plane to be tried faces the position `near`.
  ConvexProof(const Surroundings &surroundings, const ConvexPart &obstacle, const Vec3 &near)
      : surroundings_(surroundings),
        crane_(surroundings.crane()),
        obstacle_(obstacle),
        payload_normal_(outward_hint(obstacle, near)),
        rope_normal_(payload_normal_) {}

  // With `first`, everything before the hit is proven.
  template <size_t Size>
  std::optional<Hit> search(const BoundedArc<Size> &stretch, bool first) {
    const Doubt doubt = examine(stretch);
    if (doubt == Doubt::kNone) return std::nullopt;
    const Hit hit{stretch.arc.from, obstacle_.id, doubt == Doubt::kRope};
    if (stretch.arc.depth >= kDeepest || planes_ >= kMostPlanes) return hit;
    // A line is its own hull, so halving helps only to tell the inside of an eased zone.
    if (Size <= 2 && !surroundings_.eases_near(obstacle_.id, stretch.centers)) return hit;

    Arc<Size> second = stretch.arc;
    const Arc<Size> first_half = second.take_first_half();
    if (!first) {
      const Arc<1> middle{{second.position[0]}, {second.acceleration[0]}, second.from, 0};
      const Doubt there = examine(BoundedArc(crane_, middle));
      if (there != Doubt::kNone) return Hit{second.from, obstacle_.id, there == Doubt::kRope};
    }
    if (const auto earlier = search(BoundedArc(crane_, first_half), first)) return earlier;
    return search(BoundedArc(crane_, second), first);
  }

  // One plane each for the whole stretch.
  template <size_t Size>
  bool payload_clears(const BoundedArc<Size> &stretch, double required) {
    return !surroundings_.payload_reach(stretch.centers).overlaps(obstacle_.bounds) ||
           keeps_gap({stretch.arc.position, crane_.payload.half_size},
                     required + crane_.payload.radius, payload_normal_);
  }

  template <size_t Size>
  bool rope_clears(const BoundedArc<Size> &stretch, double required) {
    const Lean &lean = stretch.lean;
    if (lean.most == kInfinity) return false;
    if (!surroundings_.rope_reach(stretch.centers, lean.most).overlaps(obstacle_.bounds))
      return true;
    Points<2 * Size> rope;
    for (size_t i = 0; i < Size; ++i) {
      rope[i] = stretch.arc.position[i];
      rope[Size + i] = stretch.arc.position[i] + lean.factor * stretch.arc.acceleration[i];
      rope[Size + i].z() = crane_.rail_height;
    }
    // The slack is only ever sideways, so it costs nothing above a surface.
    double slack = lean.slack;
    if (required < surroundings_.rope_thickness() && surroundings_.may_be_thin(obstacle_)) {
      slack += surroundings_.rope_thickness() - required;
    }
    return keeps_gap({rope, Vec3(slack, slack, 0)}, required, rope_normal_);
  }

 private:
  // A proof that needs more planes than this is given up, which counts as a hit.
  static constexpr int kMostPlanes = 20000;

  template <size_t Size>
  Doubt examine(const BoundedArc<Size> &stretch) {
    const double required = surroundings_.required_gap(obstacle_, stretch.arc.position);
    if (!payload_clears(stretch, required)) return Doubt::kPayload;
    return rope_clears(stretch, required) ? Doubt::kNone : Doubt::kRope;
  }

  bool keeps_gap(const Sweep &sweep, double gap, Vec3 &normal) {
    const double tolerance = surroundings_.tolerance();
    const double enough = gap - tolerance;
    const Separation found =
        separate(obstacle_.solid, sweep, normal, enough, enough, tolerance / 16);
    ++planes_;
    normal = found.normal;
    return found.gap >= enough;
  }

  const Surroundings &surroundings_;
  const Crane &crane_;
  const ConvexPart &obstacle_;
  Vec3 payload_normal_;
  Vec3 rope_normal_;
  int planes_ = 0;
};

}  // namespace crane_core
