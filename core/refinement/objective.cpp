#include "refinement/objective.hpp"

#include "refinement/tune.hpp"

namespace crane_core {
namespace {

// The price of running a drive at top speed, as a share of the time that it runs.
TUNE(kMotionPrice, 0.01);
// Below this share of top speed, the price of travel is rounded off.
TUNE(kCreep, 0.02);

}  // namespace

double Objective::merit(const std::vector<Readings> &readings, double duration) const {
  const Lanes rates = run_vectorised(stations_.instructions(), [&] {
    Lanes sum{};
    for (int group = 0; group < stations_.group_count(); ++group) {
      const Lanes &share = stations_.group(group).share;
      for (int axis = 0; axis < 3; ++axis) {
        const auto &motion = readings[group].motion[axis];
        const double pace = pace_[axis];
        CRANE_EACH_LANE {
          sum[lane] += share[lane] *
                       (snap_weight_ / 2 * square(motion[4][lane]) +
                        kMotionPrice * std::sqrt(square(pace * motion[1][lane]) + square(kCreep)));
        }
      }
    }
    return sum;
  });
  double rate = 1;
  for (const double part : rates) rate += part;
  return rate * duration * unit_;
}

void Objective::linearise(int group, const Readings &readings, double duration, LocalModel &model,
                          NewtonSystem &system) const {
  const double scale = duration * unit_;
  const Lanes merits = run_vectorised(stations_.instructions(), [&] {
    const Lanes &share = stations_.group(group).share;
    Lanes sum{};
    for (int axis = 0; axis < 3; ++axis) {
      const auto &motion = readings.motion[axis];
      const double pace = pace_[axis];
      CRANE_EACH_LANE {
        const double weight = scale * share[lane];
        const double speed = std::sqrt(square(pace * motion[1][lane]) + square(kCreep));
        // Its true curvature vanishes away from rest; this bound on it keeps steps from
        // overshooting.
        const double drag = weight * kMotionPrice * square(pace) / speed;
        model.gradient[axis][1][lane] += drag * motion[1][lane];
        model.blocks[axis][1][1][lane] += drag;
        model.gradient[axis][4][lane] += weight * snap_weight_ * motion[4][lane];
        model.blocks[axis][4][4][lane] += weight * snap_weight_;
        sum[lane] += weight * (snap_weight_ / 2 * square(motion[4][lane]) + kMotionPrice * speed);
      }
    }
    return sum;
  });
  for (const double merit : merits) system.add_to_duration(merit, 0);
  if (group == 0) system.add_to_duration(scale, scale);
}

}  // namespace crane_core
