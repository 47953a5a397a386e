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

bool has_corners(const Convex &solid) {
  return solid.core == Core::kTriangle || solid.core == Core::kPrism;
}

Vec3 level_normal(const Vec3 &edge) { return {-edge.y(), edge.x(), 0}; }

}  // namespace

// Directions of any length, four to a block.
class Blocker::Normals {
 public:
  using Four = Eigen::Array4d;
  struct Block {
    Four x, y, z;

    Four dot(const Vec3 &vector) const { return x * vector.x() + y * vector.y() + z * vector.z(); }
  };

  // A column has no underside, and only a leaning rope can gain from a plane along an axis.
  Normals(const Vec3 &follows, bool faces_down, bool faces_axes)
      : follows_(follows), faces_down_(faces_down), faces_axes_(faces_axes) {}

  size_t size() const { return size_; }
  const Block &block(size_t index) const { return blocks_[index]; }

  void add(const Vec3 &direction) {
    const Vec3 normal = direction.cwiseProduct(follows_);
    const double squared = normal.squaredNorm();
    const bool is_on_axis = square(normal.cwiseAbs().maxCoeff()) > kAlongAxis * squared;
    const bool is_down = normal.z() < 0 && square(normal.z()) > (1 - kAlongAxis) * squared;
    if (!(squared > kTinyLength) || (is_on_axis && !faces_axes_) || (is_down && !faces_down_))
      return;
    Block &block = blocks_[size_ / 4];
    const auto lane = static_cast<int>(size_++ % 4);
    // The rest of a block repeats its first.
    if (lane == 0) {
      block = {Four::Constant(normal.x()), Four::Constant(normal.y()), Four::Constant(normal.z())};
    }
    block.x[lane] = normal.x();
    block.y[lane] = normal.y();
    block.z[lane] = normal.z();
  }
  void add_both_ways(const Vec3 &normal) {
    add(normal);
    add(-normal);
  }

 private:
  std::array<Block, 4> blocks_;
  size_t size_ = 0;
  Vec3 follows_;
  bool faces_down_;
  bool faces_axes_;
};

std::optional<Cell> Blocker::bounds_for(const Survey &survey, const ConvexPart &part,
                                        const Mover &mover) {
  Box box = part.bounds.grown(survey.clearance);
  if (mover.body == Body::kRope) {
    const double drop = std::min(box.high.z(), survey.rope_top) - survey.region.low.z();
    box.include(Box{box.low - drop * survey.lean, box.high - drop * survey.lean});
  } else if (mover.body == Body::kSteel) {
    const Box steel = mover.shape->bounds();
    box = {box.low - steel.high, box.high - steel.low};
  } else {
    box = box.grown(survey.half_size).grown(survey.radius);
  }
  if (mover.body == Body::kRope || mover.body == Body::kColumn) box.low.z() = -kFarOff;
  box = {box.low - mover.play.high, box.high - mover.play.low};
  for (int axis = 0; axis < 3; ++axis) {
    if (mover.follows[axis] != 0) continue;
    if (box.low[axis] > 0 || box.high[axis] < 0) return std::nullopt;
    box.low[axis] = -kFarOff;
    box.high[axis] = kFarOff;
  }
  return cell_of(box);
}

Blocker::Blocker(const Survey &survey, const ConvexPart &part, const Mover &mover,
                 const Cell &bounds)
    : bounds_(bounds), survey_(&survey), part_(&part), mover_(mover) {
  // Share of its width. With less, a long slanted wall becomes a staircase of very many cells.
  constexpr double kOfWidth = 0.04;
  tolerance_ = static_cast<float>(std::clamp(kOfWidth * part.bounds.size().head<2>().maxCoeff(),
                                             survey.coarse, survey.coarsest));
  place_planes(choose_normals());
}

