// Many convex parts under a hierarchy, in a frame of their own. An assembly never changes, so
// obstacles share it and move without touching it.
#pragma once

#include <cstdint>
#include <utility>

#include "world/box_tree.hpp"
#include "world/convex.hpp"

namespace crane_core {

class DistanceField;

// Where an assembly stands, and what grows its parts.
class Placement {
 public:
  // Keeps a reference. Only the centre, axes and radius count.
  explicit Placement(const Convex &pose) : pose_(pose), turned_(pose.axes != Mat3::Identity()) {}

  const Convex &pose() const { return pose_; }
  bool is_turned() const { return turned_; }
  Vec3 to_world(const Vec3 &point) const {
    return pose_.center + (turned_ ? Vec3(pose_.axes * point) : point);
  }
  Vec3 to_local(const Vec3 &point) const { return pose_.axes.transpose() * (point - pose_.center); }

  // Bounds in the world of whatever parts lie within a local box.
  Box bounds_of(const Box &local) const {
    if (!turned_)
      return Box{local.low + pose_.center, local.high + pose_.center}.grown(pose_.radius);
    const Vec3 middle = to_world((local.low + local.high) / 2);
    return Box{middle, middle}.grown(pose_.axes.cwiseAbs() * local.size() / 2).grown(pose_.radius);
  }

  // Turns a copy of the pose into that local box.
  void shape_box(const Box &local, Convex &solid) const {
    solid.core = Convex::Core::kBox;
    solid.center = to_world((local.low + local.high) / 2);
    solid.half_size = local.size() / 2;
  }

 private:
  const Convex &pose_;
  bool turned_;
};

class Assembly {
 public:
  // Bounds the memory and the set-up time of one assembly.
  static constexpr uint32_t kMostParts = 1U << 24U;

  Assembly() = default;
  Assembly(const Assembly &) = delete;
  Assembly &operator=(const Assembly &) = delete;
  virtual ~Assembly() = default;

  const BoxTree &tree() const { return tree_; }
  // Turns a copy of the pose, or an earlier part, into this part.
  virtual void shape_part(uint32_t number, const Placement &placement, Convex &solid) const = 0;
  // Zero unless its parts are blocks of voxels.
  virtual Vec3 voxel_size() const { return Vec3::Zero(); }
  // Null unless the assembly has one.
  virtual const DistanceField *distances() const { return nullptr; }

 protected:
  // For the end of a constructor. Parts are numbered from 0.
  template <class BoundsOf>
  void index(size_t count, size_t leaf_size, BoundsOf bounds_of) {
    std::vector<BoxTree::Item> items;
    items.reserve(count);
    for (uint32_t number = 0; number < count; ++number)
      items.push_back({bounds_of(number), number});
    tree_ = BoxTree(std::move(items), leaf_size);
  }

 private:
  BoxTree tree_;
};

}  // namespace crane_core
