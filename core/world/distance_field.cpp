#include "world/distance_field.hpp"

#include <algorithm>
#include <cmath>

namespace crane_core {
namespace {

constexpr float kNowhere = std::numeric_limits<float>::infinity();
// Covers three roundings to float.
constexpr double kRounding = 1e-6;

// Replaces each value by the least of value[j] + weight * (i - j)^2: the lower envelope of one
// parabola for each finite value.
class LowerEnvelope {
 public:
  LowerEnvelope(size_t length, double weight) : weight_(weight), parabolas_(length) {}

  void apply(std::span<float> line) {
    size_t count = 0;
    for (size_t i = 0; i < line.size(); ++i) {
      if (line[i] == kNowhere) continue;
      Parabola next{static_cast<double>(i), line[i], -kInfinity};
      for (; count > 0; --count) {
        const Parabola &last = parabolas_[count - 1];
        next.lowest_from = (next.height - last.height) / (2 * weight_ * (next.apex - last.apex)) +
                           (next.apex + last.apex) / 2;
        if (next.lowest_from > last.lowest_from) break;
      }
      parabolas_[count++] = next;
    }
    if (count == 0) return;
    size_t lowest = 0;
    for (size_t i = 0; i < line.size(); ++i) {
      const auto place = static_cast<double>(i);
      while (lowest + 1 < count && parabolas_[lowest + 1].lowest_from < place) ++lowest;
      const Parabola &parabola = parabolas_[lowest];
      line[i] = static_cast<float>(parabola.height + weight_ * square(place - parabola.apex));
    }
  }

 private:
  struct Parabola {
    double apex;
    double height;
    double lowest_from;
  };

  double weight_;
  std::vector<Parabola> parabolas_;
};

}  // namespace

DistanceField::DistanceField(Grid grid, std::span<const uint8_t> voxels)
    : grid_(std::move(grid)), squares_(voxels.size()) {
  std::ranges::transform(voxels, squares_.begin(),
                         [](uint8_t voxel) { return voxel != 0 ? 0 : kNowhere; });
  for (int axis = 0; axis < 3; ++axis) spread_along(axis);
}

void DistanceField::spread_along(int axis) {
  const size_t length = grid_.counts[axis];
  Grid::Cell neighbour{};
  neighbour[axis] = 1;
  const size_t stride = grid_.index(neighbour);
  LowerEnvelope envelope(length, square(grid_.cell_size[axis] / grid_.cell_size.x()));

  // Lines are copied out several at a time, so that each cache line is fetched once.
  const size_t batch = std::min<size_t>(16, stride);
  std::vector<float> lines(batch * length);
  for (size_t slab = 0; slab < squares_.size(); slab += stride * length) {
    for (size_t first = 0; first < stride; first += batch) {
      float *cells = &squares_[slab + first];
      const size_t count = std::min(batch, stride - first);
      for (size_t i = 0; i < length; ++i) {
        for (size_t k = 0; k < count; ++k) lines[k * length + i] = cells[i * stride + k];
      }
      for (size_t k = 0; k < count; ++k) envelope.apply({&lines[k * length], length});
      for (size_t i = 0; i < length; ++i) {
        for (size_t k = 0; k < count; ++k) cells[i * stride + k] = lines[k * length + i];
      }
    }
  }
}

double DistanceField::between_centers(const Grid::Cell &cell) const {
  return grid_.cell_size.x() * std::sqrt(double{squares_[grid_.index(cell)]});
}

DistanceField::Bounds DistanceField::at(const Vec3 &point) const {
  Grid::Cell cell{};
  for (int axis = 0; axis < 3; ++axis) {
    const double place = point[axis] / grid_.cell_size[axis] + grid_.counts[axis] / 2.0;
    if (place > 0) cell[axis] = static_cast<uint32_t>(std::min(place, grid_.counts[axis] - 1.0));
  }
  // Distance changes no faster than position, and a voxel lies between two balls about its centre.
  const double known = between_centers(cell);
  const double away = (point - grid_.center(cell)).norm();
  return {known * (1 - kRounding) - away - grid_.cell_size.norm() / 2,
          known * (1 + kRounding) + away - grid_.cell_size.minCoeff() / 2};
}

}  // namespace crane_core
