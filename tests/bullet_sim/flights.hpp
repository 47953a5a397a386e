// Scenes and plans for the tests to fly.
#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <numbers>
#include <string>

#include "bullet_sim/flight.hpp"
#include "bullet_sim/site.hpp"
#include "files/plan_file.hpp"
#include "files/scene_file.hpp"

namespace crane::bullet {

constexpr double kDegree = std::numbers::pi / 180;

inline crane_demos::Scene scene_named(const std::string &name) {
  return crane_demos::read_scene(CRANE_SOURCE_DIR "/demos/scenes/" + name + ".json");
}

inline std::shared_ptr<const Motion> motion_of(const crane_config &config,
                                               const std::vector<crane_piece> &pieces) {
  return std::make_shared<PlannedMotion>(Trajectory(config, pieces));
}

// A plan for lab-1 from an offline optimiser. Its forces jump at both ends.
inline std::vector<crane_piece> example_pieces() {
  return crane_demos::read_plans(CRANE_SOURCE_DIR "/tests/data/example-plan-lab-1.json")
      .front()
      .pieces;
}

// From rest to rest along a line: 35 s^4 - 84 s^5 + 70 s^6 - 20 s^7.
inline crane_piece straight_piece(const btVector3 &from, const btVector3 &to, double duration) {
  auto piece = make<crane_piece>();
  piece.duration = duration;
  for (int axis = 0; axis < 3; ++axis) {
    piece.coefficients[axis][0] = from[axis];
    int power = 4;
    for (const double factor : {35, -84, 70, -20}) {
      piece.coefficients[axis][power] = factor * (to - from)[axis] / std::pow(duration, power);
      ++power;
    }
  }
  return piece;
}

inline crane_obstacle box_at(const btVector3 &center, const btVector3 &size) {
  auto box = make<crane_obstacle>();
  box.shape = CRANE_SHAPE_BOX;
  store(center, box.center);
  store(size, box.size);
  return box;
}

inline void expect_clean_flight(const FlightReport &report, double tracking_error, double sway) {
  EXPECT_LT(report.tracking_error, tracking_error);
  EXPECT_LT(report.residual_sway.value_or(INFINITY), sway);
  EXPECT_EQ(report.touch.contacts.size(), 0U);
}

class BothDrives : public testing::TestWithParam<Drive> {
 protected:
  [[nodiscard]] static RigOptions options(double rate = 240) { return {GetParam(), rate}; }
};

inline auto both_drives() { return testing::Values(Drive::kForce, Drive::kVelocity); }

inline void PrintTo(Drive drive, std::ostream *out) {
  *out << (drive == Drive::kForce ? "force" : "velocity");
}

}  // namespace crane::bullet
