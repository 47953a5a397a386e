// Proves an arc clear of a mesh, a height field or a voxel grid, by descending its hierarchy and
// the arc together. A plane that clears a node's box clears all its parts, so the work follows how
// close the move comes and not how fine the parts are.
#pragma once

#include "certification/convex_proof.hpp"
#include "certification/probe.hpp"
#include "world/distance_field.hpp"

namespace crane_core {

template <size_t Size>
class AssemblyProof {
 public:
  // Keeps references.
  AssemblyProof(const ClearanceRule &rule, const Obstacle &obstacle, Normals &normals)
      : rule_(rule),
        normals_(normals),
        obstacle_(obstacle),
        tree_(obstacle.assembly()->tree()),
        placement_(obstacle.whole().solid),
        solid_(obstacle.whole()) {}

  std::optional<Hit> any_hit(const Probe<Size> &probe, BodySet bodies) {
    is_eased_ = rule_.eases_near(solid_, probe.swept.centers());
    hit_.reset();
    descend(probe, BoxTree::kRoot, without_far_payload(probe, bodies));
    return hit_;
  }

  // Bisects in time, since a flat face may meet thousands of parts at the same instant.
  std::optional<Hit> first_hit(Arc<Size> arc, const Body *part, BodySet bodies) {
    std::optional<Hit> hit = any_hit(arc, part, bodies);
    if (!hit) return hit;
    hit->time = arc.from;
    if (arc.depth >= ConvexProof::kDeepest) return hit;
    if (const auto earlier = first_hit(arc.take_first_half(), part, bodies)) return earlier;
    return first_hit(arc, part, bodies);
  }

 private:
  CRANE_NOINLINE std::optional<Hit> any_hit(const Arc<Size> &arc, const Body *part,
                                            BodySet bodies) {
    return any_hit(Probe<Size>(rule_, arc, part), bodies);
  }

  BodySet without_far_payload(const Probe<Size> &probe, BodySet bodies) const {
    const DistanceField *distances = obstacle_.assembly()->distances();
    if (distances == nullptr || !contains(bodies, kPayloadBody)) return bodies;
    const Box &centers = probe.swept.centers();
    const Body &payload = rule_.machine.bodies()[kPayloadBody];
    const double reach = (centers.size() / 2 + payload.extent).norm() + payload.radius +
                         rule_.clearance + placement_.pose().radius;
    const double least = distances->at(placement_.to_local((centers.low + centers.high) / 2)).least;
    return least > reach ? bodies & ~(1U << kPayloadBody) : bodies;
  }

  // The corridor is loose around shapes, around turned boxes, and around those that are not much
  // larger than the radii and the clearance. Elsewhere a plane seldom clears what the corridor
  // could not.
  bool is_worth_a_plane(const Probe<Size> &probe, const Box &local) const {
    if (probe.part != nullptr || rule_.machine.bodies()[kPayloadBody].has_shape) return true;
    const double rounding =
        rule_.machine.payload().radius + rule_.clearance + placement_.pose().radius;
    return placement_.is_turned() || local.size().maxCoeff() < 4 * rounding;
  }

  // Whether an easing's plane lies between the body and the whole group, with the eased gap kept.
  // That clears each part, since what a part is owed grows only by its depth behind the plane.
  CRANE_NOINLINE bool is_shielded(const Probe<Size> &probe, int index,
                                  const ConvexPart &group) const {
    const Body &body = rule_.machine.bodies()[index];
    const double tolerance = rule_.machine.length_tolerance();
    return std::ranges::any_of(rule_.easings, [&](const Easing &easing) {
      if (!easing.has_in_scope(group) || group.bounds.high.z() > easing.ceiling) return false;
      const double extent = group.solid.extent(easing.normal);
      if (extent > easing.front + tolerance ||
          !ClearanceRule::holds_throughout(easing, index, probe.arc.position)) {
        return false;
      }
      const SweptShape shape(rule_.machine, body, probe.swept.paths());
      const Sweep sweep = sweep_against(rule_, shape.sweep(), body, group, easing.gap);
      return rear_of(sweep, easing.normal) - body.radius - std::max(extent, easing.front) >=
             easing.gap - tolerance;
    });
  }

