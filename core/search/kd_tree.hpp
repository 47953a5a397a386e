// A k-d tree that grows one point at a time, for nearest neighbours.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace crane_core {

using NodeId = uint32_t;
inline constexpr NodeId kNoNode = UINT32_MAX;

// The nearest points found, nearest first.
class Neighbours {
 public:
  static constexpr int kMost = 16;  // that may be wanted

  explicit Neighbours(int wanted) : wanted_(wanted) {}

  std::span<const NodeId> ids() const { return {ids_.data(), static_cast<size_t>(count_)}; }
  // The squared distance that a point must beat.
  float bound() const { return bound_; }

  void insert(NodeId id, float squared_distance) {
    int at = count_ < wanted_ ? count_++ : count_ - 1;
    for (; at > 0 && distances_[at - 1] > squared_distance; --at) {
      distances_[at] = distances_[at - 1];
      ids_[at] = ids_[at - 1];
    }
    distances_[at] = squared_distance;
    ids_[at] = id;
    if (count_ == wanted_) bound_ = distances_[count_ - 1];
  }

 private:
  std::array<NodeId, kMost> ids_{};
  std::array<float, kMost> distances_{};
  float bound_ = std::numeric_limits<float>::infinity();
  int count_ = 0;
  int wanted_;
};

template <int Dimensions>
class KdTree {
 public:
  using Key = std::array<float, Dimensions>;

  static constexpr size_t bytes_per_point() { return sizeof(Entry); }

  void reserve(size_t count) { entries_.reserve(count); }
  void clear() { entries_.clear(); }
  size_t size() const { return entries_.size(); }

  // Points are numbered from 0 as they are added.
  void add(const Key &key) {
    const auto id = static_cast<NodeId>(entries_.size());
    entries_.push_back({key, {kNoNode, kNoNode}, 0});
    for (NodeId at = 0; at != id;) {
      Entry &entry = entries_[at];
      // A leaf splits where it differs most from its first child, which suits any spread.
      if (entry.sides[0] == entry.sides[1]) entry.axis = widest_axis(entry.key, key);
      // Ties go either way, by a hash of the two ids, or repeats of one point would form a chain.
      const float offset = key[entry.axis] - entry.key[entry.axis];
      const bool upper =
          offset == 0 ? ((id * 0x9e3779b1U + at) * 0x85ebca6bU) >> 31U != 0 : offset > 0;
      NodeId &side = entry.sides[upper ? 1 : 0];
      if (side == kNoNode) side = id;
      at = side;
    }
  }

  // Only points that `admits` count. The search ends after looking at `effort` points.
  template <class Admits>
  Neighbours nearest(const Key &key, int wanted, int effort, Admits admits) const {
    Neighbours found(wanted);
    Key offsets{};
    if (!entries_.empty()) visit(0, key, offsets, 0, effort, admits, found);
    return found;
  }

 private:
  struct Entry {
    Key key;
    std::array<NodeId, 2> sides;
    int axis;
  };

  static int widest_axis(const Key &a, const Key &b) {
    int widest = 0;
    for (int axis = 1; axis < Dimensions; ++axis) {
      if (std::abs(a[axis] - b[axis]) > std::abs(a[widest] - b[widest])) widest = axis;
    }
    return widest;
  }

  // `offsets` leads from the key to the cell, and `to_cell` is its squared length.
  template <class Admits>
  void visit(NodeId id, const Key &key, Key &offsets, float to_cell, int &effort, Admits &admits,
             Neighbours &found) const {
    if (--effort < 0) return;
    const Entry &entry = entries_[id];
    float distance = 0;
    for (int i = 0; i < Dimensions; ++i)
      distance += (key[i] - entry.key[i]) * (key[i] - entry.key[i]);
    if (distance < found.bound() && admits(id)) found.insert(id, distance);

    const float offset = key[entry.axis] - entry.key[entry.axis];
    const NodeId near = entry.sides[offset > 0 ? 1 : 0];
    const NodeId far = entry.sides[offset > 0 ? 0 : 1];
    if (near != kNoNode) visit(near, key, offsets, to_cell, effort, admits, found);
    const float before = offsets[entry.axis];
    const float to_far = to_cell - before * before + offset * offset;
    if (far == kNoNode || to_far >= found.bound()) return;
    offsets[entry.axis] = offset;
    visit(far, key, offsets, to_far, effort, admits, found);
    offsets[entry.axis] = before;
  }

  std::vector<Entry> entries_;
};

}  // namespace crane_core
