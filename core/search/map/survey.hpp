// All that a map of free space depends on, besides the obstacles.
#pragma once

#include "machine/machine.hpp"
#include "search/map/cell.hpp"

namespace crane_core {

// 1 for each axis along which a gantry's member moves with the payload, and else 0.
inline Vec3 axes_of(Member member) {
  return {member == Member::kBase ? 0.0 : 1.0, member == Member::kTrolley ? 1.0 : 0.0, 0};
}

// For a gantry. Lengths are in metres.
struct Survey {
  Survey(const Machine &machine, double least_gap);

  bool operator==(const Survey &other) const;
  bool has_room() const { return (region.low.array() <= region.high.array()).all(); }
  // Around every obstacle that has a bearing on how that cell is divided.
  Box neighbourhood_of(const Cell &cell) const;
  // Likewise for a moving part.
  Box neighbourhood_of(const Cell &cell, const Body &part) const;
  bool is_near(const Cell &cell, const Box &box) const;
  // Around the level offsets from a resting payload to its rope's top.
  Box rope_runs() const;

  const Body &payload() const { return bodies[kPayloadBody]; }
  std::span<const Body> parts() const { return std::span(bodies).subspan(kFirstPartBody); }

  Box region;  // where the payload can travel at rest
  std::vector<Body> bodies;
  std::shared_ptr<const std::vector<Part>> given_parts;  // which the bodies refer to
  double owed;                                           // the clearance as the host has set it
  Vec3 half_size;                                        // of the box around the payload's core
  double radius;                                         // by which that is grown
  Vec3 lean;                                             // of the resting rope
  double rope_top;                                       // its height
  double clearance;  // a little more than is owed, so that lines along a cell's face are free

  double girth;     // from the payload's centre to the edge of its clearance, on its thinnest side
  double finest;    // a slanted passage needs two or three times this to spare
  double coarse;    // free space this near to an obstacle may be left out, away from passages
  double coarsest;  // likewise beside a large obstacle
  double nearness;  // obstacles this near to a cell may form a passage through it
  double grain;     // a group of an assembly's parts that is no larger counts as a solid box
};

}  // namespace crane_core
