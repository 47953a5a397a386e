// The obstacles near one tile of the map, as blockers.
#pragma once

#include <vector>

#include "search/map/blocker.hpp"
#include "world/world.hpp"

namespace crane_core {

// Whether more than so many parts are in the cell's neighbourhood.
bool has_more_parts_near(const World &world, const Survey &survey, const Cell &cell, size_t count);

// They depend on where the obstacles are, and not on how they got there.
class Surroundings {
 public:
  // Keeps references.
  Surroundings(const World &world, const Survey &survey, const Cell &cell);
  Surroundings(const Surroundings &) = delete;
  Surroundings &operator=(const Surroundings &) = delete;

  std::span<const Blocker> blockers() const { return blockers_; }

 private:
  void add(const Survey &survey, const Cell &cell, const ConvexPart &part,
           const Blocker::Mover &mover);
  void add_load(const Survey &survey, const Cell &cell, const ConvexPart &part,
                Blocker::Mover payload, bool with_rope);
  // What that part of the crane blocks, and is blocked by.
  void add_steel(const World &world, const Survey &survey, const Cell &cell, const Body &part);

  std::vector<ConvexPart> parts_;
  std::vector<std::vector<ConvexPart>> near_steel_;  // for each moving part
  std::vector<Blocker> blockers_;                    // refer to both
};

}  // namespace crane_core
