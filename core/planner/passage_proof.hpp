// Decides whether a load that hangs straight has a way between two places, by cell decomposition.
#pragma once

#include <map>
#include <vector>

#include "planner/obstruction.hpp"
#include "planner/task.hpp"
#include "planner/wall_tracer.hpp"
#include "problem/problem.hpp"

namespace crane_core {

// An opening for less than half the load's girth counts as none.
inline double cut_off_erosion(const ClearanceRule &rule) { return girth_of(rule) / 2; }

enum class Passage { kOpen, kClosed, kUnknown };

// It looks for a way through the open cells, and splits those where that way is blocked until one
// is blocked throughout; and so on until a way is free or none is left. An erosion makes the load
// and its clearance smaller by so much all round.
class PassageProof {
 public:
  // For the payload alone. Keeps a reference to the problem.
  PassageProof(const Problem &problem, const Vec3 &from, const Vec3 &to);

  // From now on the rope and the moving parts count too.
  void add_other_bodies() { bodies_ = rule_.machine.all_bodies(); }

  // Closed at this erosion, or open at with_doubt(erosion).
  Task<Passage> run(double erosion);
  double with_doubt(double erosion) const;

  // After a run that found it closed at this erosion: where the last open way is stuck, or else
  // what is most in the way. The kind is kPart if it is a part that is stuck.
  Obstruction obstruction(Obstruction::Kind kind, double erosion);

 private:
  ClearanceRule rule_;
  CellMap map_;
  WallTracer walls_;
  Vec3 from_;
  Vec3 to_;
  BodySet bodies_ = 1U << kPayloadBody;
  std::vector<CellMap::Leg> open_way_;
  std::map<ObstacleId, int> blocked_bodies_;  // the last but the payload that ran into each
};

}  // namespace crane_core
