// All that a map of free space depends on, besides the obstacles.
#pragma once

#include "machine/machine.hpp"
#include "search/map/cell.hpp"

namespace crane_core {

// Lengths are in metres.
struct Survey {
  Survey(const Machine &machine, double least_gap);

  bool operator==(const Survey &other) const;
  bool has_room() const { return (region.low.array() <= region.high.array()).all(); }
  // Around every obstacle that has a bearing on how that cell is divided.
  Box neighbourhood_of(const Cell &cell) const;

  Box region;        // where the payload can travel at rest
  Vec3 half_size;    // of the payload's box
  double radius;     // by which that is grown
  Vec3 lean;         // of the resting rope
  double rope_top;   // its height
  double clearance;  // a little more than is owed, so that lines along a cell's face are free

  double girth;     // from the payload's centre to the edge of its clearance, on its thinnest side
  double finest;    // a slanted passage needs two or three times this to spare
  double coarse;    // free space this near to an obstacle may be left out, away from passages
  double coarsest;  // likewise beside a large obstacle
  double nearness;  // obstacles this near to a cell may form a passage through it
  double grain;     // a group of an assembly's parts that is no larger counts as a solid box
};

}  // namespace crane_core
