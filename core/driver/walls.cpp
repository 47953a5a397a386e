#include "driver/walls.hpp"

#include <algorithm>
#include <utility>

#include "certification/clearance_proof.hpp"
#include "machine/drive_axes.hpp"
#include "problem/swept_shape.hpp"
#include "trajectory/mapping.hpp"

namespace crane_core {

Vec3 slide(const Vec3 &wanted, const std::vector<Wall> &walls) {
  // Of the wanted speed. What a wall leaves of it below this is no use to anyone.
  constexpr double kSlowestSlide = 0.03;
  Vec3 best = Vec3::Zero();
  const auto consider = [&](const Vec3 &velocity) {
    const auto enters = [&](const Wall &wall) {
      return wall.normal.dot(velocity) < -1e-9 * wanted.norm();
    };
    if (velocity.norm() > std::max(best.norm(), kSlowestSlide * wanted.norm()) &&
        std::ranges::none_of(walls, enters)) {
      best = velocity;
    }
  };
  for (const Wall &wall : walls) {
    consider(wanted - wall.normal.dot(wanted) * wall.normal);
    for (const Wall &other : walls) {
      const Vec3 edge = cross(wall.normal, other.normal);
      if (edge.norm() > 1e-3) consider(edge.dot(wanted) / edge.squaredNorm() * edge);
    }
  }
  return best;
}

// Sliding along a slanted wall would move a drive that a turning stick leaves alone, and steel does
// not move as the load does.
Wall WallMaker::for_hit(const Fault &hit, const Problem &problem, const FlatState &state) const {
  const bool slides =
      part_number(hit.body, hit.obstacle) == 0 && (!space_.is_round() || is_landing());
  return slides ? touching(hit, problem, state) : halting(hit, problem, state);
}

std::optional<Wall> WallMaker::for_end_stop(const EndStop &stop) const {
  // Of the quickest approach. In wind, each part of the velocity has a little to do with each end.
  constexpr double kIncidental = 0.1;
  std::vector<Vec3> parts = components();
  if (space_.is_round() && stop.drive != kSlew) {
    std::erase_if(parts, [](const Vec3 &part) { return part.x() != 0; });
  }
  double least = 1e-6 * wanted_.norm();
  for (const Vec3 &part : parts) least = std::max(least, kIncidental * stop.outward.dot(part));
  Vec3 blocked = Vec3::Zero();
  for (const Vec3 &part : parts) {
    if (stop.outward.dot(part) > least) blocked += part;
  }
  if (blocked.isZero(0)) return std::nullopt;
  const Vec3 place = space_.to_frame(stop.position);
  Wall wall = across(blocked, stop.position, {.drive = stop.drive, .place = place});
  // To slew there, the rope's top must have room to lead the load, or to keep inside it.
  if (space_.is_round() && stop.drive == kTrolley && wanted_.x() != 0) {
    const double radius = stop.position.y();
    const double slewing =
        std::min(std::abs(wanted_.x()) / space_.radius(), machine_.rates_at(place).speed[kSlew]);
    const double room = wanted_.y() > 0 ? square(longest_lead(machine_, place)) / (2 * radius)
                                        : square(slewing * machine_.swing_time(place)) * radius;
    wall.offset += room * std::abs(wall.normal.y());
  }
  return wall;
}

// The plane that touches the nearest part of the obstacle.
Wall WallMaker::touching(const Fault &hit, const Problem &problem, const FlatState &state) const {
  const Vec3 &place = state.position();
  const SweptShape shape(machine_, machine_.bodies()[hit.body], state);
  Separation nearest{-wanted_.normalized(), kInfinity};
  const auto measure = [&](const ConvexPart &part) {
    if (part.id != hit.obstacle) return true;
    const Separation found = shape.separation(part, kInfinity, machine_.length_tolerance());
    if (found.gap < nearest.gap) nearest = found;
    return true;
  };
  problem.world().all_near(
      shape.core_bounds().grown(problem.clearance_rule().margin_of(machine_.bodies()[hit.body]) +
                                margin_),
      measure);
  // The rope stands nearly upright, and its lean is no slope to climb.
  Vec3 normal = nearest.normal;
  if (std::abs(normal.z()) < 2 * machine_.ratings().max_slope) normal.z() = 0;
  normal.normalize();
  if (space_.is_round()) normal = across_and_along(normal, place);
  const double landing =
      is_landing() && is_floor(normal) && nearest.gap < kInfinity ? nearest.gap : 0;
  return {normal,
          normal.dot(space_.from_frame(place)) + margin_ - landing,
          {.obstacle = hit.obstacle, .body = hit.body, .place = place}};
}

// A part of the velocity is to blame if going back along it alone gets out of the hit.
Wall WallMaker::halting(const Fault &hit, const Problem &problem, const FlatState &state) const {
  // In margins: enough to be well inside, and to get out again at a slant.
  constexpr double kOnward = 4;
  constexpr double kBack = 40;
  const FlatState own = state_in(space_.from_frame(motion_of(state)));
  const auto hits_after = [&](const Vec3 &step) {
    FlatState moved = own;
    moved.orders[0] += margin_ * (kOnward * own.velocity().normalized() + step);
    const auto found = find_hit_of(1U << hit.body, problem.clearance_rule(),
                                   Piece::coasting(space_.to_frame(moved), 0), false);
    return found && found->obstacle == hit.obstacle;
  };
  Vec3 blocked = Vec3::Zero();
  for (const Vec3 &component : components()) {
    if (!hits_after(-kBack * component.normalized())) blocked += component;
  }
  if (blocked.isZero(0)) blocked = wanted_;
  // Steel goes with the drives, which are ahead of the load or behind it.
  Vec3 place = state.position();
  if (hit.body >= kFirstPartBody) {
    const Vec3 rope = rope_top_at(machine_, state) - place;
    place.head<2>() += (rope - rope.z() * machine_.lean()).head<2>();
  }
  return across(blocked, space_.from_frame(place),
                {.obstacle = hit.obstacle, .body = hit.body, .place = place});
}

Wall WallMaker::across(const Vec3 &blocked, const Vec3 &position, const Hindrance &cause) const {
  const Vec3 normal = -blocked.normalized();
  return {normal, normal.dot(position) + margin_, cause};
}

std::vector<Vec3> WallMaker::components() const {
  std::vector<Vec3> all = {{wanted_.x(), 0, 0}, {0, wanted_.y(), 0}, {0, 0, wanted_.z()}};
  // The x and y of a crane that slews belong to no drive.
  if (machine_.ratings().is_curved && !space_.is_round())
    all[0] += std::exchange(all[1], Vec3::Zero());
  std::erase_if(all, [](const Vec3 &each) { return each.isZero(0); });
  return all;
}

}  // namespace crane_core
