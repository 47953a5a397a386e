#include <cmath>

#include "flights.hpp"

namespace crane::bullet {
namespace {

// The payload is a sphere of radius 0.04 unless a test says otherwise.
class Contacts : public BothDrives {
 protected:
  FlightReport fly_straight(const btVector3 &from, const btVector3 &to) {
    return fly(config, options(), site.world(), motion_of(config, {straight_piece(from, to, 12)}));
  }

  void add_floor() { site.add(box_at({1, 0.5, 0.05}, {4, 4, 0.1})); }

  crane_config config = scene_named("lab-open").config;
  Site site;
};
INSTANTIATE_TEST_SUITE_P(Drives, Contacts, both_drives());

TEST_P(Contacts, APlanThroughAnObstacleReportsIt) {
  site.add(box_at({1, 1.2, 0.2}, {0.2, 0.2, 0.4}));
  const btCollisionObject &low_wall = site.add(box_at({1.14, 0.5, 0.24}, {0.2, 0.4, 0.48}));
  const FlightReport report = fly_straight({0.5, 0.5, 0.5}, {1.55, 0.5, 0.5});

  ASSERT_EQ(report.touch.contacts.size(), 1U);
  const Contact &contact = report.touch.contacts[0];
  EXPECT_EQ(contact.body, Body::kPayload);
  EXPECT_EQ(contact.obstacle, &low_wall);
  EXPECT_NEAR(contact.depth, 0.02, 1e-4);
  EXPECT_DOUBLE_EQ(report.touch.least_gap, -contact.depth);
  const FlightFrame &frame = report.frames.at(std::lround(contact.time * 240));
  EXPECT_NEAR(frame.payload.x(), 1.04 - std::sqrt(0.04 * 0.04 - 0.02 * 0.02), 1e-3);
}

TEST_P(Contacts, ABeamAboveThePayloadCatchesTheRope) {
  site.add(box_at({1, 0.5, 0.8}, {0.02, 1, 0.05}));
  const FlightReport report = fly_straight({0.5, 0.5, 0.3}, {1.5, 0.5, 0.3});
  ASSERT_EQ(report.touch.contacts.size(), 1U);
  EXPECT_EQ(report.touch.contacts[0].body, Body::kRope);
  EXPECT_NEAR(report.touch.contacts[0].depth, 0.01, 1e-3);
}

TEST_P(Contacts, ABoxPayloadIsLevelAndGrownByItsRadius) {
  site.add(box_at({1, 0.83, 0.21}, {0.2, 0.2, 0.4}));
  store({0.3, 0.4, 0.1}, config.payload_size);
  for (const double radius : {0.0, 0.02}) {
    config.payload_radius = radius;
    // Edge passes edge, 0.03 aside and 0.04 above.
    const FlightReport report = fly_straight({0.5, 0.5, 0.5}, {1.5, 0.5, 0.5});
    EXPECT_NEAR(report.touch.least_gap, 0.05 - radius, 1e-4);
  }
}

TEST_P(Contacts, LiftingOffAndSettingDownAreNoContacts) {
  add_floor();
  const btVector3 resting(1, 0.5, 0.14);
  const btVector3 lifted(1, 0.5, 0.6);
  for (const double size : {0.0, 0.08}) {
    store({size, size, size}, config.payload_size);
    config.payload_radius = 0.04 - size / 2;
    for (const FlightReport &report :
         {fly_straight(resting, lifted), fly_straight(lifted, resting)}) {
      EXPECT_EQ(report.touch.contacts.size(), 0U);
      EXPECT_LT(report.touch.support_depth, 1e-4);
    }
  }
}

TEST_P(Contacts, SinkingIntoASupportIsAContactOnlyBeyondTheTolerance) {
  add_floor();
  const FlightReport slightly = fly_straight({1, 0.5, 0.6}, {1, 0.5, 0.1395});
  EXPECT_EQ(slightly.touch.contacts.size(), 0U);
  EXPECT_NEAR(slightly.touch.support_depth, 0.0005, 1e-5);

  const FlightReport deeply = fly_straight({1, 0.5, 0.6}, {1, 0.5, 0.135});
  ASSERT_EQ(deeply.touch.contacts.size(), 1U);
  EXPECT_NEAR(deeply.touch.contacts[0].depth, 0.005, 1e-5);
}

TEST_P(Contacts, GrazingWhatIsNoSupportIsAContactHoweverSlight) {
  site.add(box_at({1, 0.5, 0.23}, {0.2, 0.4, 0.4604}));
  EXPECT_EQ(fly_straight({0.5, 0.5, 0.5}, {1.5, 0.5, 0.5}).touch.contacts.size(), 1U);
}

}  // namespace
}  // namespace crane::bullet
