// The gap that each body of the crane owes each convex part of the world.
#pragma once

#include <algorithm>
#include <span>

#include "problem/easing.hpp"

namespace crane_core {

// A view, valid for as long as what it refers to.
struct ClearanceRule {
  const Machine &machine;
  const World &world;
  double clearance;
  std::span<const Easing> easings;
  // The clearance that the host has set, which stays when a proof tries a wider or narrower one.
  double nominal = clearance;

  // Which of payload and rope must keep clear of that part.
  BodySet bodies_against(const Body &part) const {
    return part.carries_rope(nominal) ? 1U << kPayloadBody : kPayloadAndRope;
  }

  // Rounding is forgiven, so a rope or a plate could slip through a sheet, or through the seam
  // between two obstacles. This is what such a body gains along each axis when it owes that gap.
  Vec3 thickening(const Body &body, const ConvexPart &part, double required) const {
    const Vec3 lack = (machine.least_half_width() - required - body.half_width.array()).max(0);
    // An end that touches a solid obstacle is eased, and may go on touching it.
    return lack.isZero(0) || required == clearance || may_be_thin(part) ? lack : Vec3::Zero();
  }
  // A solid may be too if the slop on its two sides leaves nothing of it.
  bool may_be_thin(const ConvexPart &part) const {
    const Convex &solid = part.solid;
    if (part.in_assembly || solid.core == Convex::Core::kHull) return true;
    return solid.core != Convex::Core::kHalfSpace &&
           solid.half_size.minCoeff() + solid.radius < 2 * machine.slop();
  }

  // How far a body's radius, the clearance and any thickening reach beyond its box.
  double margin_of(const Body &body) const {
    return body.radius + clearance + 2 * machine.least_half_width();
  }
  // What payload or rope fills, clearance included, while its anchors are in the box.
  Box reach_of(const Body &body, const Box &anchors) const {
    return anchors.grown(body.extent).grown(margin_of(body));
  }
  Box payload_reach(const Box &centers) const {
    return reach_of(machine.bodies()[kPayloadBody], centers);
  }

  // False for a part such as a jib that is higher than all obstacles.
  bool can_reach_obstacle(const Body &part) const {
    const Box reach = part.envelope.grown(margin_of(part) - part.radius);
    return !world.all_obstacles([&](const Box &bounds) { return bounds.overlaps(reach); },
                                [](const Obstacle &) { return false; });
  }

  // Whether the easing holds for that body everywhere in the hull of these payload positions.
  static bool holds_throughout(const Easing &easing, int body, std::span<const Vec3> centers) {
    return contains(easing.bodies, body) &&
           std::ranges::all_of(centers, [&](const Vec3 &at) { return easing.zone_holds(at); });
  }

  // The gap owed everywhere in the hull of these payload positions.
  double required_gap(int body, const ConvexPart &part, std::span<const Vec3> centers) const {
    double required = clearance;
    for (const Easing &easing : easings) {
      if (!easing.has_in_scope(part) || !holds_throughout(easing, body, centers)) continue;
      required = std::min(required, easing.gap_for(part, machine.length_tolerance()));
    }
    return required;
  }

  // Whether some of that part's obstacle may be eased at some of these payload positions.
  bool eases_near(const ConvexPart &part, const Box &centers) const {
    return std::ranges::any_of(easings, [&](const Easing &easing) {
      return easing.has_in_scope(part) && easing.zone_meets(centers);
    });
  }
};

}  // namespace crane_core
