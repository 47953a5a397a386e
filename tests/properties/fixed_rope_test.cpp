// Plans for a fixed rope, flown by a pendulum on a rigid rod that this test integrates itself.
#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

#include "crane_planner.hpp"
#include "dense_check.hpp"

namespace crane_properties {
namespace {

constexpr double kRod = 1;  // m
constexpr Point kFrom = {-3.8, 3.5, 1};
constexpr Point kTo = {3.8, -3.5, 1};

// Its drives can lean the rope by 14 degrees along each axis.
crane_config agile_crane() {
  auto crane = crane::make<crane_config>();
  crane.rail_height = 2;
  crane.max_sway = 25 * std::numbers::pi / 180;
  crane.payload_mass = crane.bridge_mass = crane.trolley_mass = 0.1;
  crane.hoist_mass = 1;
  crane.bridge_range[0] = crane.trolley_range[0] = -4.5;
  crane.bridge_range[1] = crane.trolley_range[1] = 4.5;
  crane.hoist_range[0] = crane.hoist_range[1] = kRod;
  crane.bridge_max_speed = crane.trolley_max_speed = 2;
  crane.bridge_max_force = crane.trolley_max_force = 0.5;
  crane.hoist_max_speed = 0.05;
  crane.hoist_max_acceleration = 0.2;
  crane.snap_weight = 1e-4;
  return crane;
}

// Bridge and trolley are masses that forces push, and the load hangs from them on a rod.
class RodCrane {
 public:
  RodCrane(const crane_config &crane, const Point &load) : crane_(crane) {
    state_[kLoad] = load;
    state_[kPivot] = rope_top(crane, at_rest(load));
  }

  [[nodiscard]] const Point &load() const { return state_[kLoad]; }

  // The midpoint rule, in steps so short that the rod keeps its length.
  void push(const double *force, double seconds) {
    constexpr int kSteps = 10;
    for (int step = 0; step < kSteps; ++step) {
      const State middle = stepped(state_, force, seconds / kSteps / 2);
      state_ = stepped(middle, force, seconds / kSteps);
    }
  }

 private:
  enum { kLoad, kPivot, kLoadVelocity, kPivotVelocity };
  using State = std::array<Point, 4>;

  // The tension is that at which the rod's length has no second derivative.
  [[nodiscard]] State stepped(const State &at, const double *force, double seconds) const {
    const Point lightness = {1 / crane_.bridge_mass, 1 / crane_.trolley_mass, 0};
    const Point outer = pull_of(crane_, {at[kLoad], at[kLoadVelocity]});
    Point rod;
    Point turn;
    double parting = 0;
    double yielding = 0;
    for (int axis = 0; axis < 3; ++axis) {
      rod[axis] = at[kPivot][axis] - at[kLoad][axis];
      turn[axis] = at[kPivotVelocity][axis] - at[kLoadVelocity][axis];
      parting += rod[axis] * (force[axis] * lightness[axis] + outer[axis]);
      yielding += rod[axis] * rod[axis] * (lightness[axis] + 1 / crane_.payload_mass);
    }
    const double tension_per_metre = (parting + dot(turn, turn)) / yielding;
    State next = state_;
    for (int axis = 0; axis < 3; ++axis) {
      const double pull = tension_per_metre * rod[axis];
      next[kLoad][axis] += seconds * at[kLoadVelocity][axis];
      next[kPivot][axis] += seconds * at[kPivotVelocity][axis];
      next[kLoadVelocity][axis] += seconds * (pull / crane_.payload_mass - outer[axis]);
      next[kPivotVelocity][axis] += seconds * (force[axis] - pull) * lightness[axis];
    }
    return next;
  }

