#include "random_parts.hpp"

#include <algorithm>

#include "crane_planner.hpp"

namespace crane_properties {
namespace {

Part block(const char *name, uint32_t on, const Point &center, const Point &size) {
  return {name, on, box_shape(center, size)};
}

// A capsule, or a box as long. It lies along one axis.
Part beam(const char *name, uint32_t on, const Point &from, const Point &to, double radius,
          Dice &dice) {
  if (dice.chance(0.4)) {
    Point size = to - from;
    for (double &side : size) side = std::max(std::abs(side), 2 * radius);
    return block(name, on, between(from, to, 0.5), size);
  }
  Part part{
      name, on, crane::make<crane_obstacle>(), {from[0], from[1], from[2], to[0], to[1], to[2]}};
  part.shape.shape = CRANE_SHAPE_HULL;
  part.shape.radius = radius;
  return part;
}

std::vector<Part> usual_parts(const crane_config &crane, Dice &dice) {
  const double size = size_of(crane), thin = size * dice.log_between(0.005, 0.04);
  const Point cabin = size * dice.between(0.05, 0.12) * Point{1, 0.8, 1.2};
  if (crane.type == CRANE_TYPE_BOOM) {
    const double foot = crane.boom_foot[0], high = crane.boom_foot[1];
    return {beam("boom", CRANE_ON_BOOM, {}, {size, 0, 0}, thin / 2, dice),
            block("carrier", CRANE_ON_BASE, {0, 0, high / 4}, {0.3 * size, 0.1 * size, high / 2}),
            block("ballast", CRANE_ON_SLEW, {foot - 0.15 * size, 0, high}, cabin),
            block("cabin", CRANE_ON_SLEW, {foot, cabin[1], high}, cabin)};
  }
  // The rope's top is in the girder, or some way below it.
  const double girder = size + thin * (dice.chance(0.5) ? 1 : dice.between(0, 3));
  const auto [near, far] = crane.trolley_range;
  const Part trolley = block("trolley", CRANE_ON_TROLLEY, {0, 0, size}, {4 * thin, 4 * thin, thin});
  if (crane.type == CRANE_TYPE_TOWER) {
    return {trolley, beam("mast", CRANE_ON_BASE, {}, {0, 0, size}, thin, dice),
            beam("jib", CRANE_ON_SLEW, {-far / 4, 0, girder}, {far + thin, 0, girder}, thin, dice),
            block("ballast", CRANE_ON_SLEW, {-far / 4, 0, size - cabin[2] / 2}, cabin),
            block("cabin", CRANE_ON_SLEW, {thin, cabin[1], size - cabin[2] / 2}, cabin)};
  }
  std::vector<Part> parts = {
      trolley, beam("girder", CRANE_ON_BRIDGE, {0, near, girder}, {0, far, girder}, thin, dice),
      block("cabin", CRANE_ON_TROLLEY, {0, size * dice.between(0.1, 0.3), size - cabin[2]}, cabin)};
  const double stance = size * dice.between(0, 0.3), overhang = size * dice.between(-0.2, 0.2);
  for (const double y : {near - overhang, far + overhang}) {
    for (const double x : {-stance, stance}) {
      parts.push_back(beam("leg", CRANE_ON_BRIDGE, {x, y, 0}, {x, y, size}, thin, dice));
    }
  }
  return parts;
}

// Of any shape and turned anyhow, near somewhere that the load can hang.
Part odd_part(const Crane &crane, Dice &dice) {
  constexpr uint32_t kShapes[] = {CRANE_SHAPE_BOX, CRANE_SHAPE_CYLINDER, CRANE_SHAPE_SPHERE,
                                  CRANE_SHAPE_CAPSULE, CRANE_SHAPE_HULL};
  const std::vector<uint32_t> members = members_of(crane);
  Part part{"odd", members[dice.below(members.size())], crane::make<crane_obstacle>()};
  crane_obstacle &shape = part.shape;
  const auto length = [&] { return size_of(crane) * dice.log_between(0.02, 0.4); };
  shape.shape = kShapes[dice.below(std::size(kShapes))];
  const bool has_corners = shape.shape == CRANE_SHAPE_BOX || shape.shape == CRANE_SHAPE_HULL;
  if (!has_corners || dice.chance(0.3)) shape.radius = length() / 4;
  if (shape.shape == CRANE_SHAPE_BOX) {
    for (double &side : shape.size) side = length();
  } else if (shape.shape == CRANE_SHAPE_HULL) {
    part.vertices.resize(3 * (4 + dice.below(6)));
    for (double &coordinate : part.vertices) coordinate = length() * dice.between(-0.7, 0.7);
  } else if (shape.shape != CRANE_SHAPE_SPHERE) {
    shape.height = length();
  }
  if (shape.shape != CRANE_SHAPE_SPHERE && dice.chance(0.7)) {
    const double half_angle = dice.between(0, kTurn / 2);
    std::ranges::copy(std::sin(half_angle) * unit(random_vector(dice)), shape.rotation);
    shape.rotation[3] = std::cos(half_angle);
  }
  const Pose pose = pose_at(crane, at_rest(random_point(crane, dice)));
  const Point on_rope = between(pose.payload, pose.top, dice.between(0, 1));
  const Point place = on_rope + 0.4 * size_of(crane) * random_vector(dice);
  std::ranges::copy(frame_of(crane, part.on, pose).point_in(place), shape.center);
  return part;
}

}  // namespace

std::vector<uint32_t> members_of(const crane_config &crane) {
  if (!slews(crane)) return {CRANE_ON_BASE, CRANE_ON_BRIDGE, CRANE_ON_TROLLEY};
  if (crane.type == CRANE_TYPE_BOOM) return {CRANE_ON_BASE, CRANE_ON_SLEW, CRANE_ON_BOOM};
  return {CRANE_ON_BASE, CRANE_ON_SLEW, CRANE_ON_TROLLEY};
}

void add_random_parts(Site &site, Dice &dice) {
  std::vector<Part> parts = usual_parts(site.crane, dice);
  std::erase_if(parts, [&](const Part & /*part*/) { return dice.chance(0.25); });
  for (std::size_t left = dice.below(4); left > 0; --left)
    parts.push_back(odd_part(site.crane, dice));

  // With all of them, since the farthest sets how close together the poses must be.
  Site whole = site;
  for (const Part &part : parts) whole.crane.add_part(part);
  const Poses poses = poses_on_way(whole);
  for (uint32_t i = 0; i < parts.size(); ++i) {
    if (is_open(whole, pairs_with_part(whole.crane, i + 1), poses)) site.crane.add_part(parts[i]);
  }
}

}  // namespace crane_properties
