// Vectorised looks at samples of a piece. They reject cheaply and prove nothing.
#pragma once

#include "problem/clearance_rule.hpp"

namespace crane_core {

// For a sketch; see signals_of_sketch.
bool samples_within_limits(const Machine &machine, const Piece &piece);
// Likewise for these signals alone, each of which may have this Limits::excess.
bool samples_within(const Machine &machine, const Piece &piece, const Signals<double> &leeway,
                    SignalSet signals);

// False only if a sample of the payload lies inside an obstacle.
bool samples_clear(const ClearanceRule &rule, const Piece &piece);

// Each signal's greatest Limits::excess, over denser samples.
Signals<double> sampled_excess(const Machine &machine, const Piece &piece);

}  // namespace crane_core