Blocker::Normals Blocker::choose_normals() {
  const Convex &solid = part_->solid;
  Normals normals(mover_.follows, mover_.body != Body::kColumn,
                  mover_.body == Body::kRope && !survey_->lean.isZero(0));
  if (solid.core == Core::kHalfSpace) {
    // A plane that the mover cannot face has no extent.
    is_loose_ = mover_.follows != Vec3::Ones();
    if (!is_loose_) normals.add(solid.axes.col(2));
    return normals;
  }
  if (mover_.shape != nullptr && mover_.body != Body::kSteel) {
    normals.add_both_ways(mover_.shape->axes.col(0));
    normals.add_both_ways(mover_.shape->axes.col(1));
  } else {
    normals.add_both_ways({1, 1, 0});
    normals.add_both_ways({1, -1, 0});
  }
  // Planes alone would put a round top, or a wide tank's side, too far out.
  constexpr double kWideTank = 6;  // in girths
  is_loose_ = solid.radius > survey_->girth ||
              (solid.core == Core::kCylinder && solid.half_size.x() > kWideTank * survey_->girth) ||
              (mover_.body == Body::kSteel && mover_.shape != nullptr &&
               !(is_upright(*mover_.shape) && is_upright(solid)));
  if (has_corners(solid)) {
    const auto &corners = solid.corners;
    const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
    normals.add_both_ways(normal);
    normals.add_both_ways(level_normal(normal));
    for (int i = 0; i < 3; ++i) {
      const Vec3 edge = corners[(i + 1) % 3] - corners[i];
      // Outwards, as seen from above. An upright triangle has no inside there.
      const Vec3 across = level_normal(edge);
      if (std::abs(normal.z()) > kTinyLength) normals.add(normal.z() > 0 ? -across : across);
      if (mover_.body != Body::kColumn) normals.add(cross(edge, normal));
    }
  } else if (!is_upright(solid)) {
    is_loose_ = true;
    for (int axis = 0; axis < 3; ++axis) {
      normals.add_both_ways(solid.axes.col(axis));
      normals.add_both_ways(level_normal(solid.axes.col(axis)));
    }
  } else if (solid.core == Core::kCylinder || solid.half_size.maxCoeff() < solid.radius) {
    constexpr double kHalfway = std::numbers::sqrt2 - 1;  // the tangent of 22.5 degrees
    for (const double side : {kHalfway, -kHalfway}) {
      normals.add_both_ways({1, side, 0});
      normals.add_both_ways({side, 1, 0});
    }
  } else if (const Vec3 along = solid.axes.col(std::abs(solid.axes(2, 0)) > kAlongAxis ? 1 : 0);
             along.cwiseAbs().maxCoeff() <= kAlongAxis) {
    const Vec3 across = level_normal(along);
    for (const Vec3 &normal : {along, across, Vec3(along + across), Vec3(along - across)})
      normals.add_both_ways(normal);
  }
  return normals;
}

// Any normal gives a true bound, since the offset is the exact extent along it.
void Blocker::place_planes(const Normals &normals) {
  using Four = Normals::Four;
  const Convex &solid = part_->solid;
  block_count_ = (normals.size() + 3) / 4;
  for (size_t index = 0; index < block_count_; ++index) {
    Normals::Block n = normals.block(index);
    const auto length_of = [&]() -> Four {
      return (n.x.square() + n.y.square() + n.z.square()).sqrt();
    };
    Four length = length_of();
    Four offset;
    if (solid.core == Core::kTriangle) {
      offset = n.dot(solid.corners[0]).max(n.dot(solid.corners[1])).max(n.dot(solid.corners[2]));
    } else if (solid.core == Core::kBox) {
      offset = n.dot(solid.center);
      for (int i = 0; i < 3; ++i) offset += n.dot(solid.axes.col(i)).abs() * solid.half_size[i];
    } else {
      for (int i = 0; i < 4; ++i) {
        const Vec3 normal(n.x[i], n.y[i], n.z[i]);
        offset[i] = normal.dot(solid.support(normal / length[i]));
      }
    }
    offset += length * (solid.radius + survey_->clearance);
    const Box &play = mover_.play;
    offset -= (n.x * play.low.x()).min(n.x * play.high.x()) +
              (n.y * play.low.y()).min(n.y * play.high.y());
    if (mover_.body == Body::kRope) {
      // Where a plane faces down along the rope, it is the rope's top that comes nearest.
      const Four rise = n.dot(survey_->lean + Vec3::UnitZ()).min(0);
      offset -= rise * survey_->rope_top;
      n.z -= rise;
      length = length_of().max(kTinyLength);
    } else if (mover_.shape != nullptr) {
      for (int i = 0; i < 4; ++i) {
        offset[i] += length[i] * mover_.shape->extent(Vec3(-n.x[i], -n.y[i], -n.z[i]) / length[i]);
      }
      if (mover_.body != Body::kSteel) offset += length * survey_->radius;
    } else {
      const Vec3 &half = survey_->half_size;
      offset += n.x.abs() * half.x() + n.y.abs() * half.y() + n.z.abs() * half.z() +
                length * survey_->radius;
    }
    const Four scale = length.inverse();
    planes_[index] = {(n.x * scale).cast<float>(), (n.y * scale).cast<float>(),
                      (n.z * scale).cast<float>(),
                      (offset * scale).max(-kFarOff).min(kFarOff).cast<float>()};
  }
}

