#include <cmath>
#include <memory>
#include <optional>

#include "crane_planner.hpp"
#include "files/sample_table.hpp"
#include "plots/outline.hpp"
#include "slewing_scenes.hpp"

namespace crane_demos {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;

std::string crane_refusal(const std::string &kind, const std::string &from, const std::string &to) {
  return refusal_of([&] { edited_crane(kind, from, to); });
}

TEST(CraneFields, NameAKeyThatTheTypeDoesNotHave) {
  EXPECT_EQ(
      crane_refusal("tower", R"("type": "tower",)", ""),
      R"(s.json:8: crane.slew does not apply to a crane of the "type" "gantry", the default)");
  EXPECT_THAT(crane_refusal("tower", R"("trolley": {)", R"("bridge": {)"),
              HasSubstr(R"(crane.bridge does not apply to a crane of the "type" "tower")"));
  EXPECT_THAT(crane_refusal("boom", R"("max_sway_deg")", R"("rail_height": 9, "max_sway_deg")"),
              HasSubstr("crane.rail_height does not apply"));
  EXPECT_THAT(crane_refusal("boom", R"("slew": {)", R"("slew": {"inertia": 1, )"),
              HasSubstr("crane.slew.inertia does not apply"));
  EXPECT_THAT(crane_refusal("boom", R"("on": "boom")", R"("on": "trolley")"),
              HasSubstr(R"(crane.parts[0].on must be one of base, slew, boom, not "trolley")"));
  EXPECT_THAT(crane_refusal("tower", R"("max_speed_deg")", R"("max_speed")"),
              HasSubstr(R"(the nearest known one is "max_speed_deg")"));
}

TEST(CraneFields, NameAMissingKey) {
  EXPECT_THAT(crane_refusal("tower", R"("rail_height": 12,)", ""),
              HasSubstr(R"(crane needs the key "rail_height")"));
  EXPECT_THAT(crane_refusal("boom", R"("range_deg": [20, 75],)", ""),
              HasSubstr(R"(crane.luff needs the key "range_deg")"));
  EXPECT_THAT(crane_refusal("boom", R"("on": "boom",)", ""),
              HasSubstr(R"(crane.parts[0] needs the key "on")"));
  EXPECT_THAT(crane_refusal("boom", R"("to": [20, 0, 0],)", ""),
              HasSubstr(R"(needs the key "to")"));
}

TEST(CraneFields, RefuseWhatTheLibraryWouldTakeForNoLimit) {
  EXPECT_THAT(crane_refusal("tower", "[-100, 200]", "[0, 0]"),
              HasSubstr("slew.range_deg must run"));
  EXPECT_THAT(crane_refusal("tower", "9000", "0"), HasSubstr("max_torque must be above 0"));
  EXPECT_THAT(crane_refusal("boom", R"(ation_deg": 1)", R"(ation_deg": 0)"),
              HasSubstr("luff.max_acceleration_deg must be from"));
  EXPECT_THAT(crane_refusal("tower", "[[4, 2000], [10, 1200], [16, 600]]", "[]"),
              HasSubstr("load_chart needs 1 or more rows"));
}

TEST(CraneFields, RefuseAPartThatIsNotOneConvexShape) {
  EXPECT_THAT(crane_refusal("tower", "\"hull\"", "\"mesh\""),
              HasSubstr("parts[4].type must be one of box, cylinder, sphere, capsule, hull"));
  EXPECT_THAT(crane_refusal("boom", "\"to\"", R"("height": 1, "to")"),
              HasSubstr("height cannot be given together with from and to"));
  EXPECT_THAT(crane_refusal("tower", "\"lamp\"", '"' + std::string(101, 'a') + '"'),
              HasSubstr("parts[3].name is longer than the limit"));
}

TEST(CraneFields, PutACapsulesCapsAtItsEnds) {
  for (const std::array<double, 3> to : {std::array{3.0, -4.0, 5.0}, {0, 0, -2}, {0, 0, 0}}) {
    const Scene scene = edited_crane("boom", "[20, 0, 0]",
                                     "[" + std::to_string(to[0]) + "," + std::to_string(to[1]) +
                                         "," + std::to_string(to[2]) + "]");
    const crane_obstacle &capsule = *scene.config.parts[0].shape;
    EXPECT_THAT(placed(capsule, {0, 0, capsule.height / 2}), Pointwise(DoubleNear(1e-12), to));
    EXPECT_THAT(placed(capsule, {0, 0, -capsule.height / 2}), testing::Each(DoubleNear(0, 1e-12)));
  }
}

TEST(CraneFields, OutliveTheSceneThatWasCopied) {
  auto original = std::make_unique<Scene>(crane_scene("tower"));
  Scene copy = *original;
  original.reset();
  const Scene moved = std::move(copy);
  EXPECT_STREQ(moved.config.parts[4].name, "cabin");
  EXPECT_EQ(moved.config.parts[4].shape->vertices[11], 1.5);
  EXPECT_EQ(moved.config.load_chart[5], 600);
}

// The load passes the axis at a distance of 8 m and a steady 0.5 m/s, so the rope hangs straight.
class SteadyPass : public testing::Test {
 protected:
  static constexpr double kDistance = 8;
  static constexpr double kSpeed = 0.5;
  static constexpr double kTime = 12;
  static constexpr double kRadius = 10;  // at that time

