#include "window/play/stick.hpp"

#include <algorithm>
#include <cmath>

#include "bullet_sim/trapezoid_move.hpp"

namespace crane_demos {
namespace {

// Of full travel. A worn stick rests up to this far out; more would waste its range.
constexpr double kDeadZone = 0.2;

// What to multiply a deflection by, so that it grows from 0 at the dead zone's edge.
double gain_at(double deflection) {
  if (deflection <= kDeadZone) return 0;
  return (std::min(deflection, 1.0) - kDeadZone) / (1 - kDeadZone) / deflection;
}

}  // namespace

Stick without_dead_zone(const Stick &raw) {
  // The zone is round, so that directions near an axis do not snap to it.
  const double gain = gain_at(std::hypot(raw.right, raw.away));
  return {gain * raw.right, gain * raw.away, gain_at(std::abs(raw.up)) * raw.up};
}

btVector3 velocity_for(const Stick &stick, const Camera &camera, const LiveCrane &crane) {
  const crane_config &config = crane.config();
  btVector3 velocity = camera.on_the_level(stick.right, stick.away);
  if (!velocity.fuzzyZero()) {
    // A boom's hoist makes up for the luff.
    const btVector3 use = crane.geometry().speeds_for(crane.drives(), velocity).absolute() /
                          bullet::max_speeds(config);
    const double busiest = use[use.maxAxis()];
    if (busiest > 0) velocity *= std::min(velocity.length(), 1.0) / busiest;
  }
  velocity.setZ(std::clamp(stick.up, -1.0, 1.0) * config.hoist_max_speed);
  return (1 - config.reserve) * velocity;
}

}  // namespace crane_demos