// The gap is what is left beyond the clearance, for the payload anywhere in that box.
Separation Blocker::exact_separation(Vec3 center, Vec3 half, double enough) const {
  center = center.cwiseProduct(mover_.follows) + (mover_.play.low + mover_.play.high) / 2;
  half = half.cwiseProduct(mover_.follows) + mover_.play.size() / 2;
  Vec3 bottom = center;
  Vec3 top = center;
  Vec3 half_size = half;
  double owed = survey_->clearance;
  if (mover_.body == Body::kRope || mover_.body == Body::kColumn) {
    bottom.z() -= half.z();
    top.z() = survey_->rope_top;
    half_size.z() = 0;
  }
  if (mover_.body == Body::kRope) {
    bottom -= half.z() * survey_->lean;
    top += (top.z() - center.z()) * survey_->lean;
    half_size += half.z() * survey_->lean.cwiseAbs();
  } else if (mover_.body == Body::kSteel) {
    owed += mover_.shape->radius;
  } else {
    half_size += survey_->payload().half_size;
    owed += survey_->radius;
  }
  const std::array points = {bottom, top};
  Separation found =
      separate(part_->solid, {points, half_size, 0, mover_.shape}, outward_hint(*part_, center),
               owed + enough, owed, survey_->finest / 2);
  found.gap -= owed;
  found.normal = found.normal.cwiseProduct(mover_.follows);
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
  // Only the payload alone can be free below a place where it is blocked.
  for (int corner = mover_.body == Body::kPayload ? 0 : 4;
       corner < 8 && is_loose_ && most.depth <= tolerance_; ++corner) {
    Vec3 position;
    for (int axis = 0; axis < 3; ++axis)
      position[axis] = (contains(corner, axis) ? cell.high : cell.low)[axis];
    const Separation exact = exact_separation(position, Vec3::Zero(), 2 * tolerance_);
    if (exact.gap > std::max(most.depth, 0.0F))
      most = {static_cast<float>(exact.gap), point_of(exact.normal)};
  }
  return most;
}

Blocker::Overhang Blocker::plane_towards(const Cell &cell) const {
  const Point middle = cell.middle();
  const Point half = 0.5F * cell.size();
  float widest = -kFarOff;
  Overhang plane{-kFarOff, Point::Zero()};
  const auto offer = [&](float distance, float radius, const auto &normal) {
    if (distance - radius <= widest) return;
    widest = distance - radius;
    plane = {distance, normal()};
  };
  for (int axis = 0; axis < 3; ++axis) {
    const auto unit = [&] { return point_of(Vec3::Unit(axis)); };
    offer(middle[axis] - bounds_.high[axis], half[axis], unit);
    offer(bounds_.low[axis] - middle[axis], half[axis], [&]() -> Point { return -unit(); });
  }
  for (const Planes &each : planes()) {
    const Point distances = each.distance_of(middle);
    const Point radii = each.radius_of(half);
    for (int i = 0; i < 4; ++i) offer(distances[i], radii[i], [&] { return each.normal(i); });
  }
  return plane;
}

float Blocker::overhang_facing(const Cell &cell, const Overhang &neighbour) const {
  const Point middle = cell.middle();
  const Point half = 0.5F * cell.size();
  const Point &normal = neighbour.normal;
  float most = 0;
  for (const Planes &each : planes()) {
    const Point cosines = each.x * normal.x() + each.y * normal.y() + each.z * normal.z();
    const Point distances = each.distance_of(middle);
    const Point depths = distances + each.radius_of(half);
    // The room between two planes is the sum of the distances from them.
    const Planes sums{each.x + normal.x(), each.y + normal.y(), each.z + normal.z(), {}};
    const Point rooms = distances + neighbour.depth + sums.radius_of(half);
    for (int i = 0; i < 4; ++i) {
      if (cosines[i] < kFacing && rooms[i] > survey_->finest) most = std::max(most, depths[i]);
    }
  }
  return most;
}

bool is_upright(const Convex &solid) {
  if (solid.core == Core::kCylinder) return std::abs(solid.axes(2, 2)) > kAlongAxis;
  return solid.core == Core::kBox && solid.axes.row(2).cwiseAbs().maxCoeff() > kAlongAxis;
}

}  // namespace crane_core
