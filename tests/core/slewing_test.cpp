// The maps of tower and boom cranes, against mechanics, finite differences and dense samples.
#include <gtest/gtest.h>

#include <Eigen/Cholesky>

#include "certification/arc.hpp"
#include "certification/certify.hpp"
#include "machine/slew_track.hpp"
#include "machine/slewing/slewing_crane.hpp"
#include "slewing_specimens.hpp"

namespace crane_core {
namespace {

template <class Test>
void for_slewing_cranes(int trials, Test test) {
  Random random(3);
  for (int trial = 0; trial < trials; ++trial) {
    const CraneSpec crane = trial % 2 == 0 ? site_tower() : crawler_boom();
    SCOPED_TRACE(trial);
    test(*make_machine(trial % 4 < 2 ? crane : in_random_air(crane, random, 0.02)), random);
  }
}

// Slew, trolley or luff, hoist, tan beta and tan alpha.
using Joints = Eigen::Matrix<double, 5, 1>;

// The rope's top, then the load.
Eigen::Matrix<double, 6, 1> places_at(const CraneSpec &crane, const Joints &q) {
  const bool is_boom = crane.type == CraneType::kBoom;
  const double radius =
      is_boom ? crane.boom.foot_radius + crane.boom.length * std::cos(q[1]) : q[1];
  const Vec3 top(
      radius * std::cos(q[0]), radius * std::sin(q[0]),
      is_boom ? crane.boom.foot_height + crane.boom.length * std::sin(q[1]) : crane.rail_height);
  Eigen::Matrix<double, 6, 1> places;
  places << top, top + q[2] * Vec3(q[3], q[4], -1).normalized();
  return places;
}

// D'Alembert's principle, with the kinematics differentiated numerically. A tower is driven by its
// forces. A boom's slew and luff follow their accelerations, and its hoist its force.
Joints joint_accelerations(const CraneSpec &crane, const Joints &q, const Joints &rate,
                           const CraneSample &input) {
  constexpr double kStep = 1e-5;
  constexpr double kLongStep = 1e-2;
  Eigen::Matrix<double, 6, 5> jacobian;
  for (int i = 0; i < 5; ++i) {
    const Joints step = kStep * Joints::Unit(i);
    jacobian.col(i) = (places_at(crane, q + step) - places_at(crane, q - step)) / (2 * kStep);
  }
  const Eigen::Matrix<double, 6, 1> drift =
      (places_at(crane, q + kLongStep * rate) + places_at(crane, q - kLongStep * rate) -
       2 * places_at(crane, q)) /
      square(kLongStep);
  const auto top = jacobian.topRows<3>();
  const auto load = jacobian.bottomRows<3>();
  const double mass = crane.payload.mass;
  const double trolley = crane.drives[kTrolley].mass;
  Eigen::Matrix<double, 5, 5> inertia =
      mass * load.transpose() * load + trolley * top.transpose() * top;
  inertia(0, 0) += crane.drives[kSlew].mass;
  inertia(2, 2) += crane.drives[kHoist].mass;
  const Vec3 outside =
      crane.air.wind_force -
      mass * (crane.air.damping * load * rate + crane.gravity * Vec3::UnitZ() + drift.tail<3>());
  Joints force = load.transpose() * outside - trolley * top.transpose() * drift.head<3>();
  force.head<3>() += input.drive_force.cwiseProduct(Vec3(1, 1, -1));
  if (crane.type == CraneType::kTower) return inertia.llt().solve(force);
  Joints result;
  result.head<2>() = input.drive_acceleration.head<2>();
  result.tail<3>() = inertia.bottomRightCorner<3, 3>().llt().solve(
      force.tail<3>() - inertia.bottomLeftCorner<3, 2>() * result.head<2>());
  return result;
}

TEST(SlewingCrane, ItsInputsCarryAnIntegratedLoadAlongThePlan) {
  for_slewing_cranes(8, [](const Machine &machine, Random &random) {
    constexpr int kSteps = 200;
    const CraneSpec &crane = machine.data_sheet();
    const Piece piece = random_swing(machine, random);
    const CraneState first = machine.sample_at(piece.motion(0)).state;
    using State = Eigen::Matrix<double, 10, 1>;
    State state;
    state << first.drive_position, std::tan(first.sway[0]), std::tan(first.sway[1]),
        first.drive_speed, first.sway_rate[0] / square(std::cos(first.sway[0])),
        first.sway_rate[1] / square(std::cos(first.sway[1]));
    const auto rate_at = [&](const State &at, double time) {
      State rate;
      rate << at.tail<5>(), joint_accelerations(crane, at.head<5>(), at.tail<5>(),
                                                machine.sample_at(piece.motion(time)));
      return rate;
    };
    const double step = piece.duration / kSteps;
    for (int i = 0; i < kSteps; ++i) {
      const State a = rate_at(state, i * step);
      const State b = rate_at(state + step / 2 * a, (i + 0.5) * step);
      const State c = rate_at(state + step / 2 * b, (i + 0.5) * step);
      state += step / 6 * (a + 2 * b + 2 * c + rate_at(state + step * c, (i + 1) * step));
    }
    const auto places = places_at(crane, state.head<5>());
    EXPECT_LT((places.tail<3>() - piece.end().position()).norm(), 1e-4);
    EXPECT_LT((places.head<3>() - machine.sample_at(piece.motion(piece.duration)).rope_top).norm(),
              1e-4);
  });
}

TEST(SlewingCrane, ItsStatesGiveThePayloadsMotionBack) {
  for_slewing_cranes(16, [](const Machine &machine, Random &random) {
    const FlatState state = random_swing(machine, random).state(3);
    const CraneState crane = machine.sample_at(motion_of(state)).state;
    EXPECT_LT(
        machine.flat_state_of(crane, state.acceleration().z(), state.jerk().z()).difference(state),
        1e-11);
    EXPECT_LT(
        state_from_drive_space(machine, state_to_drive_space(machine, state)).difference(state),
        1e-11);
  });
}

TEST(SlewingCrane, DriveSpaceHasTheDerivativesOfItsCoordinates) {
  for_slewing_cranes(8, [](const Machine &machine, Random &random) {
    constexpr double kStep = 1e-4;
    const Piece piece = random_swing(machine, random);
    const auto at = [&](double time) { return machine.motion_to_drive_space(piece.motion(time)); };
    for (int i = 0; i < 12; ++i) {
      const double change = at(3 + kStep)[i % 3][i / 3] - at(3 - kStep)[i % 3][i / 3];
      EXPECT_NEAR(at(3)[i % 3][i / 3 + 1], change / (2 * kStep), 1e-8);
    }
    const Vec3 rest = piece.position(3);
    const Vec3 drives = machine.sample_at(motion_of(FlatState::at_rest(rest))).state.drive_position;
    EXPECT_LT((machine.to_drive_space(rest) - drives).head<2>().norm(), 1e-12);
  });
}

template <bool IsBoom>
int count_enclosed_signals(const SlewingMap<IsBoom> &map, const Piece &piece, double reach) {
  const double middle = piece.duration / 2;
  const Signals<TaylorModel> models = map.signals(piece.enclosure(middle, reach));
  int finite = 0;
  for (int signal = 0; signal < SlewingMap<IsBoom>::kSwing; ++signal) {
    const TaylorModel &model = models[signal];
    if (!(model.rest < kInfinity)) continue;
    ++finite;
    for (int i = -10; i <= 10; ++i) {
      const double u = i / 10.0;
      double value = map.signals(piece.motion(middle + u * reach))[signal];
      if (signal == kSlew) value = turn_nearest(value, model.value);
      EXPECT_LE(std::abs(value - model.value - u * (model.slope + u * model.bend)),
                model.rest + 1e-12 * (1 + std::abs(value)))
          << signal;
    }
  }
  return finite;
}

TEST(SlewingCrane, TaylorModelsHoldEverySignal) {
  int finite = 0;
  for_slewing_cranes(40, [&](const Machine &machine, Random &random) {
    const Piece piece = random_swing(machine, random);
    const Reach reach(machine.data_sheet());
    for (const double half : {3.0, 1.0, 0.1}) {
      finite += reach.is_boom() ? count_enclosed_signals<true>({reach}, piece, half)
                                : count_enclosed_signals<false>({reach}, piece, half);
    }
  });
  EXPECT_GT(finite, 2 * 40 * 13);
}

TEST(SlewingCrane, TheRopesTopKeepsWithinItsSlackOfItsCurve) {
  for_slewing_cranes(40, [](const Machine &machine, Random &random) {
    const Piece whole = random_swing(machine, random);
    Vec3 slack;
    for (const double length : {6.0, 2.0, 0.1}) {
      const Piece piece = whole.part(1, 1 + length);
      const Arc<kPieceSize> arc = arc_of(machine, piece);
      Points<kPieceSize> points;
      machine.enclose_anchors(arc.position, arc.pull, points.data(), &slack);
      for (int i = 0; i <= 20; ++i) {
        const double u = i / 20.0;
        Vec3 miss = machine.sample_at(piece.motion(u * length)).rope_top;
        for (int k = 0; k < kPieceSize; ++k)
          miss -= binomial(7, k) * std::pow(u, k) * std::pow(1 - u, 7 - k) * points[k];
        EXPECT_LE((miss.cwiseAbs() - slack).maxCoeff(), 1e-12);
      }
    }
    EXPECT_LT(slack.norm(), 0.01);
  });
}

TEST(SlewingCrane, ABoomsTipIsEnclosedInAWideSwingAtALowLuff) {
  const auto machine = make_machine(crawler_boom());
  const CraneState crane{{0, 25 * kDegree, 15}, Vec3::Zero(), {-18 * kDegree, 0}, {0.01, 0}};
  const Piece piece = Piece::coasting(machine->flat_state_of(crane, 0, 0), 0.01);
  const Arc<kPieceSize> arc = arc_of(*machine, piece);
  Points<kPieceSize> points;
  Vec3 slack;
  machine->enclose_anchors(arc.position, arc.pull, points.data(), &slack);
  EXPECT_LT(slack.norm(), 0.01);
  const Vec3 last = machine->sample_at(piece.motion(piece.duration)).rope_top;
  EXPECT_LE(((last - points.back()).cwiseAbs() - slack).maxCoeff(), 1e-12);
}

TEST(SlewingCrane, ALimitedSlewIsNotProvenAcrossItsGap) {
  CraneSpec crane = site_tower();
  crane.drives[kSlew].lowest = -std::numbers::pi;
  crane.drives[kSlew].highest = std::numbers::pi;
  const auto machine = make_machine(crane);
  // It crosses half a turn exactly where two of the proof's intervals meet.
  for (const double x : {20.0, -20.0}) {
    const Trajectory move(
        Piece::between(FlatState::at_rest({x, -1, 9}), FlatState::at_rest({x, 1, 9}), 60));
    EXPECT_EQ(certify(strict_problem(machine, world_of({}), 0, move), move).fault.has_value(),
              x < 0);
  }
}

TEST(SlewTrack, CountsEveryTurn) {
  const auto machine = make_machine(site_tower());
  FlatState state = FlatState::at_rest({1, 20, -10});
  state.orders[1].x() = -0.07;
  const Trajectory circles = from_drive_space(*machine, Trajectory(Piece::coasting(state, 400)));
  const SlewTrack track(*machine, circles, 2 * kTurn);
  for (int time = 0; time <= 400; ++time) {
    const double slew = machine->sample_at(circles.held_motion(time)).state.drive_position[kSlew];
    EXPECT_NEAR(track.unwrapped(time, slew), 1 + 2 * kTurn - 0.07 * time, 1e-6);
  }
}

TEST(LoadChart, GivesTheRadiiAroundAPlaceAtWhichALoadMayHang) {
  const LoadChart chart({{4, 6}, {8, 10}, {12, 2}, {16, 6}, {20, 5}});
  EXPECT_EQ(chart.rated_load(1), 6);
  EXPECT_EQ(chart.rated_load(10), 6);
  EXPECT_EQ(chart.rated_load(20.001), 0);
  const auto span = [&](double mass, double radius) {
    const LoadChart::Span found = chart.span_for(mass, {2, 30}, radius).value_or(LoadChart::Span{});
    return std::pair(found.low, found.high);
  };
  EXPECT_EQ(span(1, 5), std::pair(2.0, 20.0));
  EXPECT_EQ(span(4, 5), std::pair(2.0, 11.0));
  EXPECT_EQ(span(4, 13), std::pair(14.0, 20.0));
  EXPECT_EQ(span(8, 30), std::pair(6.0, 9.0));
  EXPECT_FALSE(chart.span_for(11, {2, 30}, 5));
}

}  // namespace
}  // namespace crane_core
