// The nodes of a k-d tree of cells. A node's cell follows from the cuts on the way down to it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace crane_core {

class CellTree {
 public:
  using Id = uint32_t;
  static constexpr Id kRoot = 0;

  enum class Kind : uint8_t {
    kUnknown,  // not looked at yet
    kFree,
    kShut,     // blocked, but perhaps for a sliver that no way needs
    kCut,      // in two
    kCrowded,  // halved, since too many obstacles are near to look at them all at once
  };

  struct Node {
    Kind kind = Kind::kUnknown;
    uint8_t axis : 2 = 0;
    // A tile and the nodes below it, down to other tiles, are made in one go.
    bool is_tile : 1 = true;
    bool is_stale : 1 = false;  // a crowded tile near an edit
    uint16_t work = 0;          // that making the tile took
    float at = 0;
    Id lower = 0;        // the upper child follows it
    uint32_t epoch = 0;  // in which the tile was last opened

    bool has_children() const { return kind >= Kind::kCut; }
  };

  size_t size() const { return nodes_.size(); }
  Node &operator[](Id id) { return nodes_[id]; }
  const Node &operator[](Id id) const { return nodes_[id]; }

  // The children are unknown tiles. Returns the lower.
  Id cut(Id id, Kind kind, int axis, float at) {
    auto lower = static_cast<Id>(nodes_.size());
    if (spare_ != kRoot) {
      lower = spare_;
      spare_ = nodes_[lower].lower;
      nodes_[lower] = nodes_[lower + 1] = {};
    } else {
      nodes_.resize(nodes_.size() + 2);
    }
    Node &node = nodes_[id];
    node.kind = kind;
    node.axis = static_cast<unsigned>(axis) & 3U;
    node.at = at;
    node.lower = lower;
    return lower;
  }

  // Makes it an unknown tile again, and keeps the nodes below it for reuse.
  void clear(Id id) {
    if (const Node node = nodes_[id]; node.has_children()) {
      clear(node.lower);
      clear(node.lower + 1);
      nodes_[node.lower].lower = spare_;
      spare_ = node.lower;
    }
    nodes_[id] = {};
  }

 private:
  std::vector<Node> nodes_{1};
  Id spare_ = kRoot;  // the first of a list of unused pairs
};

}  // namespace crane_core
