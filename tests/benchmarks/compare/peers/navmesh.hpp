// Recast and Detour, set up as a game would for an agent of the load's size.
#pragma once

#include <Eigen/Core>
#include <memory>
#include <vector>

#include "files/scene.hpp"
#include "runs.hpp"

class dtNavMesh;
class dtNavMeshQuery;

namespace crane_compare {

// How Recast cuts the floor into regions. Monotone is quicker, and watershed gives better routes.
enum class Partition { kMonotone, kWatershed };

// Where the payload's centre can go at one height. The agent is an upright cylinder around the load
// and its clearance, as tall as the rail. Obstacles must be boxes or meshes.
class Navmesh {
 public:
  Navmesh(const crane_demos::Scene &scene, double height,
          Partition partition = Partition::kMonotone);

  // False if the world is too large for one mesh, or the load fits nowhere.
  [[nodiscard]] bool is_built() const { return query_ != nullptr; }
  // From the triangles to a mesh that can be queried.
  [[nodiscard]] double build_seconds() const { return build_seconds_; }

  // The corners of Detour's route, with both ends at their own heights; empty if there is none.
  [[nodiscard]] std::vector<Eigen::Array3d> route(const crane_state &from,
                                                  const crane_state &to) const;

 private:
  double height_;
  float cell_;
  double build_seconds_ = kUnknown;
  std::shared_ptr<dtNavMesh> mesh_;
  std::shared_ptr<dtNavMeshQuery> query_;
};

// `seconds` is D: the build and one query at the start's height, by the quicker partition; kUnknown
// if Recast cannot build. The duration is the least at top speeds of either partition's route and
// of one with the load fully hoisted.
Run run_detour(const crane_demos::Scene &scene);

}  // namespace crane_compare
