#include "refinement/contact_search.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace crane_core {
namespace {

// Share of the reach. A plane is added once a step comes this near. Any later, steps would keep
// running into it; any sooner, there would be more planes to pay for.
constexpr double kNearSlack = 0.002;

// Share of the gap at which a plane is added, to which gaps are measured that only choose parts.
constexpr double kRoughGap = 0.01;
// Neighbouring segments share one walk through the world. A longer run has a looser box.
constexpr size_t kSegmentsPerWalk = 8;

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
    return meet(obstacle.whole());
  }

  bool meet(const ConvexPart &part) {
    if (is_shielded(part)) return false;
    if ((body_.has_shape || is_part(part.id)) && stays_far(whole_step(part.id), part)) return false;
    ContactPlane plane = plane_for(part);
    // Often the first guess already shows that there is room.
    if (!plane.is_posed() && plane.least_slack(from_) > 0 && plane.least_slack(to_) > kNearSlack)
      return false;
    plane.face(from_);
    if (plane.room(to_) > kNearSlack) return false;
    planes_.push_back(plane);
    return true;
  }

 private:
  SweptShape whole_step(ObstacleId against) const {
    const PosePaths<4> poses({&from_.first, &from_.last, &to_.first, &to_.last});
    return {rule_.machine, body_, poses.paths(), against};
  }

  bool stays_far(const SweptShape &step, const ConvexPart &part) {
    const double far = rule_.margin_of(body_) + kNearSlack * reach_.norm();
    // Neighbouring groups mostly fall to the same plane.
    const Vec3 hint = last_normal_ ? *last_normal_ : step.hint(part);
    const Separation found = separate(part.solid, step.sweep(), hint, far, far, kRoughGap * far);
    last_normal_ = found.normal;
    return found.gap >= far;
  }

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
      box = box.grown(body_.extent);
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

  // The box around a boom holds far too much, so here planes pass over whole groups.
  std::optional<ConvexPart> nearest_to_steel(const Obstacle &obstacle) {
    const SweptShape step = whole_step(0);
    const SweptShape before(rule_.machine, body_, ends_of(from_).paths());
    const double tolerance = kRoughGap * (rule_.margin_of(body_) + kNearSlack * reach_.norm());
    std::optional<ConvexPart> nearest;
    double least = kInfinity;
    const auto may_matter = [&](const ConvexPart &part) {
      if (is_shielded(part) || stays_far(step, part)) return false;
      const double nearer = least - tolerance + body_.radius;
      return !nearest ||
             separate(part.solid, before.sweep(), *last_normal_, nearer, nearer, tolerance).gap <
                 nearer;
    };
    const auto visit = [&](const ConvexPart &part) {
      if (!may_matter(part)) return true;
      nearest = part;
      least = std::max(0.0, std::min(least, before.separation(part, least, tolerance).gap));
      return true;
    };
    obstacle.all_that_matter(swept_, before.middle(), may_matter, visit);
    return nearest;
  }

  // The nearest part's plane hides most others, so a wall of any number of triangles needs few.
  bool meet_parts(const Obstacle &obstacle) {
    // Fewer would leave a bumpy surface to later steps, and more slow down each one.
    constexpr int kMostPlanes = 12;
    const auto known = static_cast<ptrdiff_t>(planes_.size());
    for (int added = 0; added < kMostPlanes; ++added) {
      const std::optional<ConvexPart> part =
          body_.is_part() ? nearest_to_steel(obstacle) : nearest_unshielded(obstacle);
      if (!part) break;
      planes_.push_back(plane_for(*part));
      planes_.back().face(from_);
    }
    const auto is_far = [&](const ContactPlane &plane) { return plane.room(to_) > kNearSlack; };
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
  std::optional<Vec3> last_normal_;
};

// All segments, as one step moves them. Each call returns whether it added a plane.
struct SplineStep {
  const ClearanceRule &rule;
  const Vec3 &reach;
  std::span<const Pose> from;
  std::span<const Pose> to;
  std::span<std::vector<ContactPlane>> planes;

  Move move_of(int body, size_t i, const Box &swept) const {
    return {rule, reach, {from[i], from[i + 1]}, {to[i], to[i + 1]}, body, swept, planes[i]};
  }

