// Converts a Bullet shape with the installed adapter, and prints where the obstacle is.
#include <BulletCollision/CollisionShapes/btSphereShape.h>

#include <bullet_sim/shape_adapter.hpp>
#include <crane_planner.hpp>
#include <cstdio>

int main() {
  const btSphereShape ball(0.25);
  const auto conversion =
      crane::bullet::convert_shape(ball, btTransform(btQuaternion::getIdentity(), {1, 2, 3}));
  const crane_obstacle obstacle = conversion.obstacles().at(0);
  std::printf("radius %.2f at height %.2f, gravity %.2f\n", obstacle.radius, obstacle.center[2],
              crane::make<crane_config>().gravity);
}
