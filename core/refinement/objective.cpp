#include "refinement/objective.hpp"

#include <numeric>

#include "machine/drive_signals.hpp"
#include "machine/drive_space.hpp"
#include "refinement/guide.hpp"

namespace crane_core {
namespace {

// What running a drive at top speed, or accelerating steadily, adds to the cost of that time. The
// quickest move keeps the load swinging as it cruises, and tunes the swing's phase by the rope's
// length; these weights give up a per cent or two for a calm one.
constexpr double kCruisingWeight = 0.02;
constexpr double kVerticalWeight = 0.06;
constexpr double kAccelerationWeight = 0.06;
// Likewise for a slew, and for its trolley or luff. With less they run to and fro to steer the
// swing, and gain next to nothing; with more the load would not come in where that is much quicker.
constexpr std::array kSlewingWeights = {0.1, 0.2};
// On the weights of speed. With less a stop hoists or drifts to gain an instant, and with much more
// it takes longer.
constexpr double kFactorForStops = 6;
// Share of top speed or steady acceleration below which |x| is smoothed; less on a long move.
// Less rounding slows convergence near zero, and more lets an idle axis drift.
constexpr double kCreep = 0.02;
constexpr double kLeastCreep = 0.1;  // share of that, for a drive with little or no travel

CRANE_INLINE double size_of(double share, double creep) {
  return std::sqrt(square(share) + square(creep));
}

// Near its axis a crane can swing the load only gently, so the same swing counts for more there.
Vec3 steady_acceleration_at(const Machine &machine, const Vec3 &position) {
  Vec3 steady = machine.steady_acceleration();
  if (!machine.ratings().is_curved) return steady;
  const Vec3 top = machine.rope_top_at_rest(machine.nearest_rest(position));
  const double across = machine.rates_at(position).acceleration.x() * top.head<2>().norm();
  steady.head<2>().setConstant(std::min(steady.x(), across));
  return steady;
}

// The true curvature vanishes away from zero; this bound on it keeps steps from overshooting.
CRANE_INLINE double stiffness_of(double weight, double scale, double creep, double value) {
  return weight * square(scale) / size_of(scale * value, creep);
}

}  // namespace

Objective::Objective(const Machine &machine, const Collocation &collocation, double snap_weight,
                     const Trajectory &guide, bool is_stop)
    : collocation_(collocation), snap_weight_(snap_weight), unit_(1 / guide.duration()) {
  const double duration = guide.duration();
  const Vec3 cruising =
      (is_stop ? kFactorForStops : 1) * Vec3(kCruisingWeight, kCruisingWeight, kVerticalWeight);
  const Vec3 top = drive_speeds(machine);
  const Vec3 steady = steady_acceleration_at(machine, guide.position(duration / 2));
  const Vec3 creep =
      kCreep * reach_in(machine, duration).cwiseQuotient(machine.top_speed() * duration);
  for (int axis = 0; axis < 3; ++axis) {
    const Term speed{coordinate(axis, 1), cruising[axis], 1 / top[axis], creep[axis]};
    const Term swing{coordinate(axis, 2), kAccelerationWeight, 1 / steady[axis], creep[axis]};
    if (!machine.ratings().is_curved) {
      motion_terms_[axis] = {speed, swing};
      continue;
    }
    // By the payload's own axes, it would pay to draw the load in while it slews.
    const Ratings::Drive &drive = machine.ratings().drives[axis];
    const double weight =
        axis == kHoist ? speed.weight : std::max(speed.weight, kSlewingWeights[axis]);
    const double busy = std::clamp(drive.travel / (drive.top_speed * duration), kLeastCreep, 1.0);
    signal_terms_.push_back({kSpeed + axis, weight, speed.scale, kCreep * busy});
    if (axis == kHoist) {
      motion_terms_[axis] = {swing};
    } else {
      const int first = std::countr_zero(machine.signals_of_kind(Signal::Kind::kSwing));
      signal_terms_.push_back({first + axis, swing.weight, swing.scale, kCreep});
    }
  }
}

double Objective::mean_rate(int group, const Readings &readings) const {
  const Lanes rates = run_vectorised(collocation_.instructions(), [&] {
    Lanes sum{};
    const auto add = [&](Term term, const Lanes &value) {
      CRANE_EACH_LANE sum[lane] += term.weight * size_of(term.scale * value[lane], term.creep);
    };
    for (int axis = 0; axis < 3; ++axis) {
      const auto &motion = readings.motion[axis];
      CRANE_EACH_LANE sum[lane] += snap_weight_ / 2 * square(motion[4][lane]);
      for (const Term &term : motion_terms_[axis]) add(term, motion[term.index % 5]);
    }
    for (const Term &term : signal_terms_) add(term, readings.signals[term.index]);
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

void Objective::linearise(int group, const Readings &readings, double duration,
                          SignalModel &signals) const {
  if (signal_terms_.empty()) return;
  const double time = duration * unit_;
  run_vectorised(collocation_.instructions(), [&] {
    const Lanes &share = collocation_.group(group).share;
    for (const Term term : signal_terms_) {
      const Lanes &value = readings.signals[term.index];
      CRANE_EACH_LANE {
        const double stiffness =
            time * share[lane] * stiffness_of(term.weight, term.scale, term.creep, value[lane]);
        signals.slope[term.index][lane] += stiffness * value[lane];
        signals.stiffness[term.index][lane] += stiffness;
      }
    }
  });
}

void Objective::linearise(int group, const Readings &readings, double duration, MotionModel &model,
                          NewtonSystem &system) const {
  const double time = duration * unit_;
  run_vectorised(collocation_.instructions(), [&] {
    const Lanes &share = collocation_.group(group).share;
    for (int axis = 0; axis < 3; ++axis) {
      const auto &motion = readings.motion[axis];
      const auto add = [&](int order, int lane, double stiffness) {
        model.gradient[axis][order][lane] += time * share[lane] * stiffness * motion[order][lane];
        model.blocks[axis][order][order][lane] += time * share[lane] * stiffness;
      };
      CRANE_EACH_LANE add(4, lane, snap_weight_);
      for (const Term term : motion_terms_[axis]) {
        const int order = term.index % 5;
        CRANE_EACH_LANE add(order, lane,
                            stiffness_of(term.weight, term.scale, term.creep, motion[order][lane]));
      }
    }
  });
  system.add_to_duration(time * mean_rate(group, readings), 0);
  if (group == 0) system.add_to_duration(time, time);
}

}  // namespace crane_core
