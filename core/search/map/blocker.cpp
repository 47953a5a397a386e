#include "search/map/blocker.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crane_core {
namespace {

using Core = Convex::Core;

// Beyond every cell, yet safe to add to.
constexpr float kFarOff = 1e30F;
// A plane this near to facing an axis adds nothing to the bounds.
constexpr double kAlongAxis = 1 - 1e-12;

bool is_upright(const Convex &solid) {
  if (solid.core == Core::kCylinder) return std::abs(solid.axes(2, 2)) > kAlongAxis;
  return solid.core == Core::kBox && solid.axes.row(2).cwiseAbs().maxCoeff() > kAlongAxis;
}

bool has_corners(const Convex &solid) {
  return solid.core == Core::kTriangle || solid.core == Core::kPrism;
}

// A mesh's triangle that reaches the floor is taken to be part of a wall.
bool stands_on_floor(const Survey &survey, const ConvexPart &part) {
  const Convex &solid = part.solid;
  if (solid.core == Core::kHalfSpace) return solid.axes(2, 2) >= 0;
  const double lowest_top = survey.region.low.z() + survey.half_size.z() + survey.radius;
  return (is_upright(solid) || has_corners(solid)) &&
         part.bounds.low.z() + solid.radius <= lowest_top;
}

Vec3 level_normal(const Vec3 &edge) { return {-edge.y(), edge.x(), 0}; }

}  // namespace

Blocker::Blocker(const Survey &survey, const ConvexPart &part, Body body)
    : survey_(&survey), part_(&part), body_(body) {
  Box box = part.bounds.grown(survey.clearance);
  if (body == Body::kRope) {
    const double drop = std::min(box.high.z(), survey.rope_top) - survey.region.low.z();
    box.include(Box{box.low - drop * survey.lean, box.high - drop * survey.lean});
  } else {
    box = box.grown(survey.half_size).grown(survey.radius);
  }
  if (body != Body::kPayload) box.low.z() = -kFarOff;
  bounds_ = cell_of(box);
  // Share of its width. With less, a long slanted wall becomes a staircase of very many cells.
  constexpr double kOfWidth = 0.04;
  tolerance_ = static_cast<float>(std::clamp(kOfWidth * part.bounds.size().head<2>().maxCoeff(),
                                             survey.coarse, survey.coarsest));
  planes_.fill({Point::Zero(), Point::Zero(), Point::Zero(), Point::Constant(kFarOff)});
  add_planes();
}

void Blocker::add_planes() {
  const Convex &solid = part_->solid;
  if (solid.core == Core::kHalfSpace) return add_plane(solid.axes.col(2));
  add_both_ways({1, 1, 0});
  add_both_ways({1, -1, 0});
  // Planes alone would put a round top, or a wide tank's side, too far out.
  const bool is_round = solid.core == Core::kCylinder || solid.radius > 0;
  is_loose_ = solid.radius > survey_->coarse ||
              (solid.core == Core::kCylinder && solid.half_size.x() > 2 * survey_->girth);
  if (has_corners(solid)) {
    const auto &corners = solid.corners;
    const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
    add_both_ways(normal);
    for (int i = 0; i < 3; ++i) {
      const Vec3 edge = corners[(i + 1) % 3] - corners[i];
      add_both_ways(level_normal(edge));
      if (body_ != Body::kColumn) add_plane(cross(edge, normal));
    }
  } else if (!is_upright(solid)) {
    is_loose_ = true;
    for (int axis = 0; axis < 3; ++axis) {
      add_both_ways(solid.axes.col(axis));
      add_both_ways(level_normal(solid.axes.col(axis)));
    }
  } else if (is_round && (solid.core == Core::kCylinder || solid.half_size.isZero(0))) {
    constexpr double kHalfway = std::numbers::sqrt2 - 1;  // the tangent of 22.5 degrees
    for (const double side : {kHalfway, -kHalfway}) {
      add_both_ways({1, side, 0});
      add_both_ways({side, 1, 0});
    }
  } else {
    const Vec3 along = solid.axes.col(std::abs(solid.axes(2, 0)) > kAlongAxis ? 1 : 0);
    if (along.cwiseAbs().maxCoeff() > kAlongAxis) return;
    const Vec3 across = level_normal(along);
    for (const Vec3 &normal : {along, across, Vec3(along + across), Vec3(along - across)})
      add_both_ways(normal);
  }
}

void Blocker::add_both_ways(const Vec3 &normal) {
  add_plane(normal);
  add_plane(-normal);
}

// Any normal gives a true bound, since the offset is the exact extent along it.
void Blocker::add_plane(Vec3 normal) {
  const double length = normal.norm();
  if (!(length > kTinyLength) || (body_ == Body::kColumn && normal.z() < -1e-9 * length)) return;
  normal /= length;
  const bool leans = body_ == Body::kRope && !survey_->lean.isZero(0);
  if (normal.cwiseAbs().maxCoeff() > kAlongAxis && !leans) return;
  double offset = part_->solid.extent(normal) + survey_->clearance;
  if (body_ != Body::kRope) {
    offset += normal.cwiseAbs().dot(survey_->half_size) + survey_->radius;
  } else if (const double rise = normal.dot(survey_->lean) + normal.z(); rise < 0) {
    // It is the rope's top that comes nearest to this plane.
    offset -= rise * survey_->rope_top;
    normal.z() -= rise;
    const double left = normal.norm();
    if (!(left > kTinyLength)) return;
    normal /= left;
    offset /= left;
  }
  Planes &planes = planes_[plane_count_ / 4];
  const auto lane = static_cast<int>(plane_count_++ % 4);
  planes.x[lane] = static_cast<float>(normal.x());
  planes.y[lane] = static_cast<float>(normal.y());
  planes.z[lane] = static_cast<float>(normal.z());
  planes.offset[lane] = static_cast<float>(std::clamp<double>(offset, -kFarOff, kFarOff));
}

