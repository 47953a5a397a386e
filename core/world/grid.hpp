// The layout of a box of cells that is centred on the origin.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "maths/vector.hpp"

namespace crane_core {

struct Grid {
  using Cell = std::array<uint32_t, 3>;

  Cell counts;
  Vec3 cell_size;

  size_t size() const { return size_t{counts[0]} * counts[1] * counts[2]; }
  // Along x first, then y.
  size_t index(const Cell &cell) const {
    return (size_t{cell[2]} * counts[1] + cell[1]) * counts[0] + cell[0];
  }
  Vec3 low_corner(const Cell &cell) const {
    return Vec3(cell[0] - counts[0] / 2.0, cell[1] - counts[1] / 2.0, cell[2] - counts[2] / 2.0)
        .cwiseProduct(cell_size);
  }
  Vec3 center(const Cell &cell) const { return low_corner(cell) + cell_size / 2; }
};

}  // namespace crane_core
