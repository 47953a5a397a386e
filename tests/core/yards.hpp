// Worlds in which the route is hard, for the core's tests and benchmarks.
#pragma once

#include <numeric>

#include "planner/planner.hpp"
#include "specimens.hpp"

namespace crane_core {

// A crane, its obstacles, and a move across them.
struct Yard {
  CraneSpec crane;
  double clearance;
  std::vector<Convex> solids;
  Vec3 start;
  Vec3 target;
};

inline constexpr double kCell = 4;  // m

// A 5 t ball over a floor of so many cells, from one corner to the other.
inline Yard empty_floor(int columns, int rows) {
  const Vec3 far(kCell * columns, kCell * rows, 0);
  return {{9,
           9.81,
           0.035,
           {5000, Vec3::Zero(), 0.7},
           {Drive{7000, 0.5, far.x() - 0.5, 1, 0.4, -5000, 5000},
            Drive{900, 0.5, far.y() - 0.5, 0.5, 0.3, -1800, 1800},
            Drive{4000, 2.5, 8.2, 0.2, 0.3, 5000, 62000}}},
          0.3,
          {},
          {kCell / 2, kCell / 2, 1},
          far + Vec3(-kCell / 2, -kCell / 2, 1)};
}

// A wall that the load cannot pass over, on the far side of a cell along x or y.
inline Convex wall_beyond(int column, int row, int axis) {
  Vec3 center(kCell * (column + 0.5), kCell * (row + 0.5), 4);
  Vec3 half_size(kCell / 2 + 0.5, kCell / 2 + 0.5, 4);
  center[axis] += kCell / 2;
  half_size[axis] = 0.5;
  return box_at(center, half_size);
}

// By Kruskal's algorithm. Of the walls that would leave one way, a share is left out.
inline Yard maze_yard(int cells, uint64_t seed, double share_left_out = 0) {
  Yard yard = empty_floor(cells, cells);
  Random random(seed, 0);
  std::vector<int> rooms(static_cast<size_t>(cells) * cells);
  std::iota(rooms.begin(), rooms.end(), 0);
  std::vector<int> walls(2 * rooms.size());
  std::iota(walls.begin(), walls.end(), 0);
  for (size_t left = walls.size(); left > 0; --left) {
    std::swap(walls[left - 1], walls[random.below(left)]);
    const int cell = walls[left - 1] / 2;
    const int axis = walls[left - 1] % 2;
    if ((axis == 0 ? cell % cells : cell / cells) == cells - 1) continue;
    const int room = rooms[cell];
    const int other = rooms[cell + (axis == 0 ? 1 : cells)];
    std::ranges::replace(rooms, other, room);
    if (room == other && !random.chance(share_left_out))
      yard.solids.push_back(wall_beyond(cell % cells, cell / cells, axis));
  }
  return yard;
}

// Boxes of any height, about one in three cells.
inline Yard clutter_yard(int cells, uint64_t seed) {
  Yard yard = empty_floor(2 * cells, cells);
  Random random(seed, 1);
  while (std::ssize(yard.solids) < 2 * cells * cells / 3) {
    const Vec3 half_size = random.inside({{0.4, 0.4, 1}, {1.6, 1.6, 4}});
    Vec3 center = random.inside({yard.start, yard.target});
    if (std::min((center - yard.start).norm(), (center - yard.target).norm()) < 1.5 * kCell)
      continue;
    center.z() = half_size.z();
    yard.solids.push_back(box_at(center, half_size));
  }
  return yard;
}

inline std::unique_ptr<Planner> planner_at(const Yard &yard, PlannerSettings settings = {}) {
  settings.rules.clearance = yard.clearance;
  auto planner = std::make_unique<Planner>(gantry(yard.crane), settings);
  for (const Convex &solid : yard.solids) {
    planner->change_world(planner->world().newest_id() + 1, [&](World &world) {
      world.add(std::array{Shape{solid}});
      return solid.bounds();
    });
  }
  return planner;
}

inline Request move_across(const Yard &yard, uint64_t iterations) {
  Request request;
  request.start = FlatState::at_rest(yard.start);
  request.target = FlatState::at_rest(yard.target);
  request.budget.iterations = iterations;
  return request;
}

inline const Plan &plan_for(Planner &planner, const Request &request) {
  planner.begin(request);
  planner.step({});
  planner.finish();
  return planner.best_plan();
}

}  // namespace crane_core
