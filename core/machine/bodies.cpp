#include "machine/bodies.hpp"

#include <numbers>

#include "machine/members.hpp"
#include "maths/number_text.hpp"

namespace crane_core {
namespace {

void give_shape(Body &body, Member on, const Convex &solid, ObstacleId id) {
  body.has_shape = true;
  body.on = on;
  body.shape = {id, solid, solid.bounds()};
  body.core = body.shape.bounds.grown(-solid.radius);
}

Body payload_body(const CraneSpec &crane) {
  // The sine of a yaw that is a multiple of a right angle, but for rounding.
  constexpr double kSquare = 1e-14;
  const Payload &payload = crane.payload;
  const Vec3 &half = payload.half_size;
  const double cosine = std::cos(payload.yaw);
  const double sine = std::sin(payload.yaw);
  if (half.head<2>().isZero(0) || (!crane.slews() && std::abs(sine) < kSquare)) {
    return {kPayloadCenter, 1, half, payload.radius};
  }
  if (!crane.slews() && std::abs(cosine) < kSquare) {
    return {kPayloadCenter, 1, {half.y(), half.x(), half.z()}, payload.radius};
  }
  Convex box;
  box.half_size = half;
  box.axes.topLeftCorner<2, 2>() << cosine, -sine, sine, cosine;
  Body body{kPayloadCenter, 1, Vec3::Zero(), payload.radius};
  give_shape(body, crane.slews() ? Member::kSlew : Member::kBase, box, 0);
  const double narrowest = half.head<2>().minCoeff();
  body.half_width = Vec3(narrowest, narrowest, half.z()).array() + payload.radius;
  body.inner = {narrowest / std::numbers::sqrt2, narrowest / std::numbers::sqrt2, half.z()};
  body.extent = body.core.high;
  if (crane.slews()) body.extent.head<2>().setConstant(half.head<2>().norm());
  return body;
}

Body part_body(const CraneSpec &crane, size_t index) {
  const Part &part = (*crane.parts)[index];
  Body body{kRopeTop, 1, Vec3::Zero(), part.solid.radius};
  give_shape(body, part.on, part.solid, kFirstPartId + index);
  if (part.solid.core != Convex::Core::kHull) {
    body.half_width.array() += part.solid.half_size.minCoeff();
  }
  body.envelope = envelope_of(crane, part.on, body.shape.bounds);
  body.suspension_gap = suspension_gap(crane, part);
  return body;
}

}  // namespace

std::vector<Body> bodies_of(const CraneSpec &crane) {
  std::vector<Body> bodies = {payload_body(crane),
                              {kPayloadCenter, 2, Vec3::Zero(), 0, {0, 0, kInfinity}}};
  for (size_t i = 0; crane.parts && i < crane.parts->size(); ++i) {
    bodies.push_back(part_body(crane, i));
  }
  return bodies;
}

std::string name_of_body(const CraneSpec &crane, int body) {
  if (body < kFirstPartBody) return body == kPayloadBody ? "the payload" : "the rope";
  const size_t index = body - kFirstPartBody;
  if (!crane.parts || index >= crane.parts->size() || (*crane.parts)[index].name.empty()) {
    return text_of("part ", index + 1);
  }
  return text_of("part \"", (*crane.parts)[index].name, "\"");
}

std::string name_of_obstacle(const CraneSpec &crane, ObstacleId obstacle) {
  return is_part(obstacle) ? name_of_body(crane, body_of_part(obstacle))
                           : text_of("obstacle ", obstacle);
}

}  // namespace crane_core
