// Plays without a window, at 60 frames a second and with searches limited by iterations.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <string>

#include "window/picture/view.hpp"

namespace crane_demos {

constexpr double kFrame = 1.0 / 60 + 1e-12;  // so that rounding leaves no frame without a tick
constexpr Slice kSlice{0, 10};
constexpr double kDegree = std::numbers::pi / 180;

inline const btVector3 kLabTarget(2.5, 1, 0.2);
inline const std::string kLabOpen = CRANE_SOURCE_DIR "/demos/scenes/lab-open.json";

inline double sway_of(const LiveCrane &crane) {
  const crane_measurement measured = crane.rig().measure();
  return std::max(std::abs(measured.alpha), std::abs(measured.beta));
}

// A view, and the worst that Bullet has shown in it.
struct Player : View {
  explicit Player(const std::string &scene)
      : View(choose_scene(scene), kSlice, {{100, 0}, 1000, 600}) {}

  Player(const SceneChoice &choice, const Lineup &lineup) : View(choice, lineup, kSlice) {
    camera.frame(picture.bounds());
  }

  void frame() {
    playground.advance(kFrame);
    peak_sway = std::max(peak_sway, sway_of(playground.crane()));
    peak_error = std::max(peak_error, playground.cab().tracking_error());
    peak_speeds.setMax(speeds().absolute());
    frames_in_contact += playground.struck().empty() ? 0 : 1;
  }

  [[nodiscard]] testing::AssertionResult play_until(const std::function<bool()> &done) {
    for (int frames = 0; frames < 20'000; ++frames) {
      frame();
      if (done()) return testing::AssertionSuccess();
    }
    return testing::AssertionFailure() << activity() << ": " << playground.problem();
  }
  [[nodiscard]] testing::AssertionResult play_until(const std::string &wanted) {
    return play_until([&] { return activity() == wanted; });
  }

  // Returns the widest sway in that time on the crane's clock.
  double play_for(double seconds) {
    const double end = playground.crane().time() + seconds;
    double widest = 0;
    EXPECT_TRUE(play_until([&] {
      widest = std::max(widest, sway_of(playground.crane()));
      return playground.crane().time() >= end;
    }));
    return widest;
  }

  [[nodiscard]] btVector3 load() const { return playground.crane().rig().pose().payload; }

  [[nodiscard]] btVector3 speeds() const {
    const crane_measurement now = playground.crane().rig().measure();
    return bullet::to_vector(now.drive_speed);
  }
  [[nodiscard]] std::string activity() const { return playground.cab().activity(); }
  [[nodiscard]] const DriverLoop &driver() const { return playground.cab().driver().value(); }
  // The plan that many seconds from now.
  [[nodiscard]] crane_sample planned_in(double seconds) const {
    return driver().plan().value().sample(driver().output().plan_time + seconds);
  }

  btVector3 peak_speeds{0, 0, 0};
  double peak_sway = 0;
  double peak_error = 0;
  int frames_in_contact = 0;
};

inline void expect_rest_at(Player &player, const btVector3 &place, double within = 1e-3) {
  ASSERT_TRUE(player.play_until("arrived"));
  EXPECT_LT(player.play_for(2), 0.1 * kDegree);
  EXPECT_LT(player.load().distance(place), within);
  EXPECT_EQ(player.frames_in_contact, 0);
}

}  // namespace crane_demos
