// The crane's limits as barriers at the collocation points.
#pragma once

#include <algorithm>
#include <vector>

#include "crane/limits.hpp"
#include "refinement/barrier.hpp"
#include "refinement/collocation.hpp"

namespace crane_core {

class LimitTerms {
 public:
  // Keeps references. `soft` signals stay cheap to exceed; drives that do not move have no terms.
  LimitTerms(const Crane &crane, const Limits &limits, const Collocation &collocation,
             double duration, SignalSet soft, const std::array<bool, 3> &moves);

  double merit(const Stage &stage, const std::vector<Readings> &readings) const;
  // Sets the whole model. See Barrier::linearise for `extrapolation`.
  void linearise(const Stage &stage, int group, const Readings &readings, double extrapolation,
                 LocalModel &model);

  // Pulls in the limits of each span by as much as the signals peak between its collocation points.
  // Returns the worst excess of a signal that is not soft, in units of its scale.
  double learn_margins(const Trajectory &trajectory, const std::vector<Readings> &readings);
  // For a peak that even those samples miss: pulls in all limits but travel, more each time.
  void keep_more_spare() { spare_ = std::min(4 * spare_ + 2e-4, 0.02); }

 private:
  struct Row {
    int signal;
    double bound;
    double scale;  // negative for a lower bound
    double weight;
  };

  struct RowLanes {
    Lanes slack;
    Lanes weight;
    Lanes penalty;
  };

  void row_at(const Stage &stage, const Row &row, int group, const Readings &readings,
              RowLanes &out) const;

  const Crane &crane_;
  const Limits &limits_;
  const Collocation &collocation_;
  SignalSet soft_;
  double spare_ = 0;                              // in units of each signal's scale
  std::vector<Row> rows_;                         // travel first
  std::vector<Signals<Lanes>> margins_;           // by group, in the signals' own units
  std::vector<Barrier::Memory<Lanes>> memories_;  // by group, then row
};

}  // namespace crane_core
