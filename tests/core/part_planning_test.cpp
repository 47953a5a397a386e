// Plans, stops and refusals of cranes with parts and turned loads.
#include <gtest/gtest.h>

#include "box_descriptions.hpp"
#include "part_specimens.hpp"
#include "planner/planner.hpp"

namespace crane_core {
namespace {

constexpr double kRoomForSteel = 0.5;  // m of clearance

struct Works {
  Works(const CraneSpec &crane, const std::vector<Shape> &shapes)
      : planner(make_machine(crane), {.rules = {kRoomForSteel}}) {
    for (const Shape &shape : shapes) add(shape);
  }

  void add(const Shape &shape) {
    planner.change_world(planner.world().newest_id() + 1, [&](World &world) {
      return world.find(world.add(std::array{shape}))->bounds;
    });
  }
  Plan run(Request request) {
    request.budget.iterations = 500;
    planner.begin(request);
    planner.step({});
    planner.finish();
    return planner.best_plan();
  }
  Plan move(const Vec3 &from, const Vec3 &to) {
    Request request;
    request.start = FlatState::at_rest(from);
    request.target = FlatState::at_rest(to);
    return run(request);
  }
  template <class GapOf>
  double least(const Plan &plan, GapOf gap) const {
    return least_along(*planner.machine(), plan.motion.pieces(), gap, 6);
  }

