// Square sites where the route is hard to find. Each is crossed from corner to corner by the crane
// of maze.json, whose load needs a gap of 2 m. Walls are too high for it unless stated.
#pragma once

#include "files/scene.hpp"
#include "worlds/parts.hpp"

namespace crane_compare {

// The shares of a perfect maze's walls that are changed.
struct MazeWalls {
  double missing = 0;  // which makes loops
  double low = 0;      // 1 to 4 m high
  double beams = 0;    // overhead, so that they stop only the rope
  double slotted = 0;  // beams with a gap for the rope, too narrow for the load
};

// Corridors 3 m wide, `cells` of them along a side.
crane_demos::Scene maze(int cells, const MazeWalls &shares, Dice &dice);

// Maps of 3 m tiles, in the styles of the public path-finding benchmarks. Lengths are in tiles.
crane_demos::Scene grid_maze(int side, int corridor, Dice &dice);
crane_demos::Scene grid_rooms(int side, int room, Dice &dice);
crane_demos::Scene grid_clutter(int side, double solid_share, Dice &dice);

// Turned boxes, 0.5 to 2.5 m wide and at least `least_height` high. The site grows with their
// count.
crane_demos::Scene turned_clutter(int obstacles, double least_height, Dice &dice);

enum class Barrier { kWall, kBeam, kNarrowDoor };

// With a barrier right across the middle, so that there is no way.
crane_demos::Scene cut_in_two(crane_demos::Scene scene, Barrier barrier);

}  // namespace crane_compare
