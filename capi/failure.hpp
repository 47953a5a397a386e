// Why a search has no plan, as fields and as text.
#pragma once

#include <string>

#include "crane_planner.h"
#include "planner/planner.hpp"

namespace crane_abi {

void write_cause(const crane_core::Planner &core, bool is_cancelled, crane_result &result);
std::string failure_text(const crane_core::Planner &core, bool is_cancelled);

}  // namespace crane_abi
