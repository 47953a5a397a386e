// A validated crane, and where it stands in the level.
#pragma once

#include <memory>

#include "crane_planner.h"
#include "frame.hpp"
#include "machine/machine.hpp"
#include "machine/spec.hpp"

namespace crane_abi {

struct Site {
  crane_core::CraneSpec crane;  // with the drives' whole limits, and the air and reserve
  std::shared_ptr<const crane_core::Machine> machine;  // of that crane
  Frame frame;

  // How far apart stored pieces may be at a joint, in metres: wide enough for pieces that went
  // through a text file at a far-away site.
  double joint_tolerance() const { return 1e3 * machine->length_tolerance() + frame.rounding(); }
};

Site site_of(const crane_config &config);

// It keeps the yaw of the crane's load. Also checks that the crane can hold and move it in its air.
// `prefix` goes before the fields' names.
crane_core::Payload payload_of(const crane_core::CraneSpec &crane, double mass, const double *size,
                               double radius, const char *prefix);

// Likewise for its load in that air. The wind is along the level's axes, and may be null.
crane_core::Air air_of(const Site &site, double damping, const double *wind_force,
                       const char *damping_name);

}  // namespace crane_abi
