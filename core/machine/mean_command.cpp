#include "machine/mean_command.hpp"

#include <algorithm>
#include <cmath>

namespace crane_core {

DriveCommand mean_command(const Machine &machine, const Trajectory &trajectory, double from,
                          double to) {
  DriveCommand mean{Vec3::Zero(), Vec3::Zero()};
  const auto add = [&](double time, double weight) {
    const CraneSample sample = machine.sample_at(trajectory.held_motion(time));
    mean.force += weight * sample.drive_force;
    mean.speed += weight * sample.state.drive_speed;
  };
  if (to <= from) {
    add(from, 1);
    return mean;
  }
  // Forces are smooth between joints, so each interval between them gets its own quadrature.
  const auto add_interval = [&](double first, double last) {
    first = std::max(first, from);
    last = std::min(last, to);
    if (last <= first) return;
    for (size_t i = 0; i < kGaussNodes.size(); ++i) {
      add(first + kGaussNodes[i] * (last - first), kGaussWeights[i] * (last - first) / (to - from));
    }
  };
  add_interval(from, 0);
  for (size_t i = trajectory.piece_at(from); i <= trajectory.piece_at(to); ++i) {
    // One rule is good to only six digits over a whole piece.
    constexpr int kParts = 4;
    const auto joint = [&](int part) {
      return std::lerp(trajectory.start_of(i), trajectory.start_of(i + 1), 1.0 * part / kParts);
    };
    for (int part = 0; part < kParts; ++part) add_interval(joint(part), joint(part + 1));
  }
  add_interval(trajectory.duration(), to);
  return mean;
}

}  // namespace crane_core
