#pragma once

#include <cstdint>

#include "files/scene.hpp"
#include "runs.hpp"

namespace crane_compare {

// OMPL's SST on the twelve flat states, with snap as the control, until its first solution. It
// cannot steer, so it need only come near the target. Its duration stands as its cost.
Run run_sst(const crane_demos::Scene &scene, double time_limit,
            uint64_t iteration_limit = UINT64_MAX);

}  // namespace crane_compare
