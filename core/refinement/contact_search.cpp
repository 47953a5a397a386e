#include "refinement/contact_search.hpp"

#include <algorithm>
#include <optional>

namespace crane_core {
namespace {

constexpr double kNearSlack = 0.002;

// The payload or the rope, as one step moves one segment of it.
class Move {
 public:
  Move(const Surroundings &surroundings, const Vec3 &reach, const Segment &from, const Segment &to,
       bool by_rope, std::vector<ContactPlane> &planes)
      : surroundings_(surroundings),
        reach_(reach),
        from_(from),
        to_(to),
        by_rope_(by_rope),
        planes_(planes) {
    for (const Pose *pose : {&from.first, &from.last, &to.first, &to.last}) {
      swept_.include(pose->position[kPayload]);
      if (by_rope) swept_.include(pose->position[kPivot]);
    }
    swept_ = by_rope ? swept_.grown(surroundings.clearance()) : surroundings.payload_reach(swept_);
    swept_ = swept_.grown(kNearSlack * reach);
  }

  const Box &swept() const { return swept_; }

  // Returns whether it added a plane.
  bool meet(const Obstacle &body) {
    if (!swept_.overlaps(body.whole().bounds)) return false;
    if (body.assembly() != nullptr) return meet_parts(body);
    if (is_shielded(body.whole())) return false;
    ContactPlane plane = plane_for(body.whole());
    // Often the first guess already shows that there is room.
    if (plane.least_slack(from_) > 0 && plane.least_slack(to_) > kNearSlack) return false;
    plane.face(from_);
    if (plane.least_slack(to_) > kNearSlack) return false;
    planes_.push_back(plane);
    return true;
  }

 private:
  ContactPlane plane_for(const ConvexPart &obstacle) const {
    return {surroundings_, reach_, obstacle, by_rope_, from_.first.position[kPayload]};
  }

  bool is_shielded(const ConvexPart &part) const {
    return std::any_of(planes_.begin(), planes_.end(), [&](const ContactPlane &plane) {
      return plane.is_for(part, by_rope_) ||
             plane.shields(part.id, part.solid.extent(plane.normal()), by_rope_, to_);
    });
  }

  bool is_shielded(ObstacleId id, const Box &box) const {
    return std::any_of(planes_.begin(), planes_.end(), [&](const ContactPlane &plane) {
      const Vec3 &normal = plane.normal();
      const double extent =
          normal.cwiseProduct(box.low).cwiseMax(normal.cwiseProduct(box.high)).sum();
      return plane.shields(id, extent, by_rope_, to_);
    });
  }

  // From the box to the nearest of the segment's ends and middle, or for the rope to above them.
  double squared_distance(Box box) const {
    if (by_rope_) {
      box.low.z() = -kInfinity;
    } else {
      box = box.grown(surroundings_.crane().payload.half_size);
    }
    const Vec3 &first = from_.first.position[kPayload];
    const Vec3 &last = from_.last.position[kPayload];
    const auto to_point = [&](const Vec3 &point) {
      return (box.clamp(point) - point).squaredNorm();
    };
    return std::min({to_point(first), to_point(last), to_point((first + last) / 2)});
  }

  std::optional<ConvexPart> nearest_unshielded(const Obstacle &body) const {
    std::optional<ConvexPart> nearest;
    double least = kInfinity;
    const auto meets = [&](const Box &box) {
      return swept_.overlaps(box) && squared_distance(box) < least &&
             !is_shielded(body.whole().id, box);
    };
    const auto visit = [&](const ConvexPart &part) {
      if (is_shielded(part)) return true;
      nearest = part;
      least = squared_distance(part.bounds);
      return true;
    };
    body.all_parts(meets, visit);
    return nearest;
  }

  // The nearest part's plane hides most others, so a wall of any number of triangles needs few.
  bool meet_parts(const Obstacle &body) {
    constexpr int kMostPlanes = 12;
    const auto known = static_cast<ptrdiff_t>(planes_.size());
    for (int added = 0; added < kMostPlanes; ++added) {
      const std::optional<ConvexPart> part = nearest_unshielded(body);
      if (!part) break;
      planes_.push_back(plane_for(*part));
      planes_.back().face(from_);
    }
    const auto is_far = [&](const ContactPlane &plane) {
      return plane.least_slack(to_) > kNearSlack;
    };
    planes_.erase(std::remove_if(planes_.begin() + known, planes_.end(), is_far), planes_.end());
    return static_cast<ptrdiff_t>(planes_.size()) > known;
  }

  const Surroundings &surroundings_;
  const Vec3 &reach_;
  Segment from_;
  Segment to_;
  bool by_rope_;
  std::vector<ContactPlane> &planes_;
  Box swept_;
};

}  // namespace

bool add_contact_planes(const Surroundings &surroundings, const Vec3 &reach,
                        std::span<const Pose> from, std::span<const Pose> to,
                        std::span<std::vector<ContactPlane>> planes) {
  // Neighbouring segments share one walk through the world.
  constexpr size_t kRun = 8;
  std::vector<Move> moves;
  moves.reserve(2 * kRun);
  bool has_added = false;
  for (size_t first = 0; first < planes.size(); first += kRun) {
    moves.clear();
    Box whole;
    for (size_t i = first; i < std::min(first + kRun, planes.size()); ++i) {
      for (const bool by_rope : {false, true}) {
        moves.emplace_back(surroundings, reach, Segment{from[i], from[i + 1]},
                           Segment{to[i], to[i + 1]}, by_rope, planes[i]);
        whole.include(moves.back().swept());
      }
    }
    const auto meets = [&](const Box &bounds) { return bounds.overlaps(whole); };
    surroundings.world().all_obstacles(meets, [&](const Obstacle &body) {
      for (Move &move : moves) has_added = move.meet(body) || has_added;
      return true;
    });
  }
  return has_added;
}

}  // namespace crane_core
