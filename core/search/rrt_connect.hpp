// Finds free polylines by RRT-Connect (Kuffner and LaValle, 2000). It needs no map, so it serves
// where that is slow to make, or has missed a passage.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "search/kd_tree.hpp"
#include "search/route.hpp"

namespace crane_core {

class RrtConnect {
 public:
  // Keeps a reference to the problem.
  explicit RrtConnect(const Problem &problem) : problem_(problem), shaper_(problem) {}

  // Looks only where a route of at most `longest` seconds can pass; that may be infinite.
  void begin(const Vec3 &from, const Vec3 &to, double longest, Random &random);
  // A few samples.
  std::optional<Route> step(Random &random);

 private:
  struct Side {
    std::vector<Vec3> points;
    std::vector<NodeId> parents;
    KdTree<3> index;
  };

  KdTree<3>::Key key_of(const Vec3 &position) const;
  NodeId add(Side &side, const Vec3 &position, NodeId parent) const;
  Neighbours nearest(const Side &side, const Vec3 &position, int count) const;
  NodeId advance(Side &side, NodeId from, const Vec3 &towards, Random &random) const;
  void restart(Random &random);
  std::optional<Route> try_plain_routes() const;
  Route joined(NodeId from_start, NodeId from_end) const;

  const Problem &problem_;
  RouteShaper shaper_;
  std::array<Vec3, 2> ends_;
  std::array<Side, 2> sides_;
  double longest_ = kInfinity;
  size_t samples_ = 0;
  bool has_tried_plain_ = false;
};

}  // namespace crane_core
