#include "machine/capacity.hpp"

#include <algorithm>
#include <cmath>

namespace crane_core {

namespace {

// The share of what the crane can pull with that drag may take at top speed. With more, the last of
// that speed takes long to reach; with less, a first plan in thick air is slow.
constexpr double kDragShare = 0.75;

// The length of the resting rope for each metre of drop.
double secant_of(const Vec3 &rest_pull) { return std::sqrt(1 + lean_of(rest_pull).squaredNorm()); }

// The ranges that the rope and the drives' forces leave beyond holding the load at rest.
struct SpareCapacity {
  Box pull;   // m/s^2
  Box force;  // N

  explicit SpareCapacity(const CraneSpec &crane) {
    const Vec3 rest = crane.rest_pull();
    const double sideways = rest.z() * crane.max_slope;
    // A load that is let down faster pulls less, and so leans farther in wind. Half of what would
    // take it to the sway limit, or to a slack rope, keeps well clear of both.
    const double slackening = rest.z() - rest.head<2>().cwiseAbs().maxCoeff() / crane.max_slope;
    pull = {{-sideways - rest.x(), -sideways - rest.y(), -0.5 * slackening},
            {sideways - rest.x(), sideways - rest.y(), 0.5 * rest.z()}};
    const double secant = secant_of(rest);
    for (int axis = 0; axis < 3; ++axis) {
      const double along = axis == kHoist ? secant : 1;
      const double held = crane.payload.mass * rest[axis];
      force.low[axis] = crane.drives[axis].min_force / along - held;
      force.high[axis] = crane.drives[axis].max_force / along - held;
    }
  }
};

Vec3 either_way(const Box &range) { return range.high.cwiseMin(-range.low); }

}  // namespace

Box travel_of(const CraneSpec &crane) {
  return {{crane.drives[kBridge].lowest, crane.drives[kTrolley].lowest,
           crane.rail_height - crane.drives[kHoist].highest},
          {crane.drives[kBridge].highest, crane.drives[kTrolley].highest,
           crane.rail_height - crane.drives[kHoist].lowest}};
}

Box workspace_of(const CraneSpec &crane) {
  Box box;
  for (const double rope : {crane.drives[kHoist].lowest, crane.drives[kHoist].highest}) {
    const double drop = rope / secant_of(crane.rest_pull());
    for (Vec3 corner : {travel_of(crane).low, travel_of(crane).high}) {
      corner.z() = crane.rail_height - drop;
      box.include(Vec3(corner - drop * lean_of(crane.rest_pull())));
    }
  }
  return box;
}

Box accelerations_at(const CraneSpec &crane, const Vec3 &velocity) {
  const SpareCapacity room(crane);
  Box range;
  for (int axis = 0; axis < 3; ++axis) {
    const Drive &drive = crane.drives[axis];
    const double most =
        drive.max_acceleration / (axis == kHoist ? secant_of(crane.rest_pull()) : 1);
    const double drag = crane.air.damping * velocity[axis];
    const auto by_force = [&](double force) {
      return (force - crane.payload.mass * drag) / (drive.mass + crane.payload.mass);
    };
    range.low[axis] = std::max({-most, by_force(room.force.low[axis]), room.pull.low[axis] - drag});
    range.high[axis] =
        std::min({most, by_force(room.force.high[axis]), room.pull.high[axis] - drag});
  }
  return range;
}

Vec3 top_speed_of(const CraneSpec &crane) {
  Vec3 top(crane.drives[kBridge].max_speed, crane.drives[kTrolley].max_speed,
           crane.drives[kHoist].max_speed / secant_of(crane.rest_pull()));
  if (crane.air.damping == 0) return top;
  const SpareCapacity room(crane);
  const Vec3 most_drag =
      either_way(room.pull).cwiseMin(either_way(room.force) / crane.payload.mass);
  return top.cwiseMin(kDragShare / std::abs(crane.air.damping) * most_drag);
}

Vec3 steady_acceleration_of(const CraneSpec &crane) {
  const Vec3 top = top_speed_of(crane);
  return either_way(accelerations_at(crane, -top).clipped(accelerations_at(crane, top)));
}

}  // namespace crane_core
