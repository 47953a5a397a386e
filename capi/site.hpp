// A validated crane, and where it stands in the level.
#pragma once

#include <memory>

#include "crane_planner.h"
#include "frame.hpp"
#include "machine/gantry/spec.hpp"
#include "machine/machine.hpp"

namespace crane_abi {

struct Site {
  crane_core::GantrySpec crane;
  std::shared_ptr<const crane_core::Machine> machine;  // of that crane
  Frame frame;

  // How far apart stored pieces may be at a joint, in metres: wide enough for pieces that went
  // through a text file at a far-away site.
  double joint_tolerance() const { return 1e3 * machine->length_tolerance() + frame.rounding(); }
};

Site site_of(const crane_config &config);

// Also checks that the hoist can hold the load. `prefix` goes before the fields' names.
crane_core::Payload payload_of(const crane_core::GantrySpec &crane, double mass, const double *size,
                               double radius, const char *prefix);

}  // namespace crane_abi