  // Those of `bodies` that are not shown at once to clear everything within the group.
  BodySet still_open(const Probe<Size> &probe, const ConvexPart &group, BodySet bodies,
                     bool tries_plane) {
    if (is_eased_) {
      bodies = members_where(bodies, [&](int body) { return !is_shielded(probe, body, group); });
    }
    if (bodies == 0 || !tries_plane) return bodies;
    return ConvexProof(rule_, group, normals_).unproven(probe.swept, bodies);
  }

  // An easing counts only for an arc wholly inside its zone, so one that crosses the edge is
  // halved.
  bool should_halve(const Probe<Size> &probe, const Box &box) const {
    const Box &centers = probe.swept.centers();
    const int body = probe.part == nullptr ? kPayloadBody : body_of_part(probe.part->shape.id);
    const auto is_left = [&](const Easing &easing) {
      return (body == kPayloadBody || contains(easing.bodies, body)) &&
             easing.has_in_scope(solid_) && easing.zone_meets(centers) &&
             !ClearanceRule::holds_throughout(easing, body, probe.arc.position);
    };
    const bool leaves_zone = is_eased_ && std::ranges::any_of(rule_.easings, is_left);
    return probe.is_coarser_than(
        box, probe.corridor.looseness() + (leaves_zone ? centers.size().maxCoeff() : 0));
  }

  // These return whether they found a hit, which is then in hit_.
  bool descend(const Probe<Size> &probe, BoxTree::NodeId node, BodySet bodies) {
    const Box &box = tree_.box(node);
    bodies = probe.corridor.touching(placement_.bounds_of(box), bodies);
    if (const bool tries_plane = is_worth_a_plane(probe, box);
        bodies != 0 && (tries_plane || is_eased_)) {
      obstacle_.shape_group(node, placement_, solid_);
      bodies = still_open(probe, solid_, bodies, tries_plane);
    }
    if (bodies == 0) return false;
    if (should_halve(probe, box)) {
      return probe.any_half(rule_, [&](const Probe<Size> &half) {
        return descend(half, node, without_far_payload(half, bodies));
      });
    }
    if (!tree_.is_leaf(node)) {
      return descend(probe, BoxTree::first_child(node), bodies) ||
             descend(probe, tree_.second_child(node), bodies);
    }
    return std::ranges::any_of(tree_.numbers(node), [&](uint32_t number) {
      obstacle_.shape_part(number, placement_, solid_);
      return meet(probe, solid_, bodies);
    });
  }

  bool meet(const Probe<Size> &probe, const ConvexPart &part, BodySet bodies) {
    bodies = probe.corridor.touching(part.bounds, bodies);
    if (bodies == 0) return false;
    if (is_eased_ && part.has_several_voxels() && rule_.eases_near(part, probe.swept.centers())) {
      return meet_voxels(probe, part, bodies);
    }
    hit_ = ConvexProof(rule_, part, normals_).search(probe.arc, probe.swept, bodies, false);
    return hit_.has_value();
  }

  // Each voxel of an eased block is owed its own gap.
  CRANE_NOINLINE bool meet_voxels(const Probe<Size> &probe, const ConvexPart &block,
                                  BodySet bodies) {
    bodies = still_open(probe, block, bodies, true);
    if (bodies == 0) return false;
    if (should_halve(probe, block.bounds)) {
      return probe.any_half(rule_,
                            [&](const Probe<Size> &half) { return meet(half, block, bodies); });
    }
    const std::array<ConvexPart, 2> halves = block.halves();
    return meet(probe, halves[0], bodies) || meet(probe, halves[1], bodies);
  }

  const ClearanceRule &rule_;
  Normals &normals_;
  const Obstacle &obstacle_;
  const BoxTree &tree_;
  Placement placement_;
  ConvexPart solid_;  // the node's box or the part under test
  bool is_eased_ = false;
  std::optional<Hit> hit_;
};

}  // namespace crane_core
