// Blocks the cells along whole walls, and along the walls that touch those, once a way has run into
// one. A proof that learnt of a maze only where ways hit it would need a search for every wall.
#pragma once

#include <deque>
#include <set>
#include <utility>

#include "planner/eroded_load.hpp"
#include "search/cell_map.hpp"

namespace crane_core {

class WallTracer {
 public:
  // Cells are blocked for the payload at this erosion, which must leave some of its girth. Keeps
  // references to what the rule refers to.
  WallTracer(const ClearanceRule &rule, double erosion);

  // Begins at the parts that come near the payload there.
  void trace_from(const Vec3 &position);
  // One iteration. False if no wall was left.
  bool step(CellMap &map);

 private:
  void note_parts_in(const Box &box);
  bool decide(CellMap &map, const ConvexPart &part, int leaf) const;
  int block(CellMap &map, const ConvexPart &part) const;

  ErodedLoad load_;
  double erosion_;
  Vec3 margin_;  // a level box that is grown by this is blocked throughout
  std::deque<ConvexPart> waiting_;
  std::set<std::pair<ObstacleId, uint32_t>> known_;
};

}  // namespace crane_core
