#include "search/map/surroundings.hpp"

#include <algorithm>
#include <tuple>

namespace crane_core {
namespace {

using Core = Convex::Core;

// Calls visit(part) for the parts near the box until one call returns false. It takes a small group
// of an assembly's parts as one box, so that a finely divided mesh costs no more than a coarse one.
template <class Visit>
bool all_coarse_parts(const World &world, const Survey &survey, const Box &box, Visit visit) {
  const double grain = survey.grain;
  const auto meets = [&](const Box &bounds) { return bounds.overlaps(box); };
  return world.all_obstacles(meets, [&](const Obstacle &obstacle) {
    if (obstacle.assembly() == nullptr) return visit(obstacle.whole());
    const Placement placement(obstacle.whole().solid);
    const BoxTree &tree = obstacle.assembly()->tree();
    ConvexPart part = obstacle.whole();
    obstacle.shape_part(0, placement, part);
    const bool is_terrain = part.solid.core == Core::kPrism;
    const auto descend = [&](const auto &self, BoxTree::NodeId node) -> bool {
      if (!meets(placement.bounds_of(tree.box(node)))) return true;
      const Vec3 size = tree.box(node).size();
      // A height field is solid from its top down, and covers all of its ground.
      const bool is_small = is_terrain
                                ? size.head<2>().maxCoeff() <= grain || size.z() <= survey.coarse
                                : size.maxCoeff() <= grain;
      if (is_small) {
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

// Around what of a half-space is near the region. Its own bounds are endless unless it faces an
// axis to the last bit.
Box near_bounds_of(const Survey &survey, const Convex &half_space) {
  Box box = survey.neighbourhood_of(cell_of(survey.region)).grown(survey.nearness);
  const Vec3 normal = half_space.axes.col(2);
  int axis = 0;
  normal.cwiseAbs().maxCoeff(&axis);
  Vec3 least = normal.cwiseProduct(box.low).cwiseMin(normal.cwiseProduct(box.high));
  least[axis] = 0;
  const double face =
      (normal.dot(half_space.center) + half_space.radius - least.sum()) / normal[axis];
  box.low[axis] = normal[axis] > 0 ? std::min(box.low[axis], face) : face;
  box.high[axis] = normal[axis] > 0 ? face : std::max(box.high[axis], face);
  return box;
}

struct Nearby {
  ConvexPart *part;
  bool stands;
  bool is_hidden = false;
};

// A thin upright box around triangles that stand on the same ground, one on another.
class MeshWall {
 public:
  MeshWall(Nearby &first, double thickest) : member_(&first) {
    const auto &[a, b, c] = first.part->solid.corners;
    const Vec3 normal = cross(b - a, c - a);
    const Vec3 size = first.part->bounds.size();
    Vec3 along(-normal.y(), normal.x(), 0);
    // Faces along the axes make the fewest cells.
    if (size.head<2>().minCoeff() < thickest || !(along.norm() > kTinyLength))
      along = Vec3::Unit(size.x() > size.y() ? 0 : 1);
    axes_.col(0) = along.normalized();
    axes_.col(1) = cross(Vec3::UnitZ(), axes_.col(0));
    extent_ = extent_of(*first.part);
  }

  double thickness() const { return extent_.size().y(); }

  // Returns whether it fits, to within that length.
  bool take(const ConvexPart &triangle, double tolerance) {
    const Box &own = member_->part->bounds;
    if ((triangle.bounds.low - own.low).head<2>().cwiseAbs().maxCoeff() > tolerance ||
        triangle.solid.radius != member_->part->solid.radius) {
      return false;
    }
    const Box more = extent_of(triangle);
    Box both = extent_;
    both.include(more);
    if (both.size().y() > tolerance || more.low.z() > extent_.high.z() + tolerance ||
        both.size().x() > std::min(more.size().x(), extent_.size().x()) + tolerance) {
      return false;
    }
    extent_ = both;
    return true;
  }

  // Puts the box in the first triangle's place.
  void shape() const {
    Convex &solid = member_->part->solid;
    solid.core = Core::kBox;
    solid.axes = axes_;
    solid.center = axes_ * (extent_.low + extent_.high) / 2;
    solid.half_size = extent_.size() / 2;
    member_->part->bounds = solid.bounds();
  }

 private:
  Box extent_of(const ConvexPart &triangle) const {
    Box box;
    for (const Vec3 &corner : triangle.solid.corners) box.include(axes_.transpose() * corner);
    return box;
  }

  Nearby *member_;
  Mat3 axes_ = Mat3::Identity();
  Box extent_;
};

// A mesh's wall is rows of upright triangles, which would each have the map cut at their edges.
void merge_walls(const Survey &survey, std::span<Nearby> members) {
  std::vector<Nearby *> upright;
  for (Nearby &member : members) {
    if (member.part->solid.core == Core::kTriangle &&
        MeshWall(member, survey.finest).thickness() < survey.finest)
      upright.push_back(&member);
  }
  std::ranges::stable_sort(upright, {},
                           [](const Nearby *each) { return each->part->bounds.low.z(); });
  std::vector<MeshWall> walls;
  for (Nearby *next : upright) {
    next->is_hidden = std::ranges::any_of(
        walls, [&](MeshWall &wall) { return wall.take(*next->part, survey.finest); });
    if (!next->is_hidden && next->stands) walls.emplace_back(*next, survey.finest);
  }
  for (const MeshWall &wall : walls) wall.shape();
}

}  // namespace

bool has_more_parts_near(const World &world, const Survey &survey, const Cell &cell, size_t count) {
  const auto has_more_in = [&](const Box &box) {
    return !all_coarse_parts(world, survey, box, [&](const ConvexPart &) { return count-- > 0; });
  };
  return has_more_in(survey.neighbourhood_of(cell)) ||
         std::ranges::any_of(survey.parts(), [&](const Body &part) {
           return part.on != Member::kBase && has_more_in(survey.neighbourhood_of(cell, part));
         });
}

Surroundings::Surroundings(const World &world, const Survey &survey, const Cell &cell) {
  constexpr size_t kUsualParts = 32;
  parts_.reserve(std::min(kUsualParts, world.size()));
  all_coarse_parts(world, survey, survey.neighbourhood_of(cell), [&](const ConvexPart &part) {
    parts_.push_back(part);
    if (part.solid.core == Core::kHalfSpace)
      parts_.back().bounds = near_bounds_of(survey, part.solid);
    return true;
  });
  std::vector<Nearby> members;
  members.reserve(parts_.size());
  for (ConvexPart &part : parts_) members.push_back({&part, stands_on_floor(survey, part)});
  // The order of the world's obstacles depends on that of its edits; an assembly's parts keep
  // theirs.
  std::ranges::sort(members, {},
                    [](const Nearby &each) { return std::tuple(each.part->id, each.part); });
  merge_walls(survey, members);

  const Vec3 run = (survey.rope_top - survey.region.low.z()) * survey.lean.cwiseAbs();
  const bool is_rope_in_column =
      (run.array() <= survey.payload().inner.array() + survey.radius / 2).all();
  blockers_.reserve(2 * members.size());
  for (const auto &[part, stands, is_hidden] : members) {
    if (is_hidden) continue;
    add_load(survey, cell, *part, {stands ? Blocker::Body::kColumn : Blocker::Body::kPayload},
             !(stands && is_rope_in_column));
  }
  for (const Body &part : survey.parts()) add_steel(world, survey, cell, part);
}

void Surroundings::add(const Survey &survey, const Cell &cell, const ConvexPart &part,
                       const Blocker::Mover &mover) {
  const std::optional<Cell> bounds = Blocker::bounds_for(survey, part, mover);
  if (bounds && bounds->distance_to(cell).maxCoeff() < survey.nearness &&
      bounds->touches(cell_of(survey.region)))
    blockers_.emplace_back(survey, part, mover, *bounds);
}

void Surroundings::add_load(const Survey &survey, const Cell &cell, const ConvexPart &part,
                            Blocker::Mover payload, bool with_rope) {
  if (survey.payload().has_shape) payload.shape = &survey.payload().shape.solid;
  add(survey, cell, part, payload);
  if (with_rope && part.bounds.low.z() < survey.rope_top + survey.clearance)
    add(survey, cell, part, {Blocker::Body::kRope, nullptr, payload.follows, payload.play});
}

void Surroundings::add_steel(const World &world, const Survey &survey, const Cell &cell,
                             const Body &part) {
  const Vec3 follows = axes_of(part.on);
  const Box runs = survey.rope_runs();
  const Box play{runs.low.cwiseProduct(follows), runs.high.cwiseProduct(follows)};
  add_load(survey, cell, part.shape,
           {Blocker::Body::kPayload, nullptr, Vec3::Ones() - follows, {-play.high, -play.low}},
           !part.carries_rope(survey.owed));
  if (part.on == Member::kBase) return;
  std::vector<ConvexPart> &near = near_steel_.emplace_back();
  all_coarse_parts(world, survey, survey.neighbourhood_of(cell, part), [&](const ConvexPart &each) {
    near.push_back(each);
    return true;
  });
  std::ranges::stable_sort(near, {}, &ConvexPart::id);
  for (const ConvexPart &each : near) {
    add(survey, cell, each, {Blocker::Body::kSteel, &part.shape.solid, follows, play});
  }
}

}  // namespace crane_core
