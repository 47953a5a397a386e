// One obstacle as the host added it, and the convex parts that queries see of it.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "world/assembly.hpp"

namespace crane_core {

using ObstacleId = uint64_t;

// A convex obstacle, or one part of an assembly. A copy is valid while the world is unchanged.
struct ConvexPart {
  static constexpr uint32_t kGroup = UINT32_MAX;  // the part number of a box around several

  ObstacleId id;
  Convex solid;
  Box bounds;
  uint32_t part = 0;  // (id, part) names it in every query
  bool in_assembly = false;
  Vec3 voxel_size = Vec3::Zero();  // for a block of voxels

  // Blocks are an accident of merging, so easings are decided voxel by voxel.
  bool has_several_voxels() const;
  std::array<ConvexPart, 2> halves() const;
};

struct Shape {
  Convex solid;  // for an assembly, only its centre, axes and radius count
  std::shared_ptr<const std::vector<Vec3>> points = {};  // a hull's
  std::shared_ptr<const Assembly> assembly = {};
};

class Obstacle {
 public:
  Obstacle(ObstacleId id, const Shape &shape);

  // For an assembly, this has the pose and the bounds but no volume.
  const ConvexPart &whole() const { return whole_; }
  // Null for a convex obstacle.
  const Assembly *assembly() const { return assembly_.get(); }

  void move(const Vec3 &center, const Mat3 &axes);

  // `part` must be a copy of whole(), or an earlier part.
  void shape_part(uint32_t number, const Placement &placement, ConvexPart &part) const {
    assembly_->shape_part(number, placement, part.solid);
    part.bounds = part.solid.bounds();
    part.part = number;
  }

  // Likewise for a solid box around all parts below a node of the assembly's hierarchy.
  void shape_group(BoxTree::NodeId node, const Placement &placement, ConvexPart &group) const {
    group.bounds = placement.bounds_of(assembly_->tree().box(node));
    placement.shape_box(assembly_->tree().box(node), group.solid);
    group.part = ConvexPart::kGroup;
  }

  // Calls visit(part) for the parts whose bounds `meets`, until one call returns false. The
  // obstacle's own bounds are taken to meet.
  template <class Meets, class Visit>
  bool all_parts(Meets meets, Visit &visit) const {
    if (!assembly_) return visit(whole_);
    const Placement placement(whole_.solid);
    ConvexPart part = whole_;
    return assembly_->tree().all_of(
        [&](const Box &local) { return meets(placement.bounds_of(local)); },
        [&](uint32_t number) {
          shape_part(number, placement, part);
          return !meets(part.bounds) || visit(std::as_const(part));
        });
  }

  // The same for an assembly's parts near a box, but may_matter(group) can pass over many at once.
  // Those nearer to `focus` come first.
  template <class MayMatter, class Visit>
  bool all_that_matter(const Box &box, const Vec3 &focus, MayMatter &may_matter,
                       Visit &visit) const {
    const Placement placement(whole_.solid);
    const Vec3 local_focus = placement.to_local(focus);
    const BoxTree &tree = assembly_->tree();
    ConvexPart solid = whole_;
    const auto descend = [&](const auto &self, BoxTree::NodeId node) -> bool {
      shape_group(node, placement, solid);
      if (!solid.bounds.overlaps(box) || !may_matter(std::as_const(solid))) return true;
      if (!tree.is_leaf(node)) {
        const auto [nearer, farther] = tree.children_from(node, local_focus);
        return self(self, nearer) && self(self, farther);
      }
      return std::ranges::all_of(tree.numbers(node), [&](uint32_t number) {
        shape_part(number, placement, solid);
        return !solid.bounds.overlaps(box) || visit(std::as_const(solid));
      });
    };
    return descend(descend, BoxTree::kRoot);
  }

 private:
  ConvexPart whole_;
  std::shared_ptr<const Assembly> assembly_;
  std::shared_ptr<const std::vector<Vec3>> points_;
};

}  // namespace crane_core
