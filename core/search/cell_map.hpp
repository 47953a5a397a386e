// The workspace as boxes that are split where need be: approximate cell decomposition (Brooks and
// Lozano-Perez, 1985). If no chain of open cells joins two places, no way does.
#pragma once

#include <optional>
#include <queue>
#include <vector>

#include "machine/machine.hpp"
#include "world/obstacle.hpp"

namespace crane_core {

class CellMap {
 public:
  struct Cell {
    Box box;
    // The load is blocked throughout, by `obstacle`, unless it is made smaller than by this.
    double blocked_up_to = -kInfinity;
    ObstacleId obstacle = 0;
    int first_child = 0;  // 0 for a leaf
    std::vector<int> neighbours{};
  };

  // Of the workspace at that height or above it.
  CellMap(const Machine &machine, double least_height, size_t most_cells);

  bool is_full() const { return cells_.size() >= most_cells_; }
  // What is left is then for the cells that a way needs.
  bool is_crowded() const { return 2 * cells_.size() >= most_cells_; }
  Cell &operator[](int cell) { return cells_[cell]; }
  // Of those within that cell. A position on a face belongs to either side.
  int leaf_at(const Vec3 &position, int cell = 0) const;
  // Returns the first child; the second follows it.
  int split(int leaf, int axis, double at);

  // A weighted A* search through the cells that are open at this erosion.
  void begin(const Vec3 &from, const Vec3 &to, double erosion);
  // A few more cells. False once the search has ended.
  bool step();
  struct Leg {
    Vec3 from;
    Vec3 to;
    int cell;  // that holds it
  };
  // Empty if there is none.
  std::vector<Leg> way() const;
  bool has_reached(const Vec3 &position) const { return visits_[leaf_at(position)].is_settled; }
  // Of the blocked cells that the search met, the one most in the way; -1 if none.
  int barrier() const { return barrier_; }

 private:
  struct Visit {
    double reached = kInfinity;
    int parent = -1;
    Vec3 entry = Vec3::Zero();
    bool is_settled = false;
  };
  using Entry = std::pair<double, int>;

  bool share_a_face(const Box &a, const Box &b) const;
  double time(const Vec3 &a, const Vec3 &b) const { return (a - b).cwiseProduct(pace_).norm(); }

  Vec3 pace_;
  size_t most_cells_;
  std::vector<Cell> cells_;
  std::vector<Visit> visits_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open_;
  Vec3 to_ = Vec3::Zero();
  int goal_ = 0;
  double erosion_ = 0;
  int barrier_ = -1;
  double barrier_detour_ = kInfinity;
};

}  // namespace crane_core
