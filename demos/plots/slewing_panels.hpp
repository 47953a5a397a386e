// The diagrams that go with a crane that slews.
#pragma once

#include <vector>

#include "chart/figure.hpp"
#include "files/scene.hpp"

namespace crane_demos {

// A range diagram and, if the crane has one, its load chart. `way` runs from the start to the
// target, and needs only each sample's position and drive_position.
std::vector<chart::Panel> radius_panels(const Scene &scene, std::size_t request,
                                        const std::vector<crane_sample> &way);

// The rope's lean as the operator sees it from above, within its round limit.
chart::Panel sway_rose(const crane_config &config, const std::vector<crane_sample> &way);

}  // namespace crane_demos