  crane_config crane_;
  State state_{};
};

// The farthest that the rod's load gets from the plan, under its rails' forces, until a second
// after its end.
double error_on_rod(const crane_config &crane, const crane::Trajectory &plan) {
  constexpr double kStep = 2e-3;
  const Pieces pieces = plan.pieces();
  RodCrane rod(crane, motion_at(pieces, 0)[0]);
  double worst = 0;
  for (int step = 0; step * kStep < plan.duration() + 1; ++step) {
    rod.push(plan.mean_command(step * kStep, (step + 1) * kStep).force, kStep);
    worst = std::max(worst, distance(rod.load(), motion_at(pieces, (step + 1) * kStep)[0]));
  }
  return worst;
}

// Plans a move, which must pass the dense check.
crane::Trajectory move_of(const crane_config &crane, const Point &from, const Point &to,
                          uint32_t flags = 0, const crane_rules *rules = nullptr) {
  const crane_state start = state_of(at_rest(from));
  const crane_state target = state_of(at_rest(to));
  auto request = crane::make<crane_request>();
  request.flags = flags;
  request.start = &start;
  request.target = &target;
  request.rules = rules;
  request.iteration_limit = 200;
  crane::Planner planner(crane);
  planner.plan(request);
  EXPECT_EQ(fault_of(crane, {}, {at_rest(from), at_rest(to)}, planner.trajectory().pieces()), "");
  return planner.trajectory();
}

// The bridge alone, as one mass with the load, at all of its force and then all of its speed.
constexpr double kLeastTime = 7.6 / 2 + 2 / 2.5;

TEST(FixedRope, RigidRodFliesThePlan) {
  const crane_config crane = agile_crane();
  for (const uint32_t flags : {uint32_t{0}, uint32_t{CRANE_REQUEST_FIRST_PLAN}}) {
    const crane::Trajectory plan = move_of(crane, kFrom, kTo, flags);
    EXPECT_LT(plan.duration(), (flags == 0 ? 1.15 : 2) * kLeastTime);
    EXPECT_LT(error_on_rod(crane, plan), 1e-3 * kRod);
  }
}

TEST(FixedRope, RigidRodFliesThePlanInDampingAndWind) {
  crane_config crane = agile_crane();
  crane.payload_damping = 0.2;
  crane.wind_force[0] = 0.1;
  crane.wind_force[1] = -0.05;
  const Point pull = pull_of(crane);
  const auto blown = [&](Point place) {
    for (int axis = 0; axis < 3; ++axis) place[axis] -= kRod * pull[axis] / distance(pull, {});
    place[2] += kRod;
    return place;
  };
  const crane::Trajectory plan = move_of(crane, blown(kFrom), blown(kTo));
  EXPECT_LT(plan.duration(), 1.25 * kLeastTime);
  EXPECT_LT(error_on_rod(crane, plan), 1e-3 * kRod);
}

TEST(FixedRope, RigidRodFliesAtSixtyDegrees) {
  crane_config crane = agile_crane();
  crane.max_sway = std::numbers::pi / 3;
  crane.trolley_range[0] = crane.trolley_range[1] = 0;
  crane.bridge_range[0] = -12;
  crane.bridge_range[1] = 12;
  crane.bridge_max_speed = 15;
  crane.bridge_max_force = 6;
  crane.hoist_max_acceleration = 2;
  crane.snap_weight = 1e-7;
  const crane::Trajectory plan = move_of(crane, {-10, 0, 1}, {10, 0, 1});
  double sway = 0;
  for (int i = 0; i < 200; ++i) sway = std::max(sway, plan.sample(i * plan.duration() / 200).beta);
  EXPECT_GT(sway, 0.95 * crane.max_sway);
  EXPECT_LT(error_on_rod(crane, plan), 2e-3 * kRod);
}

TEST(FixedRope, NarrowRangeIsKeptExactlyAndIsAsQuick) {
  crane_config crane = agile_crane();
  const double fixed = move_of(crane, kFrom, kTo).duration();
  for (const double width : {1e-6, 1e-4, 1e-3}) {
    crane.hoist_range[0] = kRod - width;
    const crane::Trajectory plan = move_of(crane, kFrom, kTo);
    EXPECT_NEAR(plan.duration(), fixed, 0.03 * fixed) << width;
    double excess = -width;
    for (int i = 0; i <= 2000; ++i) {
      const Motion motion = motion_at(plan.pieces(), i * plan.duration() / 2000);
      const double length = distance(motion[0], rope_top(crane, motion));
      excess = std::max({excess, length - kRod, kRod - width - length});
    }
    EXPECT_LT(excess, 2e-9) << width;
  }
}

TEST(FixedRope, CheckRefusesALevelLoadThatLeansTheRope) {
  const crane_config crane = agile_crane();
  crane::Planner planner(crane);
  // One piece peaks at an acceleration of 7.513 way / time^2.
  const auto verdict_at = [&](double stretch) {
    const double time = std::sqrt(7.513 * 2 / (crane.gravity * std::sqrt(2 * stretch)));
    const Pieces level = {piece_joining(at_rest({0, 0, 1}), at_rest({2, 0, 1}), time)};
    return planner.check(crane::Trajectory(crane, level)).verdict;
  };
  EXPECT_EQ(verdict_at(0.98e-4), CRANE_VERDICT_CLEAR);
  EXPECT_EQ(verdict_at(1.01e-4), CRANE_VERDICT_LIMIT);
}

TEST(FixedRope, PassesAPointWithoutSinkingOrStopping) {
  constexpr std::array<double, 4> kPoint = {0, -2, 1, 0};
  auto rules = crane::make<crane_rules>();
  rules.travel_height = 1;
  rules.via = kPoint.data();
  rules.via_count = 1;
  const crane::Trajectory plan = move_of(agile_crane(), kFrom, kTo, 0, &rules);
  const Pieces pieces = plan.pieces();
  double lowest = INFINITY;
  double nearest = INFINITY;
  for (int i = 0; i <= 20000; ++i) {
    const Point position = motion_at(pieces, i * plan.duration() / 20000)[0];
    lowest = std::min(lowest, position[2]);
    nearest = std::min(nearest, distance(position, {kPoint[0], kPoint[1], kPoint[2]}));
  }
  EXPECT_GT(lowest, 1 - 1e-6);
  EXPECT_LT(nearest, 1e-3);
  // The first plan rests at the point.
  EXPECT_LT(plan.duration(),
            0.85 * move_of(agile_crane(), kFrom, kTo, CRANE_REQUEST_FIRST_PLAN, &rules).duration());
}

TEST(FixedRope, IsJoggedWithAStillHoist) {
  const crane_config crane = agile_crane();
  crane::Planner planner(crane);
  auto config = crane::make<crane_driver_config>();
  std::ranges::copy(kFrom, config.position);
  config.iteration_limit = 20;
  crane::Driver driver(planner, config);
  constexpr double kFrame = 0.01;
  constexpr Point kStick = {1.5, -1, 0.5};
  RodCrane rod(crane, kFrom);
  crane_output output{};
  for (int frame = 0; frame < 600; ++frame) {
    driver.jog(frame < 300 ? kStick.data() : Point{}.data());
    output = driver.update(kFrame);
    rod.push(output.drive_force, kFrame);
    ASSERT_EQ(output.drive_position[CRANE_HOIST], kRod);
    ASSERT_NEAR(output.drive_speed[CRANE_HOIST], 0, 1e-9);
    if (frame < 150 || frame >= 300) continue;
    ASSERT_NEAR(output.velocity[0], kStick[0], 0.03);
    ASSERT_NEAR(output.velocity[1], kStick[1], 0.03);
  }
  EXPECT_NEAR(output.velocity[0], 0, 1e-9);
  EXPECT_LT(distance(rod.load(), {output.position[0], output.position[1], output.position[2]}),
            0.01 * kRod);
}

}  // namespace
}  // namespace crane_properties
