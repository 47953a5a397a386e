// A bounding-volume hierarchy over numbered boxes.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "maths/vector.hpp"

namespace crane_core {

class BoxTree {
 public:
  struct Item {
    Box box;
    uint32_t number;
  };
  using NodeId = uint32_t;
  static constexpr NodeId kRoot = 0;

  BoxTree() = default;
  // The boxes must be finite. A leaf holds up to `leaf_size` of them.
  BoxTree(std::vector<Item> items, size_t leaf_size);

  bool empty() const { return nodes_.empty(); }
  const Box &box(NodeId node) const { return nodes_[node].box; }
  bool is_leaf(NodeId node) const { return nodes_[node].after == node + 1; }
  static NodeId first_child(NodeId node) { return node + 1; }
  NodeId second_child(NodeId node) const { return nodes_[node + 1].after; }
  // The one nearer to the point first.
  std::array<NodeId, 2> children_from(NodeId node, const Vec3 &point) const {
    const auto distance = [&](NodeId child) {
      return (box(child).clamp(point) - point).squaredNorm();
    };
    const NodeId one = first_child(node);
    const NodeId other = second_child(node);
    return distance(one) <= distance(other) ? std::array{one, other} : std::array{other, one};
  }
  std::span<const uint32_t> numbers(NodeId leaf) const {
    return {numbers_.data() + nodes_[leaf].first, numbers_.data() + nodes_[leaf + 1].first};
  }

  // Calls visit(number) for all in the leaves that `meets`, until one call returns false.
  template <class Meets, class Visit>
  bool all_of(Meets meets, Visit visit) const {
    for (NodeId node = kRoot; node + 1 < nodes_.size();) {
      if (!meets(box(node))) {
        node = nodes_[node].after;
        continue;
      }
      if (is_leaf(node)) {
        for (const uint32_t number : numbers(node)) {
          if (!visit(number)) return false;
        }
      }
      ++node;
    }
    return true;
  }

  // Keeps the structure and takes new boxes from box_of(number).
  template <class BoxOf>
  void refit(BoxOf box_of) {
    if (empty()) return;
    for (auto node = static_cast<NodeId>(nodes_.size() - 1); node-- > 0;) {
      Box bounds;
      if (is_leaf(node)) {
        for (const uint32_t number : numbers(node)) bounds.include(box_of(number));
      } else {
        bounds = box(first_child(node));
        bounds.include(box(second_child(node)));
      }
      nodes_[node].box = bounds;
    }
  }

  // Proportional to how many nodes a random line meets.
  double total_area() const;

 private:
  // In depth-first order, so a walk needs no stack. One more at the end closes the last leaf.
  struct Node {
    Box box;
    NodeId after;    // the first node outside this subtree
    uint32_t first;  // in numbers_
  };

  void build(std::span<Item> items, size_t leaf_size, int depth);

  std::vector<Node> nodes_;
  std::vector<uint32_t> numbers_;
};

}  // namespace crane_core
