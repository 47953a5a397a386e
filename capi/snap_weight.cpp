#include "snap_weight.hpp"

#include <algorithm>
#include <cmath>

#include "field_checks.hpp"
#include "machine/slewing/reach.hpp"
#include "sized_structs.hpp"

namespace crane_abi {

using namespace crane_core;

namespace {

// m/s of the rope's top or its end, from the quickest drive. The slew counts at the middle of the
// reach.
double fastest_drive_speed(const CraneSpec &crane) {
  Vec3 speeds(crane.drives[0].max_speed, crane.drives[1].max_speed, crane.drives[2].max_speed);
  if (crane.slews()) {
    const LoadChart::Span reach = radii_of(crane);
    speeds[kSlew] *= (reach.low + reach.high) / 2;
  }
  if (crane.type == CraneType::kBoom) speeds[kLuff] *= crane.boom.length;
  return speeds.maxCoeff();
}

}  // namespace

double snap_weight_of(const crane_config &config, const CraneSpec &crane) {
  if (config.quickest == 0) return positive(config.snap_weight, "snap_weight");
  if (config.quickest != 1) {
    throw Refusal(Cause::kArgument, "quickest is ", config.quickest, "; it must be 0 or 1");
  }
  if (config.snap_weight != defaults<crane_config>().snap_weight) {
    throw Refusal(Cause::kArgument, "snap_weight is ", config.snap_weight,
                  ", but quickest chooses its own; set only one of them");
  }
  // Without a unit. Ten times more slows short, sharp moves by 1 %; less gains nothing, and leaves
  // the optimiser's equations worse conditioned.
  constexpr double kShare = 1e-7;
  // The scales leave out payload, air and reserve, so that costs stay comparable when those change.
  const double rope = (config.hoist_range[0] + config.hoist_range[1]) / 2;
  const double swing_time = std::sqrt(rope / config.gravity);
  // A higher limit than the pendulum's own speed is as good as none.
  const double speed = std::min(fastest_drive_speed(crane), rope / swing_time);
  return std::min(kShare * std::pow(swing_time, 6) / (speed * speed), kLargestValue);
}

}  // namespace crane_abi
