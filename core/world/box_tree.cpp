#include "world/box_tree.hpp"

#include <algorithm>
#include <array>

namespace crane_core {
namespace {

using Item = BoxTree::Item;

constexpr int kBins = 12;  // for each split; more find better cuts, and slow the build
// From here on splits are even, which bounds the recursion of builds and queries alike.
constexpr int kDeepestUneven = 32;

double half_area(const Box &box) {
  const Vec3 size = box.size();
  return size.x() * size.y() + size.z() * (size.x() + size.y());
}

double place(const Item &item, Eigen::Index axis) {
  return item.box.low[axis] + item.box.high[axis];
}

size_t split_evenly(std::span<Item> items, Eigen::Index axis) {
  const size_t half = items.size() / 2;
  std::nth_element(items.begin(), items.begin() + static_cast<ptrdiff_t>(half), items.end(),
                   [&](const Item &a, const Item &b) {
                     return std::pair(place(a, axis), a.number) <
                            std::pair(place(b, axis), b.number);
                   });
  return half;
}

// The binned surface area heuristic (Wald, 2007). It keeps a floor's few large triangles from
// swelling the boxes of all the small ones.
size_t split_by_area(std::span<Item> items, Eigen::Index axis, double lowest, double range) {
  const double scale = kBins / range;
  const auto bin_of = [&](const Item &item) {
    return std::min(static_cast<int>((place(item, axis) - lowest) * scale), kBins - 1);
  };
  std::array<Box, kBins> boxes;
  std::array<double, kBins> counts{};
  for (const Item &item : items) {
    const int bin = bin_of(item);
    boxes[bin].include(item.box);
    ++counts[bin];
  }

  // The first and the last bin are never empty.
  std::array<double, kBins - 1> cost_of_cut_after{};
  Box below;
  Box above;
  double count_below = 0;
  double count_above = 0;
  for (int bin = 0; bin + 1 < kBins; ++bin) {
    below.include(boxes[bin]);
    count_below += counts[bin];
    cost_of_cut_after[bin] += count_below * half_area(below);
    above.include(boxes[kBins - 1 - bin]);
    count_above += counts[kBins - 1 - bin];
    cost_of_cut_after[kBins - 2 - bin] += count_above * half_area(above);
  }
  const auto last = std::ranges::min_element(cost_of_cut_after) - cost_of_cut_after.begin();
  const auto is_below = [&](const Item &item) { return bin_of(item) <= last; };
  return std::partition(items.begin(), items.end(), is_below) - items.begin();
}

}  // namespace

BoxTree::BoxTree(std::vector<Item> items, size_t leaf_size) {
  if (items.empty()) return;
  numbers_.reserve(items.size());
  nodes_.reserve(std::min(2 * items.size(), 3 * items.size() / leaf_size));
  build(items, leaf_size, 0);
  nodes_.push_back({{}, 0, static_cast<uint32_t>(numbers_.size())});
}

void BoxTree::build(std::span<Item> items, size_t leaf_size, int depth) {
  Box bounds;
  Box places;
  for (const Item &item : items) {
    bounds.include(item.box);
    places.include(Vec3(item.box.low + item.box.high));
  }
  const size_t node = nodes_.size();
  nodes_.push_back({bounds, 0, static_cast<uint32_t>(numbers_.size())});
  if (items.size() <= leaf_size) {
    for (const Item &item : items) numbers_.push_back(item.number);
  } else {
    Eigen::Index axis = 0;
    const double range = places.size().maxCoeff(&axis);
    const bool even =
        items.size() <= 2 * leaf_size || depth >= kDeepestUneven || range < kTinyLength;
    const size_t cut =
        even ? split_evenly(items, axis) : split_by_area(items, axis, places.low[axis], range);
    build(items.first(cut), leaf_size, depth + 1);
    build(items.subspan(cut), leaf_size, depth + 1);
  }
  nodes_[node].after = static_cast<NodeId>(nodes_.size());
}

double BoxTree::total_area() const {
  double total = 0;
  for (NodeId node = kRoot; node + 1 < nodes_.size(); ++node) total += half_area(box(node));
  return 2 * total;
}

}  // namespace crane_core
