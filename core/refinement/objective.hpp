// What refinement minimises: the cost, plus a little for all travel, so that an axis with slack
// moves no more than it needs to. Both are in units of a reference duration.
#pragma once

#include "refinement/stations.hpp"

namespace crane_core {

class Objective {
 public:
  // Keeps a reference to the stations.
  Objective(const Crane &crane, const Stations &stations, double snap_weight, double duration)
      : stations_(stations),
        pace_(crane.top_speed().cwiseInverse()),
        snap_weight_(snap_weight),
        unit_(1 / duration) {}

  double merit(const std::vector<Readings> &readings, double duration) const;
  // Adds to the model, and what depends on the duration directly to the system.
  void linearise(int group, const Readings &readings, double duration, LocalModel &model,
                 NewtonSystem &system) const;

 private:
  const Stations &stations_;
  Vec3 pace_;
  double snap_weight_;
  double unit_;
};

}  // namespace crane_core
