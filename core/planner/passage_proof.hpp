// Decides whether a load that hangs straight has a way between two places, by cell decomposition.
#pragma once

#include <vector>

#include "planner/obstruction.hpp"
#include "planner/task.hpp"
#include "problem/problem.hpp"
#include "search/cell_map.hpp"

namespace crane_core {

// From the middle of the load to the edge of its clearance, where it is thinnest.
double girth_of(const ClearanceRule &rule);

enum class Passage { kOpen, kClosed, kUnknown };

// It looks for a way through the open cells, and splits those where that way is blocked until one
// is blocked throughout; and so on until a way is free or none is left. An erosion makes the load
// and its clearance smaller by so much all round.
class PassageProof {
 public:
  // For these bodies alone. Keeps a reference to the problem.
  PassageProof(const Problem &problem, const Vec3 &from, const Vec3 &to, BodySet bodies);

  // Closed at this erosion, or open at with_doubt(erosion).
  Task<Passage> run(double erosion);
  double with_doubt(double erosion) const;

  // After a run that found it closed at this erosion: where the last open way is stuck, or else
  // what is most in the way.
  Obstruction obstruction(Obstruction::Kind kind, double erosion);

 private:
  ClearanceRule rule_;
  CellMap map_;
  Vec3 from_;
  Vec3 to_;
  BodySet bodies_;
  std::vector<CellMap::Leg> open_way_;
};

}  // namespace crane_core
