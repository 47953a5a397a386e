// A bounding-volume hierarchy over numbered boxes.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "maths/vector.hpp"

namespace crane_core {

class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(std::span<const Box> boxes);

  // Calls visit(number) for the boxes that `meets`, until one call returns false.
  template <class Meets, class Visit>
  bool all_of(Meets meets, Visit visit) const {
    for (size_t i = 0; i < nodes_.size();) {
      const Node &node = nodes_[i];
      if (!meets(node.box)) {
        i = node.after;
        continue;
      }
      if (node.after == ++i && !visit(node.number)) return false;
    }
    return true;
  }

 private:
  // In depth-first order, so a walk needs no stack.
  struct Node {
    Box box;
    uint32_t after;  // the first node outside this subtree
    uint32_t number;
  };

  void build(std::span<const Box> boxes, std::span<uint32_t> numbers);

  std::vector<Node> nodes_;
};

}  // namespace crane_core
