// The stick and the cab's switches, judged by what Bullet's crane then does.
#include <gmock/gmock.h>

#include "playing.hpp"
#include "window/play/stick.hpp"

namespace crane_demos {
namespace {

const btVector3 kMidLab(1.3, 0.6, 0.4);
const btVector3 kReleased(0, 0, 0);

// In the lab without obstacles, at rest in its middle.
class CabTest : public testing::Test, public Player {
 protected:
  CabTest() : Player(kLabOpen) {
    playground.send_to(kMidLab);
    expect_rest_at(*this, kMidLab);
    peak_speeds.setZero();
  }

  void steer_for(const btVector3 &velocity, double seconds) {
    playground.steer(velocity);
    play_for(seconds);
    playground.steer(kReleased);
  }
};

TEST(Stick, ItsDeadZoneIsRoundAndLeavesNoJump) {
  const Stick worn = without_dead_zone({0.12, -0.15, 0.19});
  EXPECT_EQ(btVector3(worn.right, worn.away, worn.up), kReleased);
  EXPECT_NEAR(without_dead_zone({0.201, 0, 0}).right, 0, 0.002);
  const Stick slanted = without_dead_zone({0.9, 0.09, -1});
  EXPECT_NEAR(slanted.away / slanted.right, 0.1, 1e-12);
  EXPECT_EQ(slanted.up, -1);
  const Stick corner = without_dead_zone({1, 1, 0});
  EXPECT_NEAR(std::hypot(corner.right, corner.away), 1, 1e-12);
}

TEST_F(CabTest, TheStickMovesTheLoadItsWayOnTheScreenFromAnySide) {
  for (int turn = 0; turn < 4; ++turn) {
    camera.orbit(260, 0);
    const Pixel before = camera.project(load()).value();
    steer_for(velocity_for({.right = 1}, camera, playground.crane()), 0.8);
    ASSERT_TRUE(play_until("resting"));
    const Pixel after = camera.project(load()).value();
    EXPECT_GT(after.x - before.x, 10);
    EXPECT_LT(std::abs(after.y - before.y), 0.1 * (after.x - before.x));
    EXPECT_LT(play_for(2), 0.01 * kDegree);
  }
}

TEST(Cab, TheStickHaltsBeforeAnObstacleAndSaysSo) {
  Player player("lab-1");
  player.playground.send_to({0.2, 0.9, 0.3});
  ASSERT_TRUE(player.play_until("arrived"));
  player.playground.steer({0.4, 0, 0});
  ASSERT_TRUE(player.play_until("blocked"));
  EXPECT_THAT(player.playground.problem(), testing::HasSubstr("obstacles[1]"));
  player.play_for(5);
  EXPECT_NEAR(player.load().x(), 0.75 - 0.04 - 0.03, 0.021);
  EXPECT_EQ(player.frames_in_contact, 0);
}

TEST_F(CabTest, WithoutAntiSwayTheLoadSwingsUntilItIsSwitchedBackOn) {
  playground.set_anti_sway(false);
  steer_for({0.4, 0.1, 0}, 0.9);
  play_for(10);
  EXPECT_LT(speeds().length(), 1e-6);
  EXPECT_GT(play_for(2), 2 * kDegree);

  playground.set_anti_sway(true);
  play_for(10);
  EXPECT_LT(play_for(2), 0.05 * kDegree);
  EXPECT_EQ(activity(), "resting");
}

TEST_F(CabTest, WithoutAntiSwayTheDrivesKeepTheirLimitsAndEndStops) {
  playground.set_anti_sway(false);
  const auto drives = [&] {
    const crane_measurement now = playground.crane().rig().measure();
    return bullet::to_vector(now.drive_position);
  };
  playground.steer({9, -9, 9});
  const btVector3 start = drives();
  play_for(0.5);
  // Force over mass, for half a second.
  EXPECT_NEAR(drives().x() - start.x(), 3.2 / (8.8 + 2.16) / 8, 0.003);
  play_for(8);
  EXPECT_LT(drives().distance({2.7, 0, 0.35}), 1e-5);
  steer_for({-9, 9, -9}, 10);
  EXPECT_LT(drives().distance({0, 1.3, 1}), 1e-5);
  EXPECT_LT(peak_speeds.distance({0.5, 0.4, 0.2}), 1e-4);
}

TEST_F(CabTest, AnOrderSwitchesAntiSwayBackOnEvenAtFullSpeed) {
  playground.set_anti_sway(false);
  steer_for({0.5, 0, 0}, 1.5);
  playground.send_to(kMidLab);
  frame();
  EXPECT_GT(speeds().x(), 0.4) << "the drives must brake, not halt";
  expect_rest_at(*this, kMidLab, 3e-3);
}

TEST(Cab, ALoadDrivenIntoAnObstacleIsExplainedAndCanBeDrivenOut) {
  Player player("lab-1");
  Playground &playground = player.playground;
  const auto drive_directly = [&](const btVector3 &velocity, const std::function<bool()> &done) {
    playground.set_anti_sway(false);
    playground.steer(velocity);
    EXPECT_TRUE(player.play_until(done));
    playground.steer(kReleased);
    playground.send_to({0.2, 0.2, 0.5});
  };
  drive_directly({0.1, 0.02, 0}, [&] { return player.load().x() > 1.65; });
  ASSERT_TRUE(player.play_until("blocked"));
  EXPECT_THAT(playground.problem(), testing::HasSubstr("obstacles[0]"));
  drive_directly({-0.1, -0.02, 0}, [&] { return player.load().x() < 1.2; });
  ASSERT_TRUE(player.play_until("arrived"));
  EXPECT_EQ(playground.problem(), "");
}

TEST_F(CabTest, FeedbackLearnsAWindThatItWasNotTold) {
  playground.set_wind(0.01);
  play_for(20);
  EXPECT_LT(load().distance(kMidLab), 5e-4);
  EXPECT_NEAR(playground.crane().rig().measure().alpha, std::atan(0.01), 5e-4);
  EXPECT_NEAR(driver().output().wind_force[1], 0.01 * 2.16 * 9.81, 0.01);
}

TEST_F(CabTest, FeedbackStaysOffOnceTheUserHasSwitchedItOff) {
  playground.cab().set_feedback(false);
  playground.push({1, 0, 0});
  play_for(10);
  EXPECT_GT(play_for(2), 4 * kDegree);
  playground.cab().set_feedback(true);
  play_for(10);
  EXPECT_LT(play_for(2), 0.05 * kDegree);
}

TEST_F(CabTest, QueuedGoalsAreReachedInTurnAndOutlastAHold) {
  const btVector3 first(2.4, 1, 0.6);
  const btVector3 second(0.4, 0.3, 0.3);
  playground.queue(first);
  playground.queue(second);
  play_for(1);
  playground.cab().held = true;
  play_for(5);
  const btVector3 halt = load();
  play_for(3);
  EXPECT_LT(load().distance(halt), 1e-4);
  EXPECT_GT(halt.distance(first), 0.2);
  EXPECT_THAT(driver().goals(), testing::ElementsAre(first, second));

  playground.cab().held = false;
  ASSERT_TRUE(play_until([&] { return load().distance(first) < 1e-3; }));
  play_for(1);
  EXPECT_THAT(driver().goals(), testing::ElementsAre(second));
  expect_rest_at(*this, second);
}

TEST(Cab, TheOverrideSlowsAMoveInFlightAndLetsItGoAgain) {
  Player player("workshop");
  const auto fastest_over = [&](double seconds) {
    player.peak_speeds.setZero();
    player.play_for(seconds);
    return player.peak_speeds.x();
  };
  ASSERT_TRUE(player.play_until([&] { return player.speeds().x() > 0.7; }));
  player.playground.cab().override_share = 0.3;
  player.play_for(8);
  // Of 1 m/s, less the reserve.
  EXPECT_THAT(fastest_over(10), testing::AllOf(testing::Gt(0.1), testing::Lt(0.3 * 0.8 + 1e-3)));
  player.playground.cab().override_share = 1;
  EXPECT_GT(fastest_over(12), 0.7);
  expect_rest_at(player, {38.5, 15.5, 1}, 5e-3);
}

TEST(Cab, EveryClickKeepsTheScenesRulesButNotItsViaPoints) {
  Player player(CRANE_SOURCE_DIR "/tests/window/ruled.json");
  const btVector3 via(8, 8, 4);
  const auto fly = [&](const btVector3 &goal) {
    const btVector3 start = player.load();
    double nearest_via = INFINITY;
    double lowest = INFINITY;  // while away from both ends
    EXPECT_TRUE(player.play_until([&] {
      const auto aside_of = [&](const btVector3 &end) {
        return ((player.load() - end) * btVector3(1, 1, 0)).length();
      };
      if (std::min(aside_of(start), aside_of(goal)) > 0.05)
        lowest = std::min(lowest, player.load().z());
      nearest_via = std::min(nearest_via, player.load().distance(via));
      return player.activity() == "arrived";
    }));
    EXPECT_LT(player.load().distance(goal), 5e-3);
    EXPECT_GT(lowest, 3 - 0.005);
    return nearest_via;
  };
  EXPECT_LT(fly({14, 2, 1}), 0.505);
  player.playground.send_to({4, 2, 1.5});
  EXPECT_GT(fly({4, 2, 1.5}), 4);
  // Less than a lift or set-down below the top of the hoist's range.
  for (const btVector3 &goal : {btVector3(6, 2, 6.6), btVector3(8, 2, 4)}) {
    player.playground.send_to(goal);
    ASSERT_TRUE(player.play_until("arrived"));
  }
  EXPECT_FALSE(player.playground.cab().has_feedback()) << "the driver was not told the scene's air";
}

TEST_F(CabTest, TheTwinTakesTheSameStickAndSwings) {
  playground.set_twin(true);
  const Twin &twin = playground.twin().value();
  steer_for({0.4, 0, 0}, 0.9);
  EXPECT_GT(twin.crane().rig().pose().pivot.x(), kMidLab.x() + 0.08);
  ASSERT_TRUE(play_until([&] { return activity() == "resting" && twin.has_arrived(); }));
  EXPECT_NEAR(twin.crane().rig().pose().pivot.x(), load().x(), 1e-3);
  EXPECT_TRUE(play_until([&] { return sway_of(twin.crane()) > 0.5 * kDegree; }));
}

}  // namespace
}  // namespace crane_demos
