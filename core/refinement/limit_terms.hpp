// The crane's limits as barriers at the collocation points.
#pragma once

#include <optional>
#include <vector>

#include "machine/machine.hpp"
#include "problem/recovery.hpp"
#include "refinement/barrier.hpp"
#include "refinement/collocation.hpp"

namespace crane_core {

class LimitTerms {
 public:
  // Keeps references. With a recovery, speed and sway are soft: cheap to exceed up to its bounds.
  // They are so before `soft_end`, a share of the duration.
  LimitTerms(const Machine &machine, const Collocation &collocation, double duration,
             const std::optional<Recovery> &recovery, double soft_end = 1);

  double merit(const Stage &stage, const std::vector<Readings> &readings) const;
  // The greatest Barrier::overrun from the last linearisation to these readings.
  double overrun(const Stage &stage, const std::vector<Readings> &readings) const;
  // Adds to the model. See Barrier::linearise for `extrapolation`.
  void linearise(const Stage &stage, int group, const Readings &readings, double extrapolation,
                 SignalModel &signals);

  // Pulls in the limits of each span by as much as the signals peak between its collocation points.
  // Returns the worst excess of a signal that is not soft, in units of its scale.
  double learn_margins(const Trajectory &trajectory, const std::vector<Readings> &readings);
  // For a peak that even those samples miss: pulls in all limits but travel, more each time.
  void keep_more_spare();

 private:
  struct Row {
    int signal;
    double bound;
    double scale;  // negative for a lower bound
    double weight;
    bool is_travel;
    bool is_soft = false;
  };

  // Holds a fixed rope's length, or one of its derivatives, by a quadratic penalty.
  struct Spring {
    int signal;
    double aim;
    double stiffness;  // per unit of a stage's hardness
  };

  struct RowLanes {
    Lanes slack;
    Lanes weight;
    Lanes penalty;
  };

  void hold_fixed_rope();
  void row_at(const Stage &stage, const Row &row, int group, const Readings &readings,
              RowLanes &out) const;

  const Machine &machine_;
  const Limits &limits_;
  const Collocation &collocation_;
  SignalSet soft_;
  double soft_end_;
  int lift_;               // the signal
  double spare_ = 0;       // in units of each signal's scale
  std::vector<Row> rows_;  // one for each finite bound
  std::vector<Spring> springs_;
  std::vector<Signals<Lanes>> margins_;           // by group, in the signals' own units
  std::vector<Barrier::Memory<Lanes>> memories_;  // by group, then row
};

}  // namespace crane_core
