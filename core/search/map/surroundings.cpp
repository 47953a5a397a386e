#include "search/map/surroundings.hpp"

#include <algorithm>
#include <tuple>

namespace crane_core {
namespace {

using Core = Convex::Core;

// Calls visit(part) for the parts near the box until one call returns false. It takes a small group
// of an assembly's parts as one box, so that a finely divided mesh costs no more than a coarse one.
template <class Visit>
bool all_coarse_parts(const World &world, const Box &box, double grain, Visit visit) {
  const auto meets = [&](const Box &bounds) { return bounds.overlaps(box); };
  return world.all_obstacles(meets, [&](const Obstacle &obstacle) {
    if (obstacle.assembly() == nullptr) return visit(obstacle.whole());
    const Placement placement(obstacle.whole().solid);
    const BoxTree &tree = obstacle.assembly()->tree();
    ConvexPart part = obstacle.whole();
    const auto descend = [&](const auto &self, BoxTree::NodeId node) -> bool {
      if (!meets(placement.bounds_of(tree.box(node)))) return true;
      if (tree.box(node).size().maxCoeff() <= grain) {
        obstacle.shape_group(node, placement, part);
        return visit(part);
      }
      if (!tree.is_leaf(node))
        return self(self, BoxTree::first_child(node)) && self(self, tree.second_child(node));
      return std::ranges::all_of(tree.numbers(node), [&](uint32_t number) {
        obstacle.shape_part(number, placement, part);
        return !meets(part.bounds) || visit(part);
      });
    };
    return descend(descend, BoxTree::kRoot);
  });
}

// Whether the payload cannot get under it. A triangle that reaches the floor is taken to be part of
// a wall.
bool stands_on_floor(const Survey &survey, const ConvexPart &part) {
  const Convex &solid = part.solid;
  if (solid.core == Core::kHalfSpace) return solid.axes(2, 2) >= 0;
  const double lowest_top = survey.region.low.z() + survey.half_size.z() + survey.radius;
  return (is_upright(solid) || solid.core == Core::kTriangle || solid.core == Core::kPrism) &&
         part.bounds.low.z() + solid.radius <= lowest_top;
}

struct Member {
  const ConvexPart *part;
  bool stands;
  bool is_hidden = false;
};

// A mesh's wall is rows of upright triangles, which would each have the map cut at their edges. Of
// those that stand on the same ground, one on another, only the highest is kept.
void merge_walls(const Survey &survey, std::span<Member> members) {
  struct Wall {
    Point footprint;  // the least x and y, then the greatest
    Vec3 normal;
    Member *member;
  };
  // The cosine between normals that count as parallel, and the sine of a lean that counts as none.
  constexpr double kParallel = 0.99;
  constexpr double kUpright = 0.05;
  std::vector<Wall> upright;
  for (Member &member : members) {
    if (member.part->solid.core != Core::kTriangle) continue;
    const auto &[a, b, c] = member.part->solid.corners;
    const Vec3 normal = cross(b - a, c - a).normalized();
    const Cell bounds = cell_of(member.part->bounds);
    if (std::abs(normal.z()) > kUpright) continue;
    upright.push_back(
        {{bounds.low.x(), bounds.low.y(), bounds.high.x(), bounds.high.y()}, normal, &member});
  }
  const auto bounds_of = [](const Wall &wall) -> const Box & { return wall.member->part->bounds; };
  std::ranges::stable_sort(upright, {}, [&](const Wall &wall) { return bounds_of(wall).low.z(); });
  std::vector<Wall> walls;
  for (const Wall &next : upright) {
    const auto below = std::ranges::find_if(walls, [&](const Wall &wall) {
      return (wall.footprint - next.footprint).abs().maxCoeff() < survey.finest / 2 &&
             std::abs(wall.normal.dot(next.normal)) > kParallel &&
             bounds_of(next).low.z() <= bounds_of(wall).high.z() + survey.finest;
    });
    if (below == walls.end()) {
      if (next.member->stands) walls.push_back(next);
    } else if (bounds_of(next).high.z() > bounds_of(*below).high.z()) {
      below->member->is_hidden = next.member->stands = true;
      *below = next;
    } else {
      next.member->is_hidden = true;
    }
  }
}

}  // namespace

bool has_more_parts_near(const World &world, const Survey &survey, const Cell &cell, size_t count) {
  return !all_coarse_parts(world, survey.neighbourhood_of(cell), survey.grain,
                           [&](const ConvexPart &) { return count-- > 0; });
}

Surroundings::Surroundings(const World &world, const Survey &survey, const Cell &cell) {
  constexpr size_t kUsualParts = 32;
  parts_.reserve(std::min(kUsualParts, world.size()));
  all_coarse_parts(world, survey.neighbourhood_of(cell), survey.grain, [&](const ConvexPart &part) {
    parts_.push_back(part);
    return true;
  });
  std::vector<Member> members;
  members.reserve(parts_.size());
  for (const ConvexPart &part : parts_) members.push_back({&part, stands_on_floor(survey, part)});
  // The order of the world's obstacles depends on that of its edits; an assembly's parts keep
  // theirs.
  std::ranges::sort(members, {},
                    [](const Member &each) { return std::tuple(each.part->id, each.part); });
  merge_walls(survey, members);

  const Vec3 run = (survey.rope_top - survey.region.low.z()) * survey.lean.cwiseAbs();
  const bool is_rope_in_column =
      (run.array() <= survey.half_size.array() + survey.radius / 2).all();
  blockers_.reserve(2 * members.size());
  for (const auto &[part, stands, is_hidden] : members) {
    if (is_hidden) continue;
    blockers_.emplace_back(survey, *part,
                           stands ? Blocker::Body::kColumn : Blocker::Body::kPayload);
    if (!(stands && is_rope_in_column) && part->bounds.low.z() < survey.rope_top + survey.clearance)
      blockers_.emplace_back(survey, *part, Blocker::Body::kRope);
  }
}

}  // namespace crane_core
