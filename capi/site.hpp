// A validated crane, placed near the origin so that far-away sites lose no precision.
#pragma once

#include "crane/crane.hpp"
#include "crane_planner.h"

namespace crane_abi {

struct Site {
  crane_core::Crane crane;
  crane_core::Vec3 origin;  // the core's origin in the host's frame
};

Site site_of(const crane_config &config);

// Also checks that the hoist can hold the load. `prefix` goes before the fields' names.
crane_core::Payload payload_of(const crane_core::Crane &crane, double mass, const double *size,
                               double radius, const char *prefix);

}  // namespace crane_abi
