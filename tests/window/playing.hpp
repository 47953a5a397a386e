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

constexpr double kFrame = 1.0 / 60;
constexpr Slice kSlice{0, 30};
constexpr double kDegree = std::numbers::pi / 180;

inline double sway_of(const LiveCrane &crane) {
  const crane_measurement measured = crane.rig().measure();
  return std::max(std::abs(measured.alpha), std::abs(measured.beta));
}

// A view, and the worst that Bullet has shown in it.
struct Player : View {
  explicit Player(const std::string &scene) : View(choose_scene(scene), {{100, 0}, 1000, 600}) {}

  void frame() {
    playground.advance(kFrame, kSlice);
    peak_sway = std::max(peak_sway, sway_of(playground.crane()));
    peak_error = std::max(peak_error, playground.crane().tracking_error());
    frames_in_contact += playground.struck().empty() ? 0 : 1;
  }

  [[nodiscard]] testing::AssertionResult play_until(const std::function<bool()> &done) {
    for (int frames = 0; frames < 20'000; ++frames) {
      frame();
      if (done()) return testing::AssertionSuccess();
    }
    return testing::AssertionFailure() << playground.activity() << ": " << playground.problem();
  }
  [[nodiscard]] testing::AssertionResult play_until(const std::string &activity) {
    return play_until([&] { return playground.activity() == activity; });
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

  double peak_sway = 0;
  double peak_error = 0;
  int frames_in_contact = 0;
};

}  // namespace crane_demos
