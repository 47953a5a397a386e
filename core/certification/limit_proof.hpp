// Proves the crane's limits at every instant, with Taylor models on ever smaller intervals.
#pragma once

#include <optional>

#include "machine/machine.hpp"

namespace crane_core {

enum class Seek { kAnyFault, kFirstFault, kLastFault };

// Nothing if the limits are proven throughout. Otherwise a time within the piece: everything is
// proven before it for kFirstFault, and after it for kLastFault.
std::optional<double> find_limit_fault(const Machine &machine, const Limits &limits,
                                       const Piece &piece, Seek seek);

}  // namespace crane_core
