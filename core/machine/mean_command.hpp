// What a fixed-step simulator should apply during one step.
#pragma once

#include "machine/machine.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

struct DriveCommand {
  Vec3 force;
  Vec3 speed;
};

// The means of Trajectory::held_motion's forces and speeds over [from, to].
DriveCommand mean_command(const Machine &machine, const Trajectory &trajectory, double from,
                          double to);

}  // namespace crane_core
