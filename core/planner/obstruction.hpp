// Why a search has no plan.
#pragma once

#include <optional>

#include "world/obstacle.hpp"

namespace crane_core {

struct Obstruction {
  enum class Kind {
    kUnknown,
    kCutOff,       // no way, and no opening is known that comes near the size of the load
    kTooNarrow,    // it would pass if it and its clearance were `shortfall` smaller all round
    kRope,         // the load would pass, but its rope does not
    kPart,         // a part of the crane cannot pass the obstacle
    kCannotAvoid,  // braking hits the obstacle, and no other way to rest was found
    kJob,          // no way was found to keep the job's rules from this start, or up to this target
    kCannotStop    // no way to rest within the limits was found, even without obstacles
  };

  Kind kind = Kind::kUnknown;
  ObstacleId obstacle = 0;
  double shortfall = 0;
  Vec3 position = Vec3::Zero();  // of the payload where it is stuck, or would come to rest
  std::optional<size_t> via{};   // the host's index, if a via point is cut off and not the target
  int body = 0;                  // that meets the obstacle
};

}  // namespace crane_core
