#include "problem/swept_shape.hpp"

#include <algorithm>

namespace crane_core {
namespace {

// Of the points of a shape, given the errors of its frame's axes.
Vec3 slack_by_turning(const Body &body, const MemberFrame &error) {
  return error.axes * body.core.high.cwiseMax(-body.core.low);
}

}  // namespace

SweptShape::SweptShape(const Machine &machine, const Body &body, const AnchorPaths &paths,
                       ObstacleId against)
    : body_(body) {
  place(machine, paths, against);
}

SweptShape::SweptShape(const Machine &machine, const Body &body, const FlatState &state,
                       ObstacleId against)
    : body_(body) {
  const bool needs_top =
      body.end_anchor() > kRopeTop || body.on != Member::kBase || is_part(against);
  const Vec3 top = needs_top ? rope_top_at(machine, state) : state.position();
  place(machine, {{&state.position(), 1}, {&top, 1}}, against);
}

void SweptShape::place(const Machine &machine, const AnchorPaths &paths, ObstacleId against) {
  const CraneSpec &crane = machine.data_sheet();
  const size_t size = paths.centers.size();
  const size_t count = size * body_.anchor_count;
  std::array<MemberFrame, kPieceSize> frames;
  const auto enclose = [&](const Body &body, std::array<Mat3, kPieceSize> &axes,
                           std::span<const Mat3> &in_sweep) {
    MemberFrame error = enclose_frames(crane, body.on, paths.tops, paths.slack, frames.data());
    if (!turns(crane, body.on)) return error.origin;
    for (size_t i = 0; i < size; ++i) axes[i] = frames[i].axes;
    in_sweep = {axes.data(), size};
    slack_ += slack_by_turning(body, error);
    return error.origin;
  };

  std::ranges::copy(paths.centers, points_.begin());
  if (body_.has_shape) {
    sweep_.shape = &body_.shape.solid;
    const Vec3 of_origin = enclose(body_, axes_, sweep_.axes);
    if (body_.is_part()) {
      slack_ += of_origin;
      for (size_t i = 0; i < size; ++i) points_[i] = frames[i].origin;
    }
  } else if (body_.end_anchor() > kRopeTop) {
    std::ranges::copy(paths.tops, &points_[size]);
    slack_ = paths.slack;
  }
  if (is_part(against)) {
    const Vec3 of_origin =
        enclose(machine.bodies()[body_of_part(against)], part_axes_, sweep_.solid_axes);
    slack_ += of_origin;
    for (size_t i = 0; i < count; ++i) points_[i] -= frames[i % size].origin;
  }
  if (!(slack_.sum() < kInfinity)) slack_.setConstant(kInfinity);
  sweep_.points = {points_.data(), count};
  sweep_.half_size = body_.half_size + slack_;
}

Vec3 SweptShape::middle(size_t point) const {
  if (!body_.is_part()) return points_[point];
  const Vec3 local = (body_.core.low + body_.core.high) / 2;
  return points_[point] + (sweep_.axes.empty() ? local : Vec3(axes_[point] * local));
}

Box SweptShape::core_bounds() const {
  if (slack_.x() == kInfinity) return Box{Vec3::Zero(), Vec3::Zero()}.grown(kInfinity);
  const Vec3 half = body_.has_shape ? Vec3(body_.core.size() / 2) : Vec3::Zero();
  Box box;
  for (size_t i = 0; i < sweep_.points.size(); ++i) {
    const Vec3 center = middle(i);
    box.include(
        Box{center, center}.grown(sweep_.axes.empty() ? half : Vec3(axes_[i].cwiseAbs() * half)));
  }
  return box.grown(sweep_.half_size);
}

Vec3 SweptShape::hint(const ConvexPart &part) const {
  if (sweep_.solid_axes.empty()) return outward_hint(part, middle());
  const Vec3 normal = part_axes_[0] * outward_hint(part, part_axes_[0].transpose() * middle());
  const double length = normal.norm();
  return length > kTinyLength ? Vec3(normal / length) : Vec3::UnitZ();
}

Separation SweptShape::separation(const ConvexPart &part, double enough, double tolerance) const {
  Separation found =
      separate(part.solid, sweep_, hint(part), enough + body_.radius, -kInfinity, tolerance);
  found.gap -= body_.radius;
  return found;
}

Vec3 rope_top_at(const Machine &machine, const FlatState &state) {
  const Vec3 pull = machine.motion_pull(state);
  Vec3 top;
  Vec3 slack;
  machine.enclose_anchors({&state.position(), 1}, {&pull, 1}, &top, &slack);
  return top;
}

Separation body_separation(const Machine &machine, int body, const ConvexPart &part,
                           const FlatState &state) {
  return SweptShape(machine, machine.bodies()[body], state, part.id)
      .separation(part, kInfinity, kSeparationPrecision * machine.length_tolerance());
}

Vec3 gap_gradient(const Machine &machine, int body, const ConvexPart &part, const Vec3 &position) {
  // Share of the longest rope: far above a gap's error, and far below the size of any corner.
  constexpr double kStep = 1e-4;
  const double step = kStep * machine.ratings().longest_rope;
  const auto gap_after = [&](const Vec3 &offset) {
    return body_separation(machine, body, part, FlatState::at_rest(position + offset)).gap;
  };
  Vec3 gradient;
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 offset = step * Vec3::Unit(axis);
    gradient[axis] = (gap_after(offset) - gap_after(-offset)) / (2 * step);
  }
  return gradient.allFinite() ? gradient : Vec3::Zero();
}

}  // namespace crane_core