// The gap is what is left beyond the clearance, for the payload anywhere in that box.
Separation Blocker::exact_separation(const Vec3 &center, const Vec3 &half, double enough) const {
  Vec3 bottom = center;
  Vec3 top = center;
  Vec3 half_size = half;
  double owed = survey_->clearance;
  if (body_ != Body::kPayload) {
    bottom.z() -= half.z();
    top.z() = survey_->rope_top;
    half_size.z() = 0;
  }
  if (body_ == Body::kRope) {
    top += (top.z() - center.z()) * survey_->lean;
    half_size += half.z() * survey_->lean.cwiseAbs();
  } else {
    half_size += survey_->half_size;
    owed += survey_->radius;
  }
  const std::array points = {bottom, top};
  Separation found = separate(part_->solid, {points, half_size}, outward_hint(*part_, center),
                              owed + enough, owed, survey_->finest / 16);
  found.gap -= owed;
  return found;
}

Blocker::Contact Blocker::contact_with(const Cell &cell, float enough) const {
  const Point middle = cell.middle();
  const Point half = 0.5F * cell.size();
  Point gaps = (bounds_.low - cell.high).max(cell.low - bounds_.high);
  gaps[3] = -kFarOff;
  if (const float gap = gaps.maxCoeff(); gap >= enough) return {gap, kFarOff};
  Point overhangs = Point::Constant(-kFarOff);
  for (const Planes &each : planes()) {
    const Point distance = each.distance_of(middle);
    const Point radius = each.radius_of(half);
    gaps = gaps.max(distance - radius);
    overhangs = overhangs.max(distance + radius);
  }
  Contact contact{gaps.maxCoeff(), overhangs.maxCoeff()};
  if (is_loose_ && contact.gap < 0) {
    const Separation exact = exact_separation(position_of(middle), position_of(half), enough);
    contact.gap = std::max(contact.gap, static_cast<float>(exact.gap));
  }
  return contact;
}

Blocker::Overhang Blocker::overhang_of(const Cell &cell) const {
  const Point middle = cell.middle();
  const Point half = 0.5F * cell.size();
  Overhang most{-kFarOff, Point::Zero()};
  for (const Planes &each : planes()) {
    const Point depths = each.distance_of(middle) + each.radius_of(half);
    for (int i = 0; i < 4; ++i) {
      if (depths[i] > most.depth) most = {depths[i], each.normal(i)};
    }
  }
  for (int corner = 0; corner < 8 && is_loose_ && most.depth <= tolerance_; ++corner) {
    Vec3 position;
    for (int axis = 0; axis < 3; ++axis)
      position[axis] = ((corner >> axis & 1) != 0 ? cell.high : cell.low)[axis];
    const Separation exact = exact_separation(position, Vec3::Zero(), kInfinity);
    if (exact.gap > std::max(most.depth, 0.0F))
      most = {static_cast<float>(exact.gap), point_of(exact.normal)};
  }
  return most;
}

float Blocker::overhang_facing(const Cell &cell, const Point &normal) const {
  // The cosine between two normals. Walls that meet at 60 degrees or more hide no passage.
  constexpr float kFacing = -0.5F;
  if (is_loose_) {
    const Overhang most = overhang_of(cell);
    if (sum_of(most.normal * normal) < kFacing) return most.depth;
  }
  const Point middle = cell.middle();
  const Point half = 0.5F * cell.size();
  Point depths = Point::Constant(-kFarOff);
  for (const Planes &each : planes()) {
    const Point cosines = each.x * normal.x() + each.y * normal.y() + each.z * normal.z();
    depths = (cosines < kFacing)
                 .select(depths.max(each.distance_of(middle) + each.radius_of(half)), depths);
  }
  return depths.maxCoeff();
}

Point Blocker::normal_towards(const Cell &cell) const {
  float widest = -kFarOff;
  Point normal = Point::Zero();
  const auto offer = [&](float gap, const Point &other) {
    if (gap > widest) normal = other;
    widest = std::max(widest, gap);
  };
  for (int axis = 0; axis < 3; ++axis) {
    const Point unit = point_of(Vec3::Unit(axis));
    offer(cell.low[axis] - bounds_.high[axis], unit);
    offer(bounds_.low[axis] - cell.high[axis], -unit);
  }
  for (const Planes &each : planes()) {
    const Point gaps = each.distance_of(cell.middle()) - each.radius_of(0.5F * cell.size());
    for (int i = 0; i < 4; ++i) offer(gaps[i], each.normal(i));
  }
  return normal;
}

void add_blockers(const Survey &survey, const ConvexPart &part, std::vector<Blocker> &blockers) {
  const bool stands = stands_on_floor(survey, part);
  blockers.emplace_back(survey, part, stands ? Blocker::Body::kColumn : Blocker::Body::kPayload);
  const Vec3 run = (survey.rope_top - survey.region.low.z()) * survey.lean.cwiseAbs();
  const bool is_in_column = (run.array() <= survey.half_size.array() + survey.radius / 2).all();
  if ((!stands || !is_in_column) && part.bounds.low.z() < survey.rope_top + survey.clearance)
    blockers.emplace_back(survey, part, Blocker::Body::kRope);
}

}  // namespace crane_core
