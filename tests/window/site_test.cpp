// The building site, whose two cranes take turns.
#include <gmock/gmock.h>

#include "playing.hpp"
#include "window/picture/traces.hpp"

namespace crane_demos {
namespace {

const btVector3 kMobileOrigin(27, -15, 0);

// Brings the driven crane to rest, and plays on with the other.
std::unique_ptr<Player> switched(Player &player) {
  player.playground.switch_crane();
  EXPECT_TRUE(player.play_until([&] { return player.playground.can_switch(); }));
  return std::make_unique<Player>(player.playground.choice(), player.playground.switched_lineup());
}

class EitherCrane : public testing::TestWithParam<bool> {
 protected:
  void SetUp() override {
    if (GetParam()) player = switched(*player);
    player->playground.stop();
    player->playground.speed = 20;
  }

  std::unique_ptr<Player> player = std::make_unique<Player>("building-site");
};
INSTANTIATE_TEST_SUITE_P(Mobile, EitherCrane, testing::Bool());

TEST_P(EitherCrane, GoesWhereTheGroundIsClickedAndItsTwinFollows) {
  Playground &playground = player->playground;
  playground.set_twin(true);
  const btVector3 spot = (0.85 * player->load()).rotate(kUp, -0.4) * btVector3(1, 1, 0);
  const btVector3 target = playground.target_over({spot, kUp, {}});
  EXPECT_LT(target.distance(spot), 2);
  playground.send_to(target);
  expect_rest_at(*player, target, 5e-3);
  ASSERT_TRUE(player->play_until([&] { return playground.twin()->has_arrived(); }));
  EXPECT_LT(playground.twin()->crane().drives().distance(playground.crane().drives()), 5e-3);
  for (const Strip &strip : strips_of(playground)) EXPECT_FALSE(strip.traces.empty());
}

TEST_P(EitherCrane, AClickBeyondItsReachStaysWithinItsChart) {
  const btVector3 target = player->playground.target_over({{0, -200, 0}, kUp, {}});
  EXPECT_NEAR(target.x(), 0, 1e-6);
  // The mobile crane's 1500 kg may hang out to 25.4 m.
  const double farthest = GetParam() ? 25.4 : 38;
  EXPECT_THAT(-target.y(), testing::AllOf(testing::Lt(farthest), testing::Gt(farthest - 1)));
}

TEST_P(EitherCrane, TheStickMovesTheLoadAsTheCameraSeesItWithOrWithoutAntiSway) {
  Playground &playground = player->playground;
  playground.speed = 1;
  playground.steer({0, 0, 0.8});
  player->play_for(4);
  for (const bool anti_sway : {true, false}) {
    playground.steer({0, 0, 0});
    ASSERT_TRUE(player->play_until([&] { return player->speeds().length() < 1e-6; }));
    ASSERT_TRUE(playground.set_anti_sway(anti_sway));
    const btVector3 before = playground.crane().rig().pose().pivot;
    for (const double end = playground.crane().time() + 8; playground.crane().time() < end;) {
      playground.steer(velocity_for({.right = 0.4}, player->camera, playground.crane()));
      player->frame();
    }
    const btVector3 moved = (playground.crane().rig().pose().pivot - before) * btVector3(1, 1, 0);
    EXPECT_GT(moved.length(), 0.5) << anti_sway;
    EXPECT_LT(moved.angle(player->camera.on_the_level(1, 0)), 10 * kDegree) << anti_sway;
  }
}

TEST(BuildingSite, TheOtherCraneStandsAsAnObstacleWhereItWasLeft) {
  Player tower("building-site");
  tower.play_for(12);
  const std::size_t hut = 34;
  ASSERT_TRUE(tower.playground.can_drag(hut));
  tower.playground.drag(hut, {1, 2, 0});
  const std::unique_ptr<Player> mobile = switched(tower);
  EXPECT_LT(tower.speeds().length(), 1e-3);

  const Obstacles &obstacles = mobile->playground.obstacles();
  EXPECT_LT((obstacles.all()[hut].bounds().center() + kMobileOrigin)
                .distance(tower.playground.obstacles().all()[hut].bounds().center()),
            1e-9);
  // Straight down onto the tower's jib, above its load.
  const btVector3 load = tower.load() - kMobileOrigin;
  const SurfacePoint hit = obstacles.first_hit({load + 60 * kUp, load}).value();
  EXPECT_NEAR(hit.point.z(), 36.2, 1e-2);
  EXPECT_TRUE(mobile->playground.is_parked_crane(hit.obstacle.value()));
  EXPECT_FALSE(mobile->playground.can_drag(*hit.obstacle));

  mobile->playground.send_to(load);
  ASSERT_TRUE(mobile->play_until("blocked"));
  EXPECT_LT(switched(*mobile)->load().distance(tower.load()), 5e-3);
}

TEST(BuildingSite, TheCranesCanBeSwitchedAtAnyMomentOfAMove) {
  auto player = std::make_unique<Player>("building-site");
  for (const double seconds : {3, 5, 2, 7}) {
    Playground &playground = player->playground;
    playground.send_to(player->load().rotate(kUp, -0.3) + 3 * kUp);
    player->play_for(seconds);
    const std::string driven = playground.lineup().driven.title;
    player = switched(*player);
    EXPECT_NE(player->playground.lineup().driven.title, driven);
  }
}

TEST(BuildingSite, ADirectlyDrivenBoomThatHitsSomethingIsNamed) {
  Player tower("building-site");
  const std::unique_ptr<Player> mobile = switched(tower);
  Playground &playground = mobile->playground;
  ASSERT_TRUE(playground.set_anti_sway(false));
  // Up, round to the building, and down onto it.
  playground.steer({0, 0, 1});
  mobile->play_for(18);
  ASSERT_TRUE(mobile->play_until([&] {
    const btVector3 outward = (mobile->load() * btVector3(1, 1, 0)).normalized();
    playground.steer(playground.crane().drives().x() < 1.6 ? kUp.cross(outward) : outward);
    return playground.contact().find("boom") != std::string::npos;
  }));
  EXPECT_EQ(playground.contact(), "The crane's part \"boom\" has hit an obstacle.");
}

}  // namespace
}  // namespace crane_demos
