// Mirrors a Bullet world with the adapter, and prints whether a plan is clear as a ball rolls in.
#include <btBulletCollisionCommon.h>

#include <crane_planner_bullet.hpp>
#include <cstdio>

int main() {
  auto c = crane::make<crane_config>();
  c.up_axis = CRANE_UP_Y, c.rail_height = 8, c.max_sway = 0.035, c.payload_radius = 0.5;
  c.payload_mass = c.bridge_mass = c.trolley_mass = 500;
  c.bridge_range[1] = c.trolley_range[1] = 10, c.hoist_range[0] = 2, c.hoist_range[1] = 7.5;
  c.bridge_max_speed = c.trolley_max_speed = c.hoist_max_speed = 1;
  crane::Planner planner(c);
  auto start = crane::make<crane_state>();
  start.position[0] = 1, start.position[1] = 1, start.position[2] = -5;
  crane_state target = start;
  target.position[0] = 9;
  auto request = crane::make<crane_request>();
  request.flags = CRANE_REQUEST_FIRST_PLAN, request.start = &start, request.target = &target;

  btSphereShape shape(1);
  btCollisionObject ball;
  ball.setCollisionShape(&shape);
  btDefaultCollisionConfiguration configuration;
  btCollisionDispatcher dispatcher(&configuration);
  btDbvtBroadphase broadphase;
  btCollisionWorld world(&dispatcher, &broadphase, &configuration);
  world.addCollisionObject(&ball);

  crane::bullet::WorldMirror mirror(planner.get(), world, c.up_axis);
  planner.plan(request);
  for (const btScalar z : {-2.0F, -5.0F}) {
    ball.getWorldTransform().setOrigin({5, 1, z});
    mirror.sync();
    const crane_check check = planner.check();
    const bool hit =
        check.verdict == CRANE_VERDICT_PAYLOAD_HIT &&
        mirror.source_of(check.obstacle).value_or(crane::bullet::ShapeSource{}).object == &ball;
    std::puts(hit ? "hit" : "no hit");
  }
}
