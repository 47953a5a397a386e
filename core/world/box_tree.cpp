#include "world/box_tree.hpp"

#include <algorithm>
#include <numeric>

namespace crane_core {

BoxTree::BoxTree(std::span<const Box> boxes) {
  if (boxes.empty()) return;
  std::vector<uint32_t> numbers(boxes.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  nodes_.reserve(2 * boxes.size() - 1);
  build(boxes, numbers);
}

void BoxTree::build(std::span<const Box> boxes, std::span<uint32_t> numbers) {
  Box bounds;
  Box middles;
  for (const uint32_t number : numbers) {
    bounds.include(boxes[number]);
    middles.include(boxes[number].low + boxes[number].high);
  }
  const auto after = static_cast<uint32_t>(nodes_.size() + 2 * numbers.size() - 1);
  nodes_.push_back({bounds, after, numbers[0]});
  if (numbers.size() == 1) return;

  Eigen::Index axis = 0;
  middles.size().maxCoeff(&axis);
  const auto place = [&](uint32_t number) {
    return std::pair(boxes[number].low[axis] + boxes[number].high[axis], number);
  };
  const size_t half = numbers.size() / 2;
  std::nth_element(numbers.begin(), numbers.begin() + static_cast<ptrdiff_t>(half), numbers.end(),
                   [&](uint32_t a, uint32_t b) { return place(a) < place(b); });
  build(boxes, numbers.first(half));
  build(boxes, numbers.subspan(half));
}

}  // namespace crane_core
