// Cranes, solids and motions for the core's tests and benchmarks.
#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "machine/capacity.hpp"
#include "machine/gantry/gantry.hpp"
#include "maths/random.hpp"
#include "problem/problem.hpp"
#include "trajectory/trajectory.hpp"
#include "world/convex.hpp"
#include "world/world.hpp"

namespace crane_core {

inline constexpr double kSnapWeight = 0.1;
inline constexpr double kLabClearance = 0.02;

// A 2 kg ball on a laboratory crane.
inline CraneSpec lab_crane() {
  return {1.5,
          9.81,
          0.035,
          {2, Vec3::Zero(), 0.05},
          {Drive{9, 0, 3, 0.5, 1, -20, 20}, Drive{4, 0, 1.2, 0.4, 1, -10, 10},
           Drive{1, 0.3, 1.45, 0.3, 1, 0, 40}}};
}

// A 30 t container on a yard crane.
inline CraneSpec yard_crane() {
  return {24,
          9.81,
          0.05,
          {3e4, Vec3(6, 1.2, 1.3), 0},
          {Drive{1.4e5, 0, 200, 2, 0.4, -9e4, 9e4}, Drive{2e4, 0, 25, 1.2, 0.5, -3e4, 3e4},
           Drive{1e4, 4, 22.5, 0.6, 0.5, 0, 3.6e5}}};
}

// The lab crane's masses, with limits that no test motion comes near.
inline CraneSpec unlimited_crane() {
  CraneSpec crane = lab_crane();
  crane.rail_height = 3;
  crane.max_slope = 100;
  for (Drive &drive : crane.drives) drive = {drive.mass, -50, 50, 1e3, 1e4, -1e6, 1e6};
  crane.drives[kHoist].lowest = 1e-3;
  return crane;
}

inline Convex box_at(const Vec3 &center, const Vec3 &half_size, double radius = 0) {
  Convex box;
  box.center = center;
  box.half_size = half_size;
  box.radius = radius;
  return box;
}

inline std::shared_ptr<World> world_of_shapes(const std::vector<Shape> &shapes) {
  auto world = std::make_shared<World>();
  world->add(shapes);
  world->index();
  return world;
}

inline std::shared_ptr<World> world_of(const std::vector<Convex> &solids) {
  std::vector<Shape> shapes;
  shapes.reserve(solids.size());
  for (const Convex &solid : solids) shapes.push_back({solid});
  return world_of_shapes(shapes);
}

inline std::shared_ptr<const Machine> gantry(const CraneSpec &crane,
                                             InstructionSet instructions = best_instruction_set()) {
  return std::make_shared<Gantry>(crane, instructions);
}

// Between the trajectory's own ends, and without exemptions.
inline Problem strict_problem(const std::shared_ptr<const Machine> &machine,
                              const std::shared_ptr<const World> &world, double clearance,
                              const Trajectory &trajectory) {
  return {machine,
          world,
          {clearance, kSnapWeight},
          {trajectory.pieces().front().start(), trajectory.pieces().back().end()},
          {}};
}

// For questions about pieces and lines, which do not depend on the ends.
inline Problem open_problem(const CraneSpec &crane, const std::vector<Convex> &solids = {},
                            double clearance = kLabClearance) {
  return {gantry(crane), world_of(solids), {clearance, kSnapWeight}, {}, {}};
}

// Two walls that the lab crane must weave between or lift over, from lab_start() to lab_target().
inline std::shared_ptr<World> lab_world() {
  return world_of({box_at({1, 0.3, 0.4}, {0.1, 0.4, 0.4}), box_at({2, 0.9, 0.4}, {0.1, 0.4, 0.4})});
}
inline FlatState lab_start() { return FlatState::at_rest({0.3, 0.3, 0.3}); }
inline FlatState lab_target() { return FlatState::at_rest({2.7, 0.9, 0.3}); }

inline Problem lab_problem(InstructionSet instructions = best_instruction_set()) {
  return {gantry(lab_crane(), instructions),
          lab_world(),
          {kLabClearance, kSnapWeight},
          {lab_start(), lab_target()}};
}

inline Vec3 random_direction(Random &random) { return random.within(Vec3::Ones()).normalized(); }

// A box, cylinder or sphere, upright or tilted, sharp or rounded.
inline Convex random_solid(Random &random, const Vec3 &center, double size) {
  Convex solid = box_at(center, size * random.inside({Vec3::Constant(0.02), Vec3::Ones()}));
  const size_t kind = random.below(3);
  if (kind == 1) {
    solid.core = Convex::Core::kCylinder;
    solid.half_size.y() = solid.half_size.x();
  }
  if (kind == 2) solid.half_size.setZero();
  if (kind == 2 || random.chance(0.3)) solid.radius = size * random.between(0.02, 0.5);
  if (random.chance(0.7)) {
    const Vec3 x = random_direction(random);
    const Vec3 y = cross(x, random_direction(random)).normalized();
    solid.axes.col(0) = x;
    solid.axes.col(1) = y;
    solid.axes.col(2) = cross(x, y);
  }
  return solid;
}

// Velocity, acceleration and jerk are each at most `vigour` along every axis.
inline FlatState random_state(Random &random, const Box &positions, double vigour) {
  FlatState state = FlatState::at_rest(random.inside(positions));
  for (int order = 1; order < 4; ++order) {
    state.orders[order] = random.within(Vec3::Constant(vigour));
  }
  return state;
}

inline Box unit_box() { return {Vec3::Zero(), Vec3::Ones()}; }

// With damping, wind or both. The wind leans the rope by up to about that slope.
inline CraneSpec in_random_air(CraneSpec crane, Random &random, double slope) {
  const uint64_t kind = random.below(3);
  const double most = slope * crane.payload.mass * crane.gravity;
  if (kind != 0) crane.air.damping = random.between(0, 1);
  if (kind != 1) crane.air.wind_force = random.within(Vec3::Constant(most));
  return crane;
}

// Swings the rope by up to about 10 degrees.
inline Piece random_piece(Random &random) {
  const FlatState from = random_state(random, unit_box(), 0.3);
  const FlatState to = random_state(random, unit_box(), 0.3);
  return Piece::between(from, to, random.between(2, 4));
}

// Anywhere in the workspace, at up to `share` of top speed and with the rope plumb.
inline FlatState random_cruise(Random &random, const CraneSpec &crane, double share) {
  const Box workspace = workspace_of(crane);
  FlatState state = FlatState::at_rest(random.inside(workspace.grown(-0.1 * workspace.size())));
  state.orders[1] = random.within(share * top_speed_of(crane));
  return state;
}

}  // namespace crane_core
