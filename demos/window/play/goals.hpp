// Turns a rough click into a goal that the driver can reach.
#pragma once

#include "files/rules.hpp"
#include "window/play/obstacles.hpp"

namespace crane_demos {

// m; the least gap that is still clearly one, even in a scene that asks for no clearance.
[[nodiscard]] double comfortable_gap(const crane_config &config);

// Within reach, just clear of the surface and all else, and with room above it for the set-down.
// If there is no such place, the one at the surface.
[[nodiscard]] btVector3 free_place_over(const SurfacePoint &surface, const crane_config &config,
                                        const Rules &rules, const Obstacles &obstacles);

// For a move between two places. The driver would refuse a lift or set-down that the hoist has no
// room for.
[[nodiscard]] Rules within_headroom(Rules rules, const crane_config &config, const btVector3 &from,
                                    const btVector3 &to);

}  // namespace crane_demos
