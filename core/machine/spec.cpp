#include "machine/spec.hpp"

#include <algorithm>

namespace crane_core {

const char *CraneSpec::drive_name(int drive) const {
  if (drive == kHoist) return "hoist";
  if (drive == kBridge) return slews() ? "slew" : "bridge";
  return type == CraneType::kBoom ? "luff" : "trolley";
}

CraneSpec CraneSpec::derated() const {
  CraneSpec crane = *this;
  crane.reserve = 0;
  crane.speed_scale = 1;
  crane.rope_error = 0;
  // Plans go by the rope's true length, and keep to the stated range as far as the hoist can.
  Drive &hoist = crane.drives[kHoist];
  const double shortest = hoist.lowest + rope_error;
  const double longest = hoist.highest + rope_error;
  hoist.lowest = std::clamp(hoist.lowest, shortest, longest);
  hoist.highest = std::clamp(hoist.highest, shortest, longest);
  for (int axis = 0; axis < 3; ++axis) {
    Drive &drive = crane.drives[axis];
    drive.max_speed *= (1 - reserve) * speed_scale;
    drive.max_acceleration *= 1 - reserve;
    const double weight = axis == kHoist ? payload.mass * gravity : 0;
    drive.min_force = (1 - reserve) * drive.min_force + reserve * weight;
    drive.max_force = (1 - reserve) * drive.max_force + reserve * weight;
  }
  return crane;
}

// A billionth of the rope, or some fifty roundings of a double at the far end of a long runway.
double CraneSpec::length_tolerance() const {
  const auto travel = [&](int drive) { return drives[drive].highest - drives[drive].lowest; };
  const double extent = slews() ? 2 * std::max(boom.length, drives[kTrolley].highest)
                                : std::max({travel(kBridge), travel(kTrolley), travel(kHoist)});
  return 1e-9 * drives[kHoist].highest + 1e-14 * extent;
}

}  // namespace crane_core