  void pass_with(const std::string &kind, std::optional<double> start_slew = {}) {
    const Scene scene = crane_scene(kind);
    auto piece = crane::make<crane_piece>();
    piece.duration = 20;
    piece.coefficients[0][0] = kDistance;
    piece.coefficients[1][1] = kSpeed;
    piece.coefficients[2][0] = 3;
    table_ =
        sample_table(scene.config, crane::Trajectory(scene.config, {piece}), {kTime}, start_slew);
  }
  void expect(const char *column, double value) const {
    EXPECT_NEAR(table_->column(column).at(0), value, 1e-9 * (1 + std::abs(value))) << column;
  }
  [[nodiscard]] std::string csv() const { return table_->to_csv(); }

  const double slew = std::atan(kSpeed * kTime / kDistance);
  const double slew_speed = kDistance * kSpeed / (kRadius * kRadius);
  const double outward = kSpeed * kSpeed * kTime / kRadius;
  const double slew_acceleration = -2 * slew_speed * outward / kRadius;

 private:
  std::optional<Table> table_;
};

TEST_F(SteadyPass, GivesATowersColumns) {
  pass_with("tower");
  EXPECT_THAT(csv(), testing::StartsWith("t,x,y,z,alpha,beta,tension,"
                                         "slew,slew_speed,slew_acceleration,slew_torque,"
                                         "trolley,trolley_speed,trolley_acceleration,trolley_force,"
                                         "hoist,hoist_speed,hoist_acceleration,hoist_force\n"));
  expect("slew", slew);
  expect("slew_speed", slew_speed);
  expect("slew_acceleration", slew_acceleration);
  expect("slew_torque", 80'000 * slew_acceleration);
  expect("trolley", kRadius);
  expect("trolley_speed", outward);
  expect("trolley_acceleration", kRadius * slew_speed * slew_speed);
  expect("trolley_force", 0);
  expect("hoist", 9);
  expect("hoist_force", 900 * 9.81);
}

TEST_F(SteadyPass, GivesABoomCranesColumnsInTheTurnThatThePlanBeganIn) {
  pass_with("boom", -720 * kOneDegree);
  EXPECT_THAT(csv(), testing::StartsWith(
                         "t,x,y,z,alpha,beta,tension,"
                         "slew,slew_speed,slew_acceleration,luff,luff_speed,luff_acceleration,"
                         "hoist,hoist_speed,hoist_acceleration,hoist_force\n"));
  const double rise = std::sqrt(20 * 20 - 9 * 9);
  expect("slew", slew - 720 * kOneDegree);
  expect("slew_acceleration", slew_acceleration);
  expect("luff", std::atan2(rise, 9));
  expect("luff_speed", -outward / rise);
  expect("hoist", 2 + rise - 3);
  expect("hoist_speed", -9 * outward / rise);
}

}  // namespace
}  // namespace crane_demos
