// What refinement minimises: the cost, plus a little for all motion, so that an axis with slack
// moves no more than it needs to. Both are in units of a reference duration.
#pragma once

#include "refinement/collocation.hpp"

namespace crane_core {

class Objective {
 public:
  // Keeps a reference to the collocation points.
  Objective(const Machine &machine, const Collocation &collocation, double snap_weight,
            const Trajectory &guide, bool is_stop);

  double merit(const std::vector<Readings> &readings, double duration) const;
  // Adds what it makes of the machine's signals.
  void linearise(int group, const Readings &readings, double duration, SignalModel &signals) const;
  // Adds the rest to the model, and what depends on the duration directly to the system.
  void linearise(int group, const Readings &readings, double duration, MotionModel &model,
                 NewtonSystem &system) const;

 private:
  // Costs weight * |scale * value| each second, smoothed below `creep`. The value is an order of
  // one of the payload's axes, or else a signal.
  struct Term {
    int index;  // of that coordinate or signal
    double weight;
    double scale;
    double creep;
  };

  // This group's share of the cost per second, beyond the second itself.
  double mean_rate(int group, const Readings &readings) const;

  const Collocation &collocation_;
  std::array<std::vector<Term>, 3> motion_terms_;  // by axis
  std::vector<Term> signal_terms_;
  double snap_weight_;
  double unit_;
};

}  // namespace crane_core
