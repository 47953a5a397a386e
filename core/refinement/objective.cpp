#include "refinement/objective.hpp"

#include <numeric>

#include "refinement/guide.hpp"

namespace crane_core {
namespace {

// What running a drive at top speed, or accelerating steadily, adds to the cost of that time. The
// quickest move keeps the load swinging as it cruises, and tunes the swing's phase by the rope's
// length; these weights give up a per cent or two for a calm one.
constexpr double kCruisingWeight = 0.02;
constexpr double kVerticalWeight = 0.06;
constexpr double kAccelerationWeight = 0.06;
// On the weights of speed. With less a stop hoists or drifts to gain an instant, and with much more
// it takes longer.
constexpr double kFactorForStops = 6;
// Share of top speed or steady acceleration below which |x| is smoothed; less on a long move.
// Less rounding slows convergence near zero, and more lets an idle axis drift.
constexpr double kCreep = 0.02;

CRANE_INLINE double size_of(double share, double creep) {
  return std::sqrt(square(share) + square(creep));
}

}  // namespace

Objective::Objective(const Machine &machine, const Collocation &collocation, double snap_weight,
                     double duration, bool is_stop)
    : collocation_(collocation),
      motion_terms_{
          {{1,
            (is_stop ? kFactorForStops : 1) *
                Vec3(kCruisingWeight, kCruisingWeight, kVerticalWeight),
            machine.top_speed().cwiseInverse()},
           {2, Vec3::Constant(kAccelerationWeight), machine.steady_acceleration().cwiseInverse()}}},
      creep_(kCreep * reach_in(machine, duration).cwiseQuotient(machine.top_speed() * duration)),
      snap_weight_(snap_weight),
      unit_(1 / duration) {}

double Objective::mean_rate(int group, const Readings &readings) const {
  const Lanes rates = run_vectorised(collocation_.instructions(), [&] {
    Lanes sum{};
    for (int axis = 0; axis < 3; ++axis) {
      const auto &motion = readings.motion[axis];
      const double creep = creep_[axis];
      CRANE_EACH_LANE sum[lane] += snap_weight_ / 2 * square(motion[4][lane]);
      for (const MotionTerm &term : motion_terms_) {
        const double weight = term.weight[axis];
        const double scale = term.scale[axis];
        CRANE_EACH_LANE sum[lane] += weight * size_of(scale * motion[term.order][lane], creep);
      }
    }
    return sum;
  });
  return std::inner_product(rates.begin(), rates.end(), collocation_.group(group).share.begin(),
                            0.0);
}

double Objective::merit(const std::vector<Readings> &readings, double duration) const {
  double rate = 1;
  for (int group = 0; group < collocation_.group_count(); ++group)
    rate += mean_rate(group, readings[group]);
  return rate * duration * unit_;
}

void Objective::linearise(int group, const Readings &readings, double duration, MotionModel &model,
                          NewtonSystem &system) const {
  const double time = duration * unit_;
  run_vectorised(collocation_.instructions(), [&] {
    const Lanes &share = collocation_.group(group).share;
    for (int axis = 0; axis < 3; ++axis) {
      const auto &motion = readings.motion[axis];
      const double creep = creep_[axis];
      const auto add = [&](int order, int lane, double stiffness) {
        model.gradient[axis][order][lane] += time * share[lane] * stiffness * motion[order][lane];
        model.blocks[axis][order][order][lane] += time * share[lane] * stiffness;
      };
      CRANE_EACH_LANE add(4, lane, snap_weight_);
      // The true curvature vanishes away from zero; this bound on it keeps steps from overshooting.
      for (const MotionTerm &term : motion_terms_) {
        const double weight = term.weight[axis];
        const double scale = term.scale[axis];
        CRANE_EACH_LANE add(
            term.order, lane,
            weight * square(scale) / size_of(scale * motion[term.order][lane], creep));
      }
    }
  });
  system.add_to_duration(time * mean_rate(group, readings), 0);
  if (group == 0) system.add_to_duration(time, time);
}

}  // namespace crane_core
