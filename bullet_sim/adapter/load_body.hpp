// What the planner needs to know of a rigid body that hangs from the rope.
#pragma once

#include <array>

#include "crane_frame.hpp"

class btRigidBody;

namespace crane::bullet {

// As in crane_config.
struct Payload {
  double mass = 0;
  std::array<double, 3> size{};
  double radius = 0;
};

// Throws std::invalid_argument, which calls the body `name`, unless it is dynamic and in a world.
void require_hangable(const btRigidBody &body, const char *name);

// 1/s. Bullet's own number is the share of the speed that is lost in a second.
[[nodiscard]] double damping_of(const btRigidBody &body);

// A ball, or the smallest level box about the centre of mass that holds the body as it is turned.
// The box has the payload's heading at that slew.
[[nodiscard]] Payload payload_of(const btRigidBody &body, const CraneFrame &frame, double slew);

// The config as CraneAction's constructor describes it. Throws std::invalid_argument for gravity
// that is not along -y or -z.
[[nodiscard]] crane_config config_for(crane_config config, const btRigidBody &load);

}  // namespace crane::bullet
