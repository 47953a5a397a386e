#include "worlds/floor_plans.hpp"

#include <algorithm>
#include <numbers>

#include "bullet_sim/obstacle_surface.hpp"
#include "files/scene_file.hpp"

namespace crane_compare {
namespace {

using crane_demos::Scene;
using Eigen::Array2i;

constexpr double kWallHeight = 8;
constexpr double kTile = 3;

// The ends are `inset` from two corners.
Scene empty_site(double side, double inset) {
  Scene scene = crane_demos::read_scene(CRANE_WORLDS_DIR "/maze.json");
  scene.obstacles.clear();
  scene.config.bridge_range[1] = scene.config.trolley_range[1] =
      side - scene.config.bridge_range[0];
  std::fill_n(scene.start.position, 2, inset);
  std::fill_n(scene.target.position, 2, side - inset);
  return scene;
}

// Its top metre, which leaves room for the load below.
crane_obstacle beam_of(crane_obstacle wall) {
  wall.center[2] = wall.size[2] - 0.5;
  wall.size[2] = 1;
  return wall;
}

void add_with_gap(Scene &scene, crane_obstacle wall, int axis, double gap) {
  const double middle = wall.center[axis];
  wall.size[axis] = (wall.size[axis] - gap) / 2;
  for (const int side : {-1, 1}) {
    wall.center[axis] = middle + side * (wall.size[axis] + gap) / 2;
    scene.obstacles.push_back(wall);
  }
}

// Between a cell and the next along `axis`.
struct Border {
  Array2i cell;
  int axis;
  bool is_open;
};

// A depth-first search opens just enough borders to join all cells, by long winding ways.
std::vector<Border> perfect_maze(int cells, Dice &dice) {
  const auto index = [&](const Array2i &cell) { return cell.y() * cells + cell.x(); };
  std::vector<bool> is_seen(cells * cells);
  std::vector<bool> is_open(2 * is_seen.size());
  std::vector<Array2i> trail{{0, 0}};
  while (!trail.empty()) {
    const Array2i here = trail.back();
    is_seen[index(here)] = true;
    std::vector<Array2i> unseen;
    for (const Array2i &step : {Array2i(1, 0), Array2i(-1, 0), Array2i(0, 1), Array2i(0, -1)}) {
      const Array2i next = here + step;
      if ((next >= 0 && next < cells).all() && !is_seen[index(next)]) unseen.push_back(next);
    }
    if (unseen.empty()) {
      trail.pop_back();
      continue;
    }
    trail.push_back(unseen[dice.below(static_cast<int>(unseen.size()))]);
    is_open[2 * index(here.min(trail.back())) + (here.x() == trail.back().x() ? 1 : 0)] = true;
  }
  std::vector<Border> borders;
  for (int i = 0; i < std::ssize(is_open); ++i) {
    const Border border{{i / 2 % cells, i / 2 / cells}, i % 2, is_open[i]};
    if (border.cell[border.axis] + 1 < cells) borders.push_back(border);
  }
  return borders;
}

Scene tiled_site(std::vector<uint8_t> is_solid, int side) {
  Scene scene = empty_site(side * kTile, kTile / 2);
  for (const crane::Rectangle &run : crane::rectangles_of(std::move(is_solid), side)) {
    const Eigen::Array2d low = kTile * Eigen::Array2d(run.first[0], run.first[1]);
    const Eigen::Array2d size = kTile * Eigen::Array2d(run.end[0], run.end[1]) - low;
    scene.obstacles.push_back(standing_box(low.x() + size.x() / 2, low.y() + size.y() / 2,
                                           {size.x(), size.y(), kWallHeight}));
  }
  return scene;
}

// Square rooms, joined as a perfect maze and through `extra_doors` of the other walls.
Scene walled_tiles(int side, int room, int door, double extra_doors, Dice &dice) {
  const int pitch = room + 1;
  std::vector<uint8_t> is_solid(side * side);
  for (const Border &border : perfect_maze((side + 1) / pitch, dice)) {
    const bool has_door = border.is_open || dice.chance(extra_doors);
    const int door_from = dice.below(room - door + 1);
    for (int along = -1; along <= room; ++along) {
      Array2i tile = border.cell * pitch;
      tile[border.axis] += room;
      tile[1 - border.axis] += along;
      const bool is_door = has_door && along >= door_from && along < door_from + door;
      if (!is_door && (tile >= 0 && tile < side).all()) is_solid[tile.y() * side + tile.x()] = 1;
    }
  }
  return tiled_site(std::move(is_solid), side);
}

}  // namespace

Scene maze(int cells, const MazeWalls &shares, Dice &dice) {
  constexpr double kPitch = 4;
  constexpr double kRopeSlot = 1.2;
  Scene scene = empty_site(cells * kPitch, kPitch / 2);
  for (const Border &border : perfect_maze(cells, dice)) {
    if (border.is_open) continue;
    crane_obstacle wall =
        standing_box(kPitch * (border.cell.x() + 0.5), kPitch * (border.cell.y() + 0.5),
                     {kPitch + 1, kPitch + 1, kWallHeight});
    wall.center[border.axis] += kPitch / 2;
    wall.size[border.axis] = 1;
    double lot = dice.between(0, 1);
    const auto is_drawn = [&](double share) { return (lot -= share) < 0; };
    if (is_drawn(shares.missing)) continue;
    if (is_drawn(shares.low)) {
      wall.size[2] = dice.between(1, 4);
      wall.center[2] = wall.size[2] / 2;
    } else if (is_drawn(shares.beams)) {
      wall = beam_of(wall);
    } else if (is_drawn(shares.slotted)) {
      add_with_gap(scene, beam_of(wall), 1 - border.axis, kRopeSlot);
      continue;
    }
    scene.obstacles.push_back(wall);
  }
  return scene;
}

Scene grid_maze(int side, int corridor, Dice &dice) {
  return walled_tiles(side, corridor, corridor, 0, dice);
}

Scene grid_rooms(int side, int room, Dice &dice) { return walled_tiles(side, room, 1, 0.5, dice); }

Scene grid_clutter(int side, double solid_share, Dice &dice) {
  std::vector<uint8_t> is_solid(side * side);
  for (uint8_t &tile : is_solid) tile = dice.chance(solid_share) ? 1 : 0;
  is_solid.front() = is_solid.back() = 0;
  return tiled_site(std::move(is_solid), side);
}

Scene turned_clutter(int obstacles, double least_height, Dice &dice) {
  // m^2 for each box. The load can then be on about half of the floor, and at 11 it is shut in.
  constexpr double kArea = 18;
  constexpr double kFreeAroundEnds = 3;
  const double side = std::round(std::sqrt(kArea * obstacles));
  Scene scene = empty_site(side, 2);
  while (std::ssize(scene.obstacles) < obstacles) {
    const Eigen::Vector2d place{dice.between(0, side), dice.between(0, side)};
    const auto is_near = [&](const crane_state &end) {
      return (place - Eigen::Vector2d(end.position)).norm() < kFreeAroundEnds;
    };
    if (is_near(scene.start) || is_near(scene.target)) continue;
    const Eigen::Vector3d size{dice.between(0.5, 2.5), dice.between(0.5, 2.5),
                               dice.between(least_height, kWallHeight)};
    scene.obstacles.push_back(
        standing_box(place.x(), place.y(), size, dice.between(0, std::numbers::pi)));
  }
  return scene;
}

Scene cut_in_two(Scene scene, Barrier barrier) {
  constexpr double kNarrowDoor = 1.7;
  const double side = scene.config.bridge_range[0] + scene.config.bridge_range[1];
  const crane_obstacle wall = standing_box(side / 2, side / 2, {1, side + 4, kWallHeight});
  if (barrier == Barrier::kNarrowDoor) {
    add_with_gap(scene, wall, 1, kNarrowDoor);
  } else {
    scene.obstacles.push_back(barrier == Barrier::kBeam ? beam_of(wall) : wall);
  }
  return scene;
}

}  // namespace crane_compare
