// A shaft is a cell or pit that leaves the load at one end of a move next to no play sideways. A
// barrier needs room, so there the spline is held on the vertical instead. See docs/method.md.
#pragma once

#include <array>
#include <optional>

#include "problem/clearance_rule.hpp"
#include "refinement/spline.hpp"

namespace crane_core {

struct Shaft {
  Vec3 foot;        // the end's position
  double rim;       // the height from which the load has play
  double time = 0;  // when it passes that height, as a share of the duration
};

// At the start, then at the target.
using Shafts = std::array<std::optional<Shaft>, 2>;

// Those through which the guide leaves the start and reaches the target.
Shafts shafts_along(const ClearanceRule &rule, const SplineEnds &ends, const Trajectory &guide);

// The same shafts, with the times at which this motion passes their rims. None if it spends next to
// no time outside them.
Shafts timed_by(Shafts shafts, const Trajectory &motion);

}  // namespace crane_core
