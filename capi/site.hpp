// A validated crane, and where it stands in the level.
#pragma once

#include "crane/crane.hpp"
#include "crane_planner.h"
#include "frame.hpp"

namespace crane_abi {

struct Site {
  crane_core::Crane crane;
  Frame frame;
};

Site site_of(const crane_config &config);

// Also checks that the hoist can hold the load. `prefix` goes before the fields' names.
crane_core::Payload payload_of(const crane_core::Crane &crane, double mass, const double *size,
                               double radius, const char *prefix);

}  // namespace crane_abi
