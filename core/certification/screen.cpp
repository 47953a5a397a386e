#include "certification/screen.hpp"

#include <algorithm>
#include <cmath>

#include "machine/fixed_rope.hpp"
#include "world/distance_field.hpp"

namespace crane_core {
namespace {

// Passes of kLanes samples. Fewer let more hopeless edges through to the proof, and more slow down
// the good ones.
constexpr int kPasses = 2;

// Passes interleave, so that each is spread over the whole piece.
CRANE_INLINE Lanes sample_times(const Piece &piece, int pass, int passes) {
  Lanes times;
  CRANE_EACH_LANE {
    times[lane] = (kLaneNumber[lane] * passes + pass) * (piece.duration / (kLanes * passes - 1));
  }
  return times;
}

// Calls each(lane) for every lane, as vector code.
template <class Each>
void for_lanes(InstructionSet instructions, Each each) {
  run_vectorised(instructions, [&] { CRANE_EACH_LANE each(lane); });
}

bool any_positive(const Lanes &values) {
  return std::any_of(values.begin(), values.end(), [](double value) { return !(value <= 0); });
}

using Positions = std::array<Lanes, 3>;

bool any_inside(const Convex &solid, const Body &payload, const Positions &positions,
                double tolerance, InstructionSet instructions) {
  // Only a box along the axes can simply be grown by the payload's.
  const bool aligned = solid.core == Convex::Core::kBox && solid.axes == Mat3::Identity();
  const Vec3 half = aligned ? Vec3(solid.half_size + payload.inner) : solid.half_size;
  const double radius = solid.radius + payload.radius - tolerance;
  const double roundness = solid.core == Convex::Core::kCylinder ? 1 : 0;
  Lanes depth;
  for_lanes(instructions, [&](int lane) {
    std::array<double, 3> local{};
    CRANE_UNROLL
    for (int i = 0; i < 9; ++i) {
      local[i / 3] += solid.axes.data()[i] * (positions[i % 3][lane] - solid.center.data()[i % 3]);
    }
    const double across = std::sqrt(square(local[0]) + roundness * square(local[1]));
    const double x = across - half.data()[0];
    const double y = (1 - roundness) * std::abs(local[1]) - half.data()[1];
    const double z = std::abs(local[2]) - half.data()[2];
    const double outside = square(greater(x, 0)) + square(greater(y, 0)) + square(greater(z, 0));
    depth[lane] = radius - std::sqrt(outside) - lesser(greater(x, greater(y, z)), 0);
  });
  return any_positive(depth);
}

Vec3 position_in(const Positions &positions, int lane) {
  return {positions[0][lane], positions[1][lane], positions[2][lane]};
}

// Hulls, meshes and height fields have no test that is cheaper than their proof.
bool any_inside(const Obstacle &obstacle, const Body &payload, const Positions &positions,
                double tolerance, InstructionSet instructions) {
  const Convex &solid = obstacle.whole().solid;
  if (obstacle.assembly() == nullptr) {
    return (solid.core == Convex::Core::kBox || solid.core == Convex::Core::kCylinder) &&
           any_inside(solid, payload, positions, tolerance, instructions);
  }
  const DistanceField *distances = obstacle.assembly()->distances();
  if (distances == nullptr) return false;
  const Placement placement(solid);
  const double radius = payload.inner.minCoeff() + payload.radius + solid.radius - tolerance;
  for (int lane = 0; lane < kLanes; ++lane) {
    if (distances->at(placement.to_local(position_in(positions, lane))).most < radius) return true;
  }
  return false;
}

bool any_within(const Box &box, const Positions &positions) {
  for (int lane = 0; lane < kLanes; ++lane) {
    const Vec3 position = position_in(positions, lane);
    if (box.overlaps({position, position})) return true;
  }
  return false;
}

}  // namespace

bool samples_within_limits(const Machine &machine, const Piece &piece) {
  const SignalSet judged = signals_of_sketch(machine, piece);
  if (judged != ~SignalSet{0}) return samples_within(machine, piece, {}, judged);
  for (int pass = 0; pass < kPasses; ++pass) {
    if (any_positive(machine.worst_excess(piece, sample_times(piece, pass, kPasses)))) return false;
  }
  return true;
}

bool samples_within(const Machine &machine, const Piece &piece, const Signals<double> &leeway,
                    SignalSet signals) {
  const Signals<double> peaks = sampled_excess(machine, piece);
  for (int signal = 0; signal < machine.limits().count; ++signal) {
    if (contains(signals, signal) && !(peaks[signal] <= leeway[signal])) return false;
  }
  return true;
}

bool samples_clear(const ClearanceRule &rule, const Piece &piece) {
  const Machine &machine = rule.machine;
  for (int pass = 0; pass < kPasses; ++pass) {
    Positions positions;
    run_vectorised(machine.instructions(), [&] {
      const Lanes times = sample_times(piece, pass, kPasses);
      CRANE_EACH_LANE {
        CRANE_UNROLL
        for (int axis = 0; axis < 3; ++axis) {
          positions[axis][lane] = evaluate(piece.axes[axis], times[lane]);
        }
      }
    });
    Box centers;
    for (int lane = 0; lane < kLanes; ++lane) centers.include(position_in(positions, lane));
    const Box reach = rule.payload_reach(centers);
    // The samples of a long piece fill little of their box.
    const auto meets = [&](const Box &bounds) {
      return bounds.overlaps(reach) && any_within(rule.payload_reach(bounds), positions);
    };
    // An end may lie one slop inside an obstacle, so only deeper samples are rejected.
    const auto misses = [&](const Obstacle &obstacle) {
      return !any_inside(obstacle, machine.bodies()[kPayloadBody], positions, 2 * machine.slop(),
                         machine.instructions());
    };
    if (!rule.world.all_obstacles(meets, misses)) return false;
  }
  return true;
}

Signals<double> sampled_excess(const Machine &machine, const Piece &piece) {
  // Six samples for each collocation point. Fewer miss peaks, and more slow down each stage.
  constexpr int kDensePasses = 3;
  std::array<Lanes, kDensePasses> times;
  for (int pass = 0; pass < kDensePasses; ++pass) {
    times[pass] = sample_times(piece, pass, kDensePasses);
  }
  return machine.peak_excess(piece, times);
}

}  // namespace crane_core
