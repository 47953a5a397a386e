// The plugin on cranes that slew, in a stock world with y up.
#include <gmock/gmock.h>

#include <cmath>
#include <optional>

#include "bullet_sim/adapter/vectors.hpp"
#include "game.hpp"

namespace crane::bullet {
namespace {

class SlewingPlugin : public testing::Test {
 protected:
  SlewingPlugin() {
    config.max_sway = 0.06;
    config.slew_max_speed = 0.15;
    config.slew_max_acceleration = 0.05;
    config.hoist_mass = 500;
    config.hoist_range[0] = 2;
    config.hoist_range[1] = 14;
    config.hoist_max_speed = 0.6;
    config.clearance = 0.2;
    options.driver.iteration_limit = 4;
  }

  void make_tower() {
    config.type = CRANE_TYPE_TOWER;
    config.rail_height = 12;
    config.trolley_mass = 200;
    config.trolley_range[0] = 2;
    config.trolley_range[1] = 15;
    config.trolley_max_speed = 1;
  }

  // 16 m long, and hinged 1 m behind the axis and 2 m up.
  void make_boom() {
    config.type = CRANE_TYPE_BOOM;
    config.boom_length = 16;
    config.boom_foot[0] = -1;
    config.boom_foot[1] = 2;
    config.luff_range[0] = 0.4;
    config.luff_range[1] = 1.3;
    config.luff_max_speed = 0.05;
  }

  // The load is 3 m long along the level's x.
  void hang(const btVector3 &start) {
    trolley = &game.add_box(0, {0, 12.25, 0}, {1, 0.5, 1});
    load = &game.add_box(500, start, {3, 0.5, 0.5});
    crane.emplace(config, game.world(), *trolley, *load, options);
    game.world().addAction(&*crane);
  }

  // Returns the load's largest distance from its plan.
  double fly_to(const btVector3 &target) {
    crane->driver().go_to(to_vertex(target).data());
    double error = 0;
    for (int i = 0; i < 120 * 60; ++i) {
      const btVector3 planned = to_vector(crane->output().position);
      game.world().stepSimulation(btScalar{1} / 60);
      EXPECT_EQ(crane->error(), "");
      EXPECT_FALSE(game.is_pressed(*load));
      error = std::max<double>(error, load->getCenterOfMassPosition().distance(planned));
      if (crane->output().state == CRANE_DRIVER_ARRIVED && i > 2) return error;
    }
    ADD_FAILURE() << crane->driver().message();
    return error;
  }

  Game game;
  crane_config config = make<crane_config>();
  CraneOptions options;
  btRigidBody *trolley = nullptr;
  btRigidBody *load = nullptr;
  std::optional<CraneAction> crane;
};

btVector3 nose_of(const btRigidBody &body) {
  return body.getWorldTransform().getBasis().getColumn(0);
}

TEST_F(SlewingPlugin, ATowerTurnsLoadTrolleyAndJibInEitherHandedness) {
  make_tower();
  // The jib touches the rope's top, so it would block every move if it were an obstacle.
  btRigidBody &jib = game.add_box(0, {7, 12.5, 0}, {18, 1, 1});
  options.steel = {{&game.add_box(0, {0, 6, 0}, {1, 12, 1}), CRANE_ON_BASE}, {&jib, CRANE_ON_SLEW}};
  for (const uint32_t handedness : {CRANE_RIGHT_HANDED, CRANE_LEFT_HANDED}) {
    config.handedness = handedness;
    jib.setWorldTransform(btTransform(btQuaternion::getIdentity(), {7, 12.5, 0}));
    hang({10, 3, 0});
    EXPECT_LT(fly_to({-3.6, 5, 4.8}), 3e-3);
    const btVector3 outward(-0.6, 0, 0.8);
    for (const btRigidBody *body : {load, trolley, &jib}) {
      EXPECT_LT(nose_of(*body).distance(outward), 1e-4);
    }
    EXPECT_LT(jib.getWorldTransform().getOrigin().distance({-4.2, 12.5, 5.6}), 1e-3);
    EXPECT_LT(crane->member_pose(CRANE_ON_TROLLEY).getOrigin().distance(6 * outward), 1e-3);
    crane.reset();
    for (btRigidBody *body : {trolley, load}) game.world().removeRigidBody(body);
  }
}

TEST_F(SlewingPlugin, ABoomsPoseLeadsFromItsHingeToTheRopesTop) {
  make_boom();
  btRigidBody &boom = game.add_box(0, {7, 2, 0}, {16, 0.4, 0.4});
  options.steel = {{&boom, CRANE_ON_BOOM}};
  hang({0, 2, -11});
  EXPECT_LT(fly_to({7, 6, 0}), 3e-3);
  const btVector3 tip(7, 2 + 8 * std::sqrt(btScalar{3}), 0);
  const btTransform pose = crane->member_pose(CRANE_ON_BOOM);
  EXPECT_LT(pose.getOrigin().distance({-1, 2, 0}), 1e-3);
  EXPECT_LT(pose({16, 0, 0}).distance(tip), 1e-3);
  EXPECT_LT(boom.getWorldTransform()({8, 0, 0}).distance(tip), 1e-3);
  EXPECT_LT(trolley->getWorldTransform().getOrigin().distance(tip), 1e-3);
}

TEST_F(SlewingPlugin, TheLoadsBoxIsMeasuredAlongTheJibWhereItStarts) {
  make_tower();
  // It starts across the jib, and only so fits between these after a quarter turn.
  for (const btScalar x : {8.9F, 11.1F}) game.add_box(0, {x, 1.5, 0}, {0.6, 3, 6});
  hang({0, 2, -10});
  EXPECT_LT(fly_to({10, 2, 0}), 3e-3);
  EXPECT_NEAR(std::abs(nose_of(*load).z()), 1, 1e-4);
}

TEST_F(SlewingPlugin, RefusesSteelAndMembersThatCannotBe) {
  using testing::HasSubstr;
  using testing::ThrowsMessage;
  make_tower();
  options.steel = {{&game.add_box(1, {0, 30, 0}, {1, 1, 1}), CRANE_ON_SLEW}};
  EXPECT_THAT(
      [&] {
        hang({10, 3, 0});
      },
      ThrowsMessage<std::invalid_argument>(HasSubstr("steel[0]")));
  options.steel.clear();
  hang({-10, 3, 0});
  EXPECT_THAT([&] { return crane->member_pose(CRANE_ON_BOOM); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("no CRANE_ON_* member")));
}

}  // namespace
}  // namespace crane::bullet