  Planner planner;
};

// Refinement should use the room that it has, and no more.
void expect_graze(double gap) {
  EXPECT_GT(gap, kRoomForSteel - 1e-6);
  EXPECT_LT(gap, kRoomForSteel + 0.25);
}

CraneSpec crane_with_cabin() {
  CraneSpec crane = yard_crane();
  crane.payload = {3e4, Vec3::Zero(), 1};
  return with_parts(crane,
                    {{"cabin", Member::kTrolley, capsule_between({3, 0, 20}, {3, 0, 22}, 1)}});
}

CraneSpec crane_with_boom() {
  return with_parts(crawler_boom(),
                    {{"boom", Member::kBoom, capsule_between({0, 0, 0}, {40, 0, 0}, 0.6)}});
}

TEST(PlansWithParts, TakeTheCabinRoundADuct) {
  const Convex duct = box_at({30, 5, 21}, {1, 7, 1});
  Works works(crane_with_cabin(), {{duct}});
  const Plan plan = works.move({5, 10, 3}, {55, 10, 3});
  ASSERT_TRUE(plan.exists());
  expect_graze(
      works.least(plan, [&](const Stance &at) { return distance_to_capsule(duct, at.part(0)); }));
}

TEST(PlansWithParts, LuffTheBoomOverARoofHoweverThatIsDescribed) {
  const Convex house = box_at({9, 0, 9}, {1, 2, 9});
  std::vector<double> costs;
  for (const Shape &shape : {Shape{house}, box_as(Kind::kMesh, house)}) {
    Works works(crane_with_boom(), {shape});
    const Plan plan = works.move({12, -17, 3}, {12, 17, 3});
    ASSERT_TRUE(plan.exists());
    expect_graze(works.least(
        plan, [&](const Stance &at) { return distance_to_capsule(house, at.part(0)); }));
    costs.push_back(plan.cost);
  }
  EXPECT_NEAR(costs[1], costs[0], 0.03 * costs[0]);
}

TEST(PlansWithParts, TurnABeamPastAPole) {
  CraneSpec crane = site_tower();
  crane.payload = {2500, {6, 0.3, 0.3}, 0, 1.2};
  const Convex pole = capsule_between({19, 0, 0}, {19, 0, 44}, 0.3);
  Works works(crane, {{pole}});
  const Plan plan = works.move({14, -14, 3}, {14, 14, 3});
  ASSERT_TRUE(plan.exists());
  expect_graze(
      works.least(plan, [&](const Stance &at) { return distance_to_capsule(at.payload(), pole); }));
}

TEST(PlansWithParts, KeepTheLoadOffTheCranesOwnHouse) {
  const Convex house = capsule_between({12, -3, 6}, {12, 3, 6}, 2);
  Works works(with_parts(crawler_boom(), {{"house", Member::kSlew, house}}), {});
  const Plan plan = works.move({15, 0, 1}, {15 * std::cos(1), 15 * std::sin(1), 12});
  ASSERT_TRUE(plan.exists());
  expect_graze(works.least(
      plan, [](const Stance &at) { return distance_to_capsule(at.payload(), at.part(0)); }));
}

TEST(PlansWithParts, EndsAreRefusedByName) {
  const auto refusal_of = [](Works &&works, const Vec3 &from, const Vec3 &to) {
    try {
      works.move(from, to);
    } catch (const Refusal &refusal) {
      return text_of(refusal.what(), " #", part_number(refusal.body(), refusal.obstacle()));
    }
    return std::string();
  };
  EXPECT_EQ(
      refusal_of({crane_with_cabin(), {{box_at({59.9, 10, 21}, Vec3::Constant(0.5))}}}, {5, 10, 3},
                 {55, 10, 3}),
      "the target is blocked: part \"cabin\" would come within the clearance of obstacle 1 #1");
  EXPECT_EQ(
      refusal_of({crane_with_boom(), {}}, {6, 0, 35}, {20, 0, 3}),
      "the start is blocked: the payload would come within the clearance of part \"boom\" #1");
}

TEST(PlansWithParts, APartEscapesOnlyIfAllowedAndCanLeaveAgain) {
  // The cabin runs along it, 0.3 m away.
  const Convex duct = box_at({30, 12.3, 21}, {25, 1, 1});
  Works works(crane_with_cabin(), {{duct}});
  Request stop;
  stop.start = FlatState::at_rest({20, 10, 3});
  stop.start->orders[1] = {1, 0.005, 0};
  stop.stop = true;
  EXPECT_THROW(works.run(stop), Refusal);
  stop.may_escape = true;
  const Plan stopped = works.run(stop);
  ASSERT_TRUE(stopped.exists());
  const auto gap = [&](const Stance &at) { return distance_to_capsule(duct, at.part(0)); };
  EXPECT_GT(works.least(stopped, gap), 0.15 - 1e-6);

  Request onward;
  onward.takeover_time = stopped.motion.duration();
  onward.target = FlatState::at_rest({70, 5, 3});
  onward.may_escape = true;
  const Plan left = works.run(onward);
  ASSERT_TRUE(left.exists());
  EXPECT_GT(works.least(left, gap), works.least(stopped, gap) - 1e-6);
}

TEST(PlansWithParts, AnEscapeOfTheLoadLeavesThePartsTheirClearance) {
  const auto machine = make_machine(crane_with_cabin());
  const auto world = world_of({box_at({20, 12.3, 3}, Vec3::Ones())});
  FlatState start = FlatState::at_rest({20, 10, 3});
  start.orders[1].y() = 0.1;
  const auto eases_steel = [&](EscapeReach reach) {
    const Escape escape = escape_from({*machine, *world, kRoomForSteel, {}}, start, reach);
    EXPECT_FALSE(escape.easings.empty());
    return std::ranges::any_of(escape.easings, [](const Easing &easing) {
      return easing.bodies > kPayloadAndRope || is_part(easing.obstacle);
    });
  };
  EXPECT_FALSE(eases_steel(EscapeReach::kNear));
  EXPECT_FALSE(eases_steel(EscapeReach::kObstacles));
  EXPECT_TRUE(eases_steel(EscapeReach::kAll));
}

TEST(PlansWithParts, ATurnedBeamIsCutOffOnlyByADoorThatIsTooNarrow) {
  CraneSpec crane = yard_crane();
  crane.payload = {3e4, {4, 0.5, 0.5}, 0, std::numbers::pi / 6};
  const double width = 2 * (4 * 0.5 + 0.5 * std::sqrt(0.75) + kRoomForSteel);
  for (const double spare : {0.4, -0.4}) {
    // Longer than the beam, which could otherwise slide through along itself.
    const double side = 10 + (width + spare) / 2;
    Works works(crane, {{box_at({40, 12 - side, 15}, {10, 10, 15})},
                        {box_at({40, 12 + side, 15}, {10, 10, 15})}});
    EXPECT_EQ(works.move({10, 4, 3}, {70, 4, 3}).exists(), spare > 0);
    if (spare > 0) continue;
    EXPECT_NE(works.planner.obstruction().kind, Obstruction::Kind::kUnknown);
  }
}

}  // namespace
}  // namespace crane_core
