#pragma once

#include <string>

#include "files/scene.hpp"
#include "runs.hpp"

namespace crane_compare {

// Seeds and silences OMPL, and returns its version. Call it before either peer.
std::string set_up_ompl();

// OMPL's RRTConnect and path simplifier on the payload's position, with their default settings.
// The duration is that of shaped_duration. It stands as the cost too, with nothing added for snap.
Run run_rrt_connect(const crane_demos::Scene &scene);

}  // namespace crane_compare
