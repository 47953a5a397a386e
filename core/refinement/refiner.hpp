// Optimises a motion's shape and timing against the real limits, by Gauss-Newton steps on an
// interior-point merit. It only samples, so what it gives still needs a certificate.
#pragma once

#include "certification/certify.hpp"
#include "refinement/contacts.hpp"
#include "refinement/job_terms.hpp"
#include "refinement/limit_terms.hpp"
#include "refinement/objective.hpp"

namespace crane_core {

struct RefinementSettings {
  double detail;       // see knots_for
  double widest_span;  // likewise
  double smoothing;    // of the guide, in spans
  std::optional<Recovery> recovery{};
  std::optional<Escape> escape{};
  bool holds_duration = false;
  Job job{};  // what is left of the problem's where the spline begins
  Shafts shafts{};
  // The guide is a spline between the same ends. It is kept as it is, and its spans are split.
  bool subdivides = false;
};

class Refiner {
 public:
  // Starts from the spline nearest to the guide, on the same side of every obstacle as `clear_way`.
  // Keeps a reference to the problem.
  Refiner(const Problem &problem, const SplineEnds &ends, const Trajectory &guide,
          const Trajectory &clear_way, const RefinementSettings &settings);
  Refiner(const Refiner &) = delete;
  Refiner &operator=(const Refiner &) = delete;

  // Takes one step, and returns its predicted gain as a share of the guide's duration. That is 0 if
  // no step length helps, and negative if the equations cannot be solved.
  double step(const Stage &stage);

  Trajectory trajectory() const { return basis_.trajectory(now_.shape); }
  // See LimitTerms::learn_margins; it takes the present trajectory.
  double learn_margins(const Trajectory &trajectory) {
    last_merit_.reset();
    if (job_) job_->learn_margins(trajectory);
    return limits_.learn_margins(trajectory, now_.readings);
  }
  // Leaves more room where the certifier has found this fault in the present trajectory.
  void avoid(const Fault &fault);
  // Even at a collocation point, and not only between two.
  bool breaks_limits() const;

 private:
  struct Iterate {
    SplineShape shape;
    std::vector<Vec3> drift;
    std::vector<Readings> readings;
    std::vector<Pose> poses;
  };

  void read(Iterate &iterate) const;
  void move_trial(double share);
  double backtracking_factor(const Stage &stage) const;
  void adapt_trust(double share);
  double merit(const Stage &stage, const Iterate &iterate) const;
  double job_merit(const Stage &stage, const Iterate &iterate) const {
    return job_ ? job_->merit(stage, iterate.shape, iterate.readings) : 0;
  }
  void adopt(const Trajectory &spline);
  void fit(const Trajectory &guide, const Trajectory &clear_way, double smoothing);

  const Machine &machine_;
  SplineEnds ends_;
  Shafts shafts_;
  double most_scaling_;  // a trust region for the duration

  SplineBasis basis_;
  NewtonSystem::Freedom freedom_;
  Collocation collocation_;
  Objective objective_;
  LimitTerms limits_;
  std::optional<Escape> escape_;
  Contacts contacts_;
  std::optional<JobTerms> job_;
  NewtonSystem system_;
  NewtonSystem::Step step_;
  Iterate now_;
  Iterate trial_;
  double last_share_ = 1;
  Stage last_stage_{};
  std::optional<double> last_merit_;  // at that stage, without the contacts
};

}  // namespace crane_core
