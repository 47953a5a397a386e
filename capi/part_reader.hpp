// Validates and copies the crane's own steel.
#pragma once

#include <memory>
#include <vector>

#include "crane_planner.h"
#include "machine/spec.hpp"

namespace crane_abi {

// Null for none. `shift` is the core's origin in the crane's frame; the core measures the parts on
// base and bridge from there.
std::shared_ptr<const std::vector<crane_core::Part>> parts_of(const crane_config &config,
                                                              const crane_core::CraneSpec &crane,
                                                              const crane_core::Vec3 &shift);

}  // namespace crane_abi
