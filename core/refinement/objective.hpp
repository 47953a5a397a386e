// What refinement minimises: the cost, plus a little for all motion, so that an axis with slack
// moves no more than it needs to. Both are in units of a reference duration.
#pragma once

#include "refinement/collocation.hpp"

namespace crane_core {

class Objective {
 public:
  // Keeps a reference to the collocation points.
  Objective(const Machine &machine, const Collocation &collocation, double snap_weight,
            double duration, bool is_stop);

  double merit(const std::vector<Readings> &readings, double duration) const;
  // Adds to the model, and what depends on the duration directly to the system.
  void linearise(int group, const Readings &readings, double duration, MotionModel &model,
                 NewtonSystem &system) const;

 private:
  struct MotionTerm {
    int order;
    Vec3 weight;
    Vec3 scale;
  };

  // This group's share of the cost per second, beyond the second itself.
  double mean_rate(int group, const Readings &readings) const;

  const Collocation &collocation_;
  std::array<MotionTerm, 2> motion_terms_;
  Vec3 creep_;
  double snap_weight_;
  double unit_;
};

}  // namespace crane_core
