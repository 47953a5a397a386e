#include "part_reader.hpp"

#include <Eigen/Geometry>
#include <array>
#include <string>

#include "crane_reader.hpp"
#include "field_checks.hpp"
#include "obstacle_reader.hpp"
#include "sized_structs.hpp"
#include "utf8.hpp"

namespace crane_abi {

using namespace crane_core;

namespace {

std::string part_name_of(const char *given, const std::string &field) {
  std::string name;
  for (; given != nullptr && *given != '\0'; ++given) {
    if (name.size() == CRANE_MAX_PART_NAME) {
      throw Refusal(Cause::kArgument, field, " is longer than the limit of ",
                    int{CRANE_MAX_PART_NAME}, " bytes");
    }
    name += *given;
  }
  if (const size_t valid = utf8_prefix_size(name); valid < name.size())
    throw Refusal(Cause::kArgument, field, " is not UTF-8, from byte ", valid, " on");
  return name;
}

bool has_member(CraneType type, Member member) {
  switch (member) {
    case Member::kBridge:
      return type == CraneType::kGantry;
    case Member::kTrolley:
      return type != CraneType::kBoom;
    case Member::kSlew:
      return type != CraneType::kGantry;
    case Member::kBoom:
      return type == CraneType::kBoom;
    case Member::kBase:
      break;
  }
  return true;
}

Member member_of(uint32_t on, CraneType type, const std::string &field) {
  static constexpr std::array kNames = {"base", "bridge", "trolley", "slew", "boom"};
  if (on >= kNames.size())
    throw Refusal(Cause::kArgument, field, " is ", on, "; it must be a CRANE_ON_*");
  const auto member = static_cast<Member>(on);
  if (has_member(type, member)) return member;
  throw Refusal(Cause::kArgument, field, " is the ", kNames[on], ", but ", name_of(type),
                " has no ", kNames[on]);
}

// The same solid as a segment along its own z axis, which needs no list of points.
Convex capsule_between(const Vec3 &from, const Vec3 &to, const Convex &hull) {
  Convex capsule;
  capsule.center = hull.center + hull.axes * ((from + to) / 2);
  capsule.half_size.z() = (to - from).norm() / 2;
  capsule.radius = hull.radius;
  if (capsule.half_size.z() > 0) {
    const Vec3 along = (hull.axes * (to - from)).normalized();
    const Vec3 across = along.unitOrthogonal();
    capsule.axes << across, cross(along, across), along;
  }
  return capsule;
}

Shape convex_shape_of(const crane_obstacle *given, const std::string &field) {
  const crane_obstacle obstacle = read_struct(given, field.c_str());
  if (obstacle.shape == CRANE_SHAPE_PLANE ||
      (obstacle.shape > CRANE_SHAPE_HULL && obstacle.shape <= CRANE_SHAPE_VOXELS)) {
    throw Refusal(Cause::kArgument, field, ".shape is ", obstacle.shape,
                  "; a part must be convex and finite: a box, cylinder, sphere, capsule or hull");
  }
  const Frame members_own;
  Shape shape = ObstacleReader(members_own).shape_of(obstacle, field);
  if (!shape.points) return shape;
  const std::vector<Vec3> &points = *shape.points;
  if (points.size() <= 2) return {capsule_between(points.front(), points.back(), shape.solid)};
  shape.solid.points = points;
  return shape;
}

void check_lever(const Convex &solid, const CraneSpec &crane, const std::string &field) {
  const Box bounds = solid.bounds();
  const double lever = bounds.high.cwiseMax(-bounds.low).maxCoeff();
  if (lever <= longest_lever(crane)) return;
  throw Refusal(Cause::kArgument, field, " reaches out ", lever,
                " m; this crane can turn a part of ", longest_lever(crane),
                " m at most. Parts are in metres, whatever the level's unit");
}

}  // namespace

std::shared_ptr<const std::vector<Part>> parts_of(const crane_config &config,
                                                  const CraneSpec &crane, const Vec3 &shift) {
  if (config.part_count == 0) return nullptr;
  check_count(config.part_count, 0, CRANE_MAX_PARTS, "part_count");
  check_size(config.part_stride, "", "part_stride");
  required(config.parts, "parts");
  auto parts = std::make_shared<std::vector<Part>>();
  for (uint32_t i = 0; i < config.part_count; ++i) {
    const std::string field = text_of("parts[", i, "]");
    const crane_part given = read_element(config.parts, i, config.part_stride, field.c_str());
    std::string name = part_name_of(given.name, field + ".name");
    const Member on = member_of(given.on, crane.type, field + ".on");
    Shape shape = convex_shape_of(given.shape, field + ".shape");
    if (on != Member::kBase) check_lever(shape.solid, crane, field + ".shape");
    if (on == Member::kBase) shape.solid.center -= shift;
    if (on == Member::kBridge) shape.solid.center.y() -= shift.y();
    parts->push_back({std::move(name), on, shape.solid, shape.points});
  }
  return parts;
}

}  // namespace crane_abi