  // For `Count` bodies from `first_body` on. include(body, pose, box) adds where one is to a box.
  template <int Count, class Include>
  bool meet_world(int first_body, Include include) const {
    bool has_added = false;
    // What each body fills on its way from `from` to `to`, by segment of the run.
    std::array<std::array<Box, kSegmentsPerWalk>, Count> swept;
    std::array<Box, Count> swept_in_run;
    for (size_t first = 0; first < planes.size(); first += kSegmentsPerWalk) {
      const size_t count = std::min(kSegmentsPerWalk, planes.size() - first);
      Box whole;
      for (int body = 0; body < Count; ++body) {
        const Body &shape = rule.machine.bodies()[first_body + body];
        const Vec3 growth =
            rule.reach_of(shape, {Vec3::Zero(), Vec3::Zero()}).high + kNearSlack * reach;
        Box in_run;
        for (size_t i = 0; i <= count; ++i) {
          Box here;
          include(shape, from[first + i], here);
          include(shape, to[first + i], here);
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
        for (int body = 0; body < Count; ++body) {
          if (!swept_in_run[body].overlaps(bounds)) continue;
          for (size_t i = 0; i < count; ++i) {
            if (!swept[body][i].overlaps(bounds)) continue;
            has_added =
                move_of(first_body + body, first + i, swept[body][i]).meet(obstacle) || has_added;
          }
        }
        return true;
      });
    }
    return has_added;
  }

  // Payload and rope against the parts on one member, in whose frame few are near.
  bool meet_member(Member member) const {
    const Machine &machine = rule.machine;
    const BodySet parts = machine.bodies_on(member);
    const auto bounds_at = [&](size_t point) {
      std::array<Box, 2> bounds;
      for (const Pose *pose : {&from[point], &to[point]}) {
        const MemberFrame frame = frame_of(machine.data_sheet(), member, pose->position[kRopeTop]);
        bounds[kPayloadBody].include(frame.to_local(pose->position[kPayloadCenter]));
        bounds[kRopeBody].include(frame.to_local(pose->position[kRopeTop]));
      }
      bounds[kRopeBody].include(bounds[kPayloadBody]);
      return bounds;
    };
    if (parts == 0) return false;
    bool has_added = false;
    std::array<Box, 2> next = bounds_at(0);
    for (size_t i = 0; i < planes.size(); ++i) {
      std::array<Box, 2> swept = std::exchange(next, bounds_at(i + 1));
      for (const int body : {kPayloadBody, kRopeBody}) {
        const Body &shape = machine.bodies()[body];
        swept[body].include(next[body]);
        Box near = rule.reach_of(shape, swept[body]).grown(kNearSlack * reach.norm());
        if (member == Member::kBoom)
          near = near.grown(Vec3::Constant(shape.extent.norm()) - shape.extent);
        for (BodySet left = parts; left != 0; left &= left - 1) {
          const Body &part = machine.bodies()[std::countr_zero(left)];
          if (!near.overlaps(part.shape.bounds) || !contains(rule.bodies_against(part), body))
            continue;
          has_added = move_of(body, i, near).meet(part.shape) || has_added;
        }
      }
    }
    return has_added;
  }
};

}  // namespace

bool add_contact_planes(const ClearanceRule &rule, const Vec3 &reach, std::span<const Pose> from,
                        std::span<const Pose> to, std::span<std::vector<ContactPlane>> planes) {
  const Machine &machine = rule.machine;
  const SplineStep step{rule, reach, from, to, planes};
  const auto include_anchors = [](const Body &body, const Pose &pose, Box &box) {
    for (int anchor = body.first_anchor; anchor < body.end_anchor(); ++anchor) {
      box.include(pose.position[anchor]);
    }
  };
  const auto include_core = [&](const Body &part, const Pose &pose, Box &box) {
    box.include(
        frame_of(machine.data_sheet(), part.on, pose.position[kRopeTop]).to_world(part.core));
  };
  bool has_added = rule.world.size() > 0 && step.meet_world<2>(kPayloadBody, include_anchors);
  if (machine.parts().empty() || planes.empty()) return has_added;
  for (BodySet left = machine.moving_parts(); left != 0; left &= left - 1) {
    const int body = std::countr_zero(left);
    if (!rule.can_reach_obstacle(machine.bodies()[body])) continue;
    has_added = step.meet_world<1>(body, include_core) || has_added;
  }
  for (int member = 0; member < kMemberCount; ++member) {
    has_added = step.meet_member(static_cast<Member>(member)) || has_added;
  }
  return has_added;
}

}  // namespace crane_core
