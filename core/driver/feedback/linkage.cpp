#include "driver/feedback/linkage.hpp"

#include <algorithm>

namespace crane_core {

// A load on an upright rope moves as the rope's top does.
void Linkage::measure(const Machine &machine, const Vec3 &drives) {
  const double rope = machine.ratings().longest_rope;
  for (int rail = 0; rail < 2; ++rail) {
    const FlatState load =
        machine.flat_state_of({{drives.x(), drives.y(), rope}, Vec3::Unit(rail)}, 0, 0);
    const Vec2 level = load.velocity().head<2>();
    top_ = load.position() + rope * Vec3::UnitZ();
    // A reading may put the top on the axis, where the slew does not move it.
    levers_[rail] = std::max(level.norm(), kTinyLength);
    directions_[rail] = level / levers_[rail];
    rises_[rail] = load.velocity().z();
  }
}

void shift_rope_top(const Machine &machine, const Vec2 &shift, CraneState &crane) {
  Vec3 &drives = crane.drive_position;
  const Linkage before(machine, drives);
  drives.head<2>() += before.rail_rates(shift);
  if (!machine.ratings().is_curved) return;

  // Of Newton's method. A shift of half the radius is then met to a thousandth.
  constexpr int kCorrections = 3;
  Linkage after(machine, drives);
  for (int i = 0; i < kCorrections; ++i) {
    drives.head<2>() += after.rail_rates(shift - (after.top() - before.top()).head<2>());
    after = {machine, drives};
  }
  drives[kHoist] += after.top().z() - before.top().z();
  const Vec3 velocity = before.top_rate(crane.drive_speed);
  crane.drive_speed.head<2>() = after.rail_rates(velocity.head<2>());
  crane.drive_speed[kHoist] += after.top_rate(crane.drive_speed).z() - velocity.z();
}

}  // namespace crane_core
