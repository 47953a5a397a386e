// Flights of given trajectories, which need no search.
#include <cmath>

#include "flights.hpp"

namespace crane::bullet {
namespace {

class FlightTest : public BothDrives {
 protected:
  [[nodiscard]] std::shared_ptr<const Motion> example_from(std::size_t piece) const {
    const auto first = pieces.begin() + static_cast<std::ptrdiff_t>(piece);
    return motion_of(scene.config, {first, pieces.end()});
  }

  crane_demos::Scene scene = scene_named("lab-1");
  Site site{scene.obstacles};
  std::vector<crane_piece> pieces = example_pieces();
};
INSTANTIATE_TEST_SUITE_P(Drives, FlightTest, both_drives());

TEST_P(FlightTest, FollowsTheExamplePlan) {
  const auto motion = example_from(0);
  const FlightReport report = fly(scene.config, options(), site.world(), motion);
  expect_clean_flight(report, 1e-3, 0.02 * kDegree);
  EXPECT_NEAR(report.frames.back().time, motion->duration() + 5, 1.0 / 240);
  EXPECT_LT(report.frames.back().payload.distance(to_vector(scene.target.position)), 1e-3);
  // The optimum skims the boxes at the clearance.
  EXPECT_NEAR(report.touch.least_gap, scene.config.clearance, 1e-3);
}

TEST_P(FlightTest, TheErrorFallsWithTheStep) {
  const auto error_at = [&](double rate) {
    return fly(scene.config, options(rate), site.world(), example_from(0)).tracking_error;
  };
  EXPECT_LT(error_at(480), error_at(120) / 3);
}

TEST_P(FlightTest, StartsFromAMovingSwingingState) {
  const auto motion = example_from(7);
  ASSERT_GT(std::abs(motion->sample(0).beta), 0.5 * kDegree);
  expect_clean_flight(fly(scene.config, options(), site.world(), motion), 1e-3, 0.02 * kDegree);
}

TEST_P(FlightTest, AChangeOfMotionBetweenStepsLeavesNoTrace) {
  const FlightReport whole = fly(scene.config, options(), site.world(), example_from(0));
  Flight flight(scene.config, options(), site.world(), example_from(0));
  const double joint = example_from(0)->duration() - example_from(7)->duration();
  flight.fly_until(joint);
  flight.follow(example_from(7), joint);
  EXPECT_THROW(flight.follow(example_from(7), joint / 2), std::invalid_argument);
  const FlightReport chained = std::move(flight).finish();
  EXPECT_LT(chained.frames.back().payload.distance(whole.frames.back().payload), 1e-7);
}

TEST_P(FlightTest, OnlyForceDriveMindsAWrongPayloadMass) {
  crane_config heavier = scene.config;
  heavier.payload_mass *= 1.01;
  const FlightReport report = fly(heavier, options(), site.world(), example_from(0));
  if (GetParam() == Drive::kForce) {
    // The surplus weight pulls payload and drum down from the first moment.
    const double surplus = heavier.payload_mass - scene.config.payload_mass;
    const double sinking = surplus * heavier.gravity / (heavier.payload_mass + heavier.hoist_mass);
    EXPECT_NEAR(report.tracking_error, sinking * std::pow(report.frames.back().time, 2) / 2, 0.01);
  } else {
    expect_clean_flight(report, 1e-3, 0.02 * kDegree);
  }
}

TEST_P(FlightTest, APushThatNobodyAnswersLeavesSway) {
  Flight flight(scene.config, options(), site.world(), example_from(0));
  flight.fly_until(6.5);
  flight.push({0.05, 0, 0});
  EXPECT_GT(std::move(flight).finish().residual_sway.value_or(0), 0.5 * kDegree);
}

TEST_P(FlightTest, AMotionThatEndsMovingIsFlownOnlyToItsEnd) {
  pieces.resize(20);
  const FlightReport report = fly(scene.config, options(), site.world(), example_from(0));
  EXPECT_FALSE(report.residual_sway.has_value());
  EXPECT_LE(report.frames.back().time, report.duration);
  EXPECT_LT(report.tracking_error, 1e-3);
}

}  // namespace
}  // namespace crane::bullet
