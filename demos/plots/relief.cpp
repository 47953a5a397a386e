#include "plots/relief.hpp"

#include <algorithm>
#include <cmath>

#include "bullet_sim/obstacle_surface.hpp"

namespace crane_demos {
namespace {

constexpr double kCellsAlong = 600;
constexpr double kHeightSteps = 12;

// In cells across and upward, and in steps of height.
struct Spot {
  double column;
  double row;
  double step;
};

Spot at_row(const Spot &from, const Spot &to, double row) {
  const double share = (row - from.row) / (to.row - from.row);
  return {std::lerp(from.column, to.column, share), row, std::lerp(from.step, to.step, share)};
}

// The whole numbers from `low` to `high`, rounded down, that are below `count`; as [first, end).
std::array<std::size_t, 2> cells_between(double low, double high, std::size_t count) {
  const auto within = [&](double cell) {
    return static_cast<std::size_t>(std::clamp(std::floor(cell), 0.0, static_cast<double>(count)));
  };
  return {within(low), within(high + 1)};
}

// Keeps the highest step drawn in each cell, counted from 1.
class Raster {
 public:
  Raster(std::size_t columns, std::size_t rows)
      : columns_(columns), rows_(rows), steps_(columns * rows) {}

  // The edges are drawn too, as a wall seen from above has no area.
  void draw(std::array<Spot, 3> corners) {
    std::ranges::sort(corners, {}, &Spot::row);
    const auto &[low, middle, high] = corners;
    draw_edge(low, middle);
    draw_edge(middle, high);
    draw_edge(low, high);
    const auto [first, end] = cells_between(low.row, high.row, rows_);
    for (std::size_t row = first; row < end; ++row) {
      const double centre = static_cast<double>(row) + 0.5;
      if (centre <= low.row || centre >= high.row) continue;
      draw_run(row, at_row(low, high, centre),
               centre < middle.row ? at_row(low, middle, centre) : at_row(middle, high, centre));
    }
  }

  [[nodiscard]] std::vector<crane::Rectangle> rectangles() const {
    return crane::rectangles_of(steps_, columns_);
  }

 private:
  void draw_edge(const Spot &low, const Spot &high) {
    const auto [first, end] = cells_between(low.row, high.row, rows_);
    for (std::size_t row = first; row < end; ++row) {
      const auto bottom = static_cast<double>(row);
      draw_run(row, low.row < bottom ? at_row(low, high, bottom) : low,
               high.row > bottom + 1 ? at_row(low, high, bottom + 1) : high);
    }
  }

  void draw_run(std::size_t row, Spot from, Spot to) {
    if (from.column > to.column) std::swap(from, to);
    const double length = to.column - from.column;
    const auto [first, end] = cells_between(from.column, to.column, columns_);
    for (std::size_t column = first; column < end; ++column) {
      const double along = std::clamp(static_cast<double>(column) + 0.5 - from.column, 0.0, length);
      const double step =
          length < 1 ? std::max(from.step, to.step) : std::lerp(from.step, to.step, along / length);
      uint8_t &cell = steps_[row * columns_ + column];
      cell = std::max(cell,
                      static_cast<uint8_t>(1 + std::lround(std::clamp(step, 0.0, kHeightSteps))));
    }
  }

  std::size_t columns_;
  std::size_t rows_;
  std::vector<uint8_t> steps_;
};

}  // namespace

std::vector<Patch> relief(std::span<const crane_obstacle> obstacles, View view,
                          const Window &window) {
  if (std::ranges::all_of(obstacles, crane::is_convex)) return {};
  const chart::Point low = project(window.low, view);
  const chart::Point high = project(window.high, view);
  const double cell = std::max(high.x - low.x, high.y - low.y) / kCellsAlong;
  const double rise = (window.high[2] - window.low[2]) / kHeightSteps;
  const auto spot_of = [&](const std::array<double, 3> &position) {
    const chart::Point point = project(position, view);
    return Spot{(point.x - low.x) / cell, (point.y - low.y) / cell,
                view == View::kTop ? (position[2] - window.low[2]) / rise : kHeightSteps / 2};
  };

  Raster raster(static_cast<std::size_t>((high.x - low.x) / cell) + 1,
                static_cast<std::size_t>((high.y - low.y) / cell) + 1);
  for (const crane_obstacle &obstacle : obstacles) {
    if (crane::is_convex(obstacle)) continue;
    const crane::ObstacleArrays surface = crane::surface_of(obstacle);
    for (std::size_t i = 0; i < surface.triangles.size(); i += 3) {
      std::array<Spot, 3> corners{};
      for (std::size_t corner = 0; corner < 3; ++corner) {
        const double *vertex = &surface.vertices[std::size_t{3} * surface.triangles[i + corner]];
        corners[corner] = spot_of(placed(obstacle, {vertex[0], vertex[1], vertex[2]}));
      }
      if (std::ranges::min(corners, {}, &Spot::step).step <= kHeightSteps) raster.draw(corners);
    }
  }

  std::vector<Patch> patches;
  const auto point_at = [&](std::size_t column, std::size_t row) {
    return chart::Point{low.x + cell * static_cast<double>(column),
                        low.y + cell * static_cast<double>(row)};
  };
  for (const auto &[first, end, step] : raster.rectangles()) {
    patches.push_back({{point_at(first[0], first[1]), point_at(end[0], first[1]),
                        point_at(end[0], end[1]), point_at(first[0], end[1])},
                       window.low[2] + rise * (step - 1)});
  }
  return patches;
}

}  // namespace crane_demos
