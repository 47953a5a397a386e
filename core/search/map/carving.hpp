// Divides one tile into free and shut cells: along the obstacles' own faces where those face an
// axis, and elsewhere only as finely as the passages between them need.
#pragma once

#include <span>

#include "search/map/blocker.hpp"
#include "search/map/cell_tree.hpp"

namespace crane_core {

// `blockers` are all those of the tile's neighbourhood. It takes a bounded time, and leaves what
// it cannot finish as smaller tiles. Returns the work done, in tests of a cell against a blocker.
int carve(const Survey &survey, std::span<const Blocker> blockers, const Cell &cell,
          CellTree::Id tile, CellTree &tree);

}  // namespace crane_core
