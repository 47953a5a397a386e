// Vectorised looks at samples of a piece. They reject cheaply and prove nothing.
#pragma once

#include "certification/surroundings.hpp"
#include "crane/limits.hpp"
#include "maths/lanes.hpp"

namespace crane_core {

bool samples_within_limits(const Crane &crane, const Limits &limits, const Piece &piece,
                           InstructionSet instructions);

// False only if a sample of the payload lies inside an obstacle.
bool samples_clear(const Surroundings &surroundings, const Piece &piece,
                   InstructionSet instructions);

// Each signal's greatest Limits::excess, over denser samples.
Signals<double> sampled_excess(const Crane &crane, const Limits &limits, const Piece &piece,
                               InstructionSet instructions);

}  // namespace crane_core
