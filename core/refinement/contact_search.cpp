#include "refinement/contact_search.hpp"

#include <algorithm>
#include <optional>

namespace crane_core {
namespace {

// Share of the reach. A plane is added once a step comes this near. Any later, steps would keep
// running into it; any sooner, there would be more planes to pay for.
constexpr double kNearSlack = 0.002;

// One body, as one step moves one segment of it.
class Move {
 public:
  Move(const ClearanceRule &rule, const Vec3 &reach, const Segment &from, const Segment &to,
       int body, const Box &swept, std::vector<ContactPlane> &planes)
      : rule_(rule),
        reach_(reach),
        from_(from),
        to_(to),
        body_index_(body),
        body_(rule.machine.bodies()[body]),
        planes_(planes),
        swept_(swept) {}

  // Returns whether it added a plane.
  bool meet(const Obstacle &obstacle) {
    if (obstacle.assembly() != nullptr) return meet_parts(obstacle);
    if (is_shielded(obstacle.whole())) return false;
    ContactPlane plane = plane_for(obstacle.whole());
    // Often the first guess already shows that there is room.
    if (plane.least_slack(from_) > 0 && plane.least_slack(to_) > kNearSlack) return false;
    plane.face(from_);
    if (plane.least_slack(to_) > kNearSlack) return false;
    planes_.push_back(plane);
    return true;
  }

 private:
  ContactPlane plane_for(const ConvexPart &part) const {
    return {rule_, reach_, part, body_index_, from_.first.position[body_.first_anchor]};
  }

  bool is_shielded(const ConvexPart &part) const {
    const auto is_its_own = [&](const ContactPlane &plane) { return plane.is_for(part, body_); };
    return std::ranges::any_of(planes_, is_its_own) ||
           std::ranges::any_of(planes_, [&](const ContactPlane &plane) {
             return plane.shields(part.id, part.solid.extent(plane.normal()), body_, to_);
           });
  }

  bool is_shielded(ObstacleId id, const Box &box) const {
    return std::any_of(planes_.begin(), planes_.end(), [&](const ContactPlane &plane) {
      const Vec3 &normal = plane.normal();
      const double extent =
          normal.cwiseProduct(box.low).cwiseMax(normal.cwiseProduct(box.high)).sum();
      return plane.shields(id, extent, body_, to_);
    });
  }

  // From the box to the nearest of the segment's ends and middle, or for the rope to above them. It
  // only orders the parts.
  double squared_distance(Box box) const {
    if (body_index_ == kRopeBody) {
      box.low.z() = -kInfinity;
    } else {
      box = box.grown(body_.half_size);
    }
    const Vec3 &first = from_.first.position[body_.first_anchor];
    const Vec3 &last = from_.last.position[body_.first_anchor];
    const auto to_point = [&](const Vec3 &point) {
      return (box.clamp(point) - point).squaredNorm();
    };
    return std::min({to_point(first), to_point(last), to_point((first + last) / 2)});
  }

  std::optional<ConvexPart> nearest_unshielded(const Obstacle &obstacle) const {
    std::optional<ConvexPart> nearest;
    double least = kInfinity;
    const auto meets = [&](const Box &box) {
      return swept_.overlaps(box) && squared_distance(box) < least &&
             !is_shielded(obstacle.whole().id, box);
    };
    const auto visit = [&](const ConvexPart &part) {
      if (is_shielded(part)) return true;
      nearest = part;
      least = squared_distance(part.bounds);
      return true;
    };
    obstacle.all_parts(meets, visit);
    return nearest;
  }

  // The nearest part's plane hides most others, so a wall of any number of triangles needs few.
  bool meet_parts(const Obstacle &obstacle) {
    // Fewer would leave a bumpy surface to later steps, and more slow down each one.
    constexpr int kMostPlanes = 12;
    const auto known = static_cast<ptrdiff_t>(planes_.size());
    for (int added = 0; added < kMostPlanes; ++added) {
      const std::optional<ConvexPart> part = nearest_unshielded(obstacle);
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

  const ClearanceRule &rule_;
  const Vec3 &reach_;
  Segment from_;
  Segment to_;
  int body_index_;
  const Body &body_;
  std::vector<ContactPlane> &planes_;
  const Box &swept_;
};

}  // namespace

bool add_contact_planes(const ClearanceRule &rule, const Vec3 &reach, std::span<const Pose> from,
                        std::span<const Pose> to, std::span<std::vector<ContactPlane>> planes) {
  // Neighbouring segments share one walk through the world. A longer run has a looser box.
  constexpr size_t kRun = 8;
  if (rule.world.size() == 0) return false;
  const std::span<const Body> bodies = rule.machine.bodies().first(kFirstPartBody);
  bool has_added = false;
  // What each body fills on its way from `from` to `to`, by segment of the run.
  std::array<std::array<Box, kRun>, 2> swept;
  std::array<Box, 2> swept_in_run;
  for (size_t first = 0; first < planes.size(); first += kRun) {
    const size_t count = std::min(kRun, planes.size() - first);
    Box whole;
    for (size_t body = 0; body < bodies.size(); ++body) {
      const Body &shape = bodies[body];
      const Vec3 growth =
          rule.reach_of(shape, {Vec3::Zero(), Vec3::Zero()}).high + kNearSlack * reach;
      Box in_run;
      for (size_t i = 0; i <= count; ++i) {
        Box here;
        for (int anchor = shape.first_anchor; anchor < shape.end_anchor(); ++anchor) {
          here.include(from[first + i].position[anchor]);
          here.include(to[first + i].position[anchor]);
        }
        here = here.grown(growth);
        if (i > 0) swept[body][i - 1].include(here);
        if (i < count) swept[body][i] = here;
        in_run.include(here);
      }
      swept_in_run[body] = in_run;
      whole.include(in_run);
    }
    const auto meets = [&](const Box &bounds) { return bounds.overlaps(whole); };
    rule.world.all_obstacles(meets, [&](const Obstacle &obstacle) {
      const Box &bounds = obstacle.whole().bounds;
      for (size_t body = 0; body < bodies.size(); ++body) {
        if (!swept_in_run[body].overlaps(bounds)) continue;
        for (size_t i = first; i < first + count; ++i) {
          if (!swept[body][i - first].overlaps(bounds)) continue;
          Move move(rule, reach, {from[i], from[i + 1]}, {to[i], to[i + 1]}, static_cast<int>(body),
                    swept[body][i - first], planes[i]);
          has_added = move.meet(obstacle) || has_added;
        }
      }
      return true;
    });
  }
  return has_added;
}

}  // namespace crane_core
