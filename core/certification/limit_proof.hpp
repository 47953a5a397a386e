// Proves the crane's limits at every instant, with Taylor models on ever smaller intervals.
#pragma once

#include <optional>

#include "crane/limits.hpp"
#include "maths/lanes.hpp"

namespace crane_core {

enum class Seek { kAnyFault, kFirstFault, kLastFault };

// Nothing if the limits are proven throughout. Otherwise a time within the piece: everything is
// proven before it for kFirstFault, and after it for kLastFault.
std::optional<double> find_limit_fault(const Crane &crane, const Limits &limits, const Piece &piece,
                                       Seek seek, InstructionSet instructions);

}  // namespace crane_core
