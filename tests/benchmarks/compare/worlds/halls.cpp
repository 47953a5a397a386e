#include "worlds/halls.hpp"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "crane_planner.hpp"

namespace crane_compare {
namespace {

using crane_demos::Scene;
using Eigen::Vector3d;
using Field = Eigen::Map<Vector3d>;

constexpr double kLength = 64;
constexpr double kWidth = 32;
constexpr double kRail = 10;
constexpr double kDoorway = 2.4;

crane_config hall_crane() {
  auto c = crane::make<crane_config>();
  c.rail_height = kRail, c.max_sway = 0.05, c.clearance = 0.1;
  c.payload_mass = 2000;
  Field(c.payload_size) << 1.2, 1.2, 1;
  c.bridge_mass = 9000, c.bridge_range[1] = kLength;
  c.bridge_max_speed = 1.5, c.bridge_max_acceleration = 0.5;
  c.trolley_mass = 1500, c.trolley_range[1] = kWidth;
  c.trolley_max_speed = 1, c.trolley_max_acceleration = 0.5;
  c.hoist_mass = 800, c.hoist_range[0] = 2.5, c.hoist_range[1] = 9.2;
  c.hoist_max_speed = 0.4, c.hoist_max_acceleration = 0.4;
  return c;
}

// `unit` runs from -0.5 to 0.5 across the box.
Vector3d point_of(const crane_obstacle &box, const Vector3d &unit) {
  return Vector3d(box.center) +
         Eigen::Quaterniond(box.rotation) * unit.cwiseProduct(Vector3d(box.size));
}

void replace_obstacles(Scene &scene, crane_obstacle obstacle, crane::ObstacleArrays arrays) {
  scene.arrays.push_back(std::make_shared<crane::ObstacleArrays>(std::move(arrays)));
  scene.arrays.back()->attach_to(obstacle);
  scene.obstacles = {obstacle};
}

void add_dented_face(crane::ObstacleArrays &mesh, const crane_obstacle &box, int face,
                     uint32_t cuts) {
  constexpr double kDent = 0.02;
  const int axis = face % 3;
  for (uint32_t row = 0; row <= cuts; ++row) {
    for (uint32_t column = 0; column <= cuts; ++column) {
      const double u = static_cast<double>(column) / cuts;
      const double v = static_cast<double>(row) / cuts;
      const double dent = kDent * std::sin(std::numbers::pi * u) * std::sin(std::numbers::pi * v);
      Vector3d unit;
      unit[axis] = (face < 3 ? -1 : 1) * (0.5 - dent / box.size[axis]);
      unit[(axis + 1) % 3] = u - 0.5;
      unit[(axis + 2) % 3] = v - 0.5;
      const Vector3d point = point_of(box, unit);
      const uint32_t i = mesh.add_vertex({point.x(), point.y(), point.z()});
      if (row == cuts || column == cuts) continue;
      mesh.triangles.insert(mesh.triangles.end(),
                            {i, i + 1, i + cuts + 2, i, i + cuts + 2, i + cuts + 1});
    }
  }
}

}  // namespace

Scene cluttered_hall(int obstacles, Dice &dice) {
  Scene scene;
  scene.config = hall_crane();
  scene.start = scene.target = crane::make<crane_state>();
  Field(scene.start.position) << 2, 2, 1;
  Field(scene.target.position) << kLength - 2, kWidth - 2, 1;

  std::vector<Eigen::Vector2d> kept_free{{2, 2}, {kLength - 2, kWidth - 2}};
  for (const double x : {kLength / 4, kLength / 2, kLength * 3 / 4}) {
    double from = -2;
    for (const double door :
         {dice.between(2, 14), dice.between(18, 30), kWidth + 2 + kDoorway / 2}) {
      const double to = door - kDoorway / 2;
      scene.obstacles.push_back(standing_box(x, (from + to) / 2, {0.3, to - from, kRail}));
      kept_free.emplace_back(x, door);
      from = to + kDoorway;
    }
  }
  while (std::ssize(scene.obstacles) < obstacles) {
    const Eigen::Vector2d place{dice.between(0, kLength), dice.between(0, kWidth)};
    const Vector3d size{dice.between(0.5, 2.5), dice.between(0.5, 2.5), dice.between(1, 9)};
    const auto is_near = [&](const Eigen::Vector2d &free) { return (free - place).norm() < 3; };
    if (std::ranges::any_of(kept_free, is_near)) continue;
    scene.obstacles.push_back(
        standing_box(place.x(), place.y(), size, dice.between(0, std::numbers::pi)));
  }
  return scene;
}

Scene as_bricks(Scene scene, int count) {
  const int each = count / static_cast<int>(scene.obstacles.size());
  std::vector<crane_obstacle> bricks;
  for (crane_obstacle brick : scene.obstacles) {
    const crane_obstacle box = brick;
    Eigen::Array3i cuts(1, 1, 1);
    for (int factor = each; factor > 1; --factor) {
      // Primes only, the largest first, each across the brick's longest side.
      bool is_prime = true;
      for (int divisor = 2; divisor < factor; ++divisor)
        is_prime = is_prime && factor % divisor != 0;
      while (is_prime && each / cuts.prod() % factor == 0) {
        Eigen::Index axis = 0;
        Field(brick.size).maxCoeff(&axis);
        cuts[axis] *= factor;
        brick.size[axis] /= factor;
      }
    }
    for (int i = 0; i < cuts.prod(); ++i) {
      const Eigen::Array3i cell(i % cuts.x(), i / cuts.x() % cuts.y(), i / cuts.x() / cuts.y());
      Field(brick.center) = point_of(box, (cell.cast<double>() + 0.5) / cuts.cast<double>() - 0.5);
      bricks.push_back(brick);
    }
  }
  scene.obstacles = std::move(bricks);
  return scene;
}

Scene as_mesh(Scene scene, int count) {
  const double per_face = count / (12.0 * static_cast<double>(scene.obstacles.size()));
  const auto cuts = static_cast<uint32_t>(std::lround(std::sqrt(per_face)));
  crane::ObstacleArrays arrays;
  for (const crane_obstacle &box : scene.obstacles) {
    for (int face = 0; face < 6; ++face) add_dented_face(arrays, box, face, std::max(cuts, 1U));
  }
  auto mesh = crane::make<crane_obstacle>();
  mesh.shape = CRANE_SHAPE_MESH;
  replace_obstacles(scene, mesh, std::move(arrays));
  return scene;
}

Scene as_voxels(Scene scene, double side) {
  const crane_config &c = scene.config;
  Eigen::AlignedBox3d space(
      Vector3d(c.bridge_range[0], c.trolley_range[0], c.rail_height - c.hoist_range[1]),
      Vector3d(c.bridge_range[1], c.trolley_range[1], c.rail_height));
  std::vector<Eigen::AlignedBox3d> boxes;
  for (const crane_obstacle &box : scene.obstacles) {
    space.extend(boxes.emplace_back(point_of(box, Vector3d::Constant(-0.5)),
                                    point_of(box, Vector3d::Constant(0.5))));
  }
  const Eigen::Array3i counts = (space.sizes() / side).array().round().cast<int>();
  crane::ObstacleArrays arrays;
  for (int i = 0; i < counts.prod(); ++i) {
    const Eigen::Array3i cell(i % counts.x(), i / counts.x() % counts.y(),
                              i / counts.x() / counts.y());
    const Vector3d middle = space.min() + side * (cell.cast<double>() + 0.5).matrix();
    arrays.voxels.push_back(
        std::ranges::any_of(boxes, [&](const auto &box) { return box.contains(middle); }) ? 1 : 0);
  }
  auto grid = crane::make<crane_obstacle>();
  grid.shape = CRANE_SHAPE_VOXELS;
  Field(grid.center) = space.min() + side / 2 * counts.cast<double>().matrix();
  Field(grid.size).setConstant(side);
  std::ranges::copy(counts, grid.grid);
  replace_obstacles(scene, grid, std::move(arrays));
  return scene;
}

}  // namespace crane_compare
