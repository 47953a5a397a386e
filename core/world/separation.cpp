#include "world/separation.hpp"

#include <algorithm>

#include "world/simplex.hpp"

namespace crane_core {
namespace {

// On round shapes GJK never ends by itself. Stopping sooner only narrows the gap that it finds.
constexpr int kMostGjkSteps = 48;

// From a point of the solid's core to one of the sweep's shape.
struct Offset {
  Vec3 vector;
  Vec3 on_shape;
  Vec3 on_solid;
};

// How far a core reaches along a direction of any length.
CRANE_INLINE double reach_along(const Convex &core, const Vec3 &direction) {
  if (core.core != Convex::Core::kBox) return direction.dot(core.support(direction));
  return direction.dot(core.center) +
         (core.axes.transpose() * direction).cwiseAbs().dot(core.half_size);
}

// The least along `normal`. Either core may be null, for the origin.
CRANE_NOINLINE CRANE_FLATTEN Offset least_offset(const Convex *solid, const Sweep &sweep,
                                                 const Vec3 &normal) {
  const Convex *shape = sweep.shape;
  const bool shape_turns = shape != nullptr && !sweep.axes.empty();
  const bool solid_turns = solid != nullptr && !sweep.solid_axes.empty();
  const size_t period = std::max({sweep.axes.size(), sweep.solid_axes.size(), size_t{1}});
  size_t turn = 0;
  size_t point = 0;
  double least = kInfinity;
  for (size_t i = 0; i < period; ++i) {
    double reach = 0;
    if (shape_turns) reach += reach_along(*shape, -(sweep.axes[i].transpose() * normal));
    if (solid_turns) reach += reach_along(*solid, sweep.solid_axes[i].transpose() * normal);
    for (size_t j = i; j < sweep.points.size(); j += period) {
      if (const double height = normal.dot(sweep.points[j]) - reach; height < least) {
        least = height;
        turn = i;
        point = j;
      }
    }
  }
  Offset offset{sweep.points[point], Vec3::Zero(), Vec3::Zero()};
  const auto farthest_of = [&](const Convex &core, std::span<const Mat3> axes,
                               const Vec3 &direction, Vec3 &local) -> Vec3 {
    if (axes.empty()) return local = core.support(direction);
    local = core.support(axes[turn].transpose() * direction);
    return axes[turn] * local;
  };
  if (shape != nullptr) offset.vector += farthest_of(*shape, sweep.axes, -normal, offset.on_shape);
  if (solid != nullptr)
    offset.vector -= farthest_of(*solid, sweep.solid_axes, normal, offset.on_solid);
  return offset;
}

// The weights with which a simplex's corners add up to a point of it.
Vec3 weights_of(std::span<const Vec3> corners, const Vec3 &point) {
  if (corners.size() == 1) return Vec3::UnitX();
  const Vec3 edge = corners[1] - corners[0];
  const Vec3 offset = point - corners[0];
  if (corners.size() == 2) {
    const double share = offset.dot(edge) / edge.squaredNorm();
    return {1 - share, share, 0};
  }
  const Vec3 other = corners[2] - corners[0];
  const Vec3 normal = cross(edge, other);
  const double second = cross(offset, other).dot(normal) / normal.squaredNorm();
  const double third = cross(edge, offset).dot(normal) / normal.squaredNorm();
  return {1 - second - third, second, third};
}

// The widest gap between one solid and one sweep along the normals tried so far.
class GapSearch {
 public:
  GapSearch(const Convex &solid, const Sweep &sweep) : solid_(solid), sweep_(sweep) {}

  const Separation &best() const { return best_; }

  // Returns the least offset along `normal` from a point of the solid's core to one of the sweep.
  Vec3 measure(const Vec3 &normal) {
    const Vec3 &half = sweep_.half_size;
    const Vec3 corner(std::copysign(half.x(), normal.x()), std::copysign(half.y(), normal.y()),
                      std::copysign(half.z(), normal.z()) - sweep_.rise);
    Vec3 offset = sweep_.is_plain()
                      ? Vec3(farthest(sweep_.points, -normal) - solid_.support(normal))
                      : least_offset(&solid_, sweep_, normal).vector;
    offset -= corner;
    const double gap = offset.dot(normal) - solid_.radius;
    if (gap > best_.gap) best_ = {normal, gap};
    return offset;
  }

  void measure_both_ways(const Vec3 &normal) {
    measure(normal);
    measure(-normal);
  }

  // GJK. False if the cores touch or overlap, where it has no normal to offer.
  bool descend(Vec3 normal, double enough, double hopeless, double tolerance) {
    Simplex simplex;
    double shortest = kInfinity;
    for (int step = 0; step < kMostGjkSteps; ++step) {
      const Vec3 offset = measure(normal);
      if (best_.gap >= enough || shortest - solid_.radius - best_.gap <= tolerance) return true;
      const Vec3 nearest = simplex.add(offset);
      const double distance = nearest.norm();
      if (distance - solid_.radius < hopeless) return true;
      if (distance <= tolerance || !(distance < shortest)) break;
      shortest = distance;
      normal = nearest / distance;
    }
    return best_.gap + solid_.radius > tolerance;
  }

 private:
  const Convex &solid_;
  const Sweep &sweep_;
  Separation best_{Vec3::UnitZ(), -kInfinity};
};

Separation separate_from_half_space(const Convex &solid, const Sweep &sweep) {
  const Vec3 normal = solid.axes.col(2);
  if (!sweep.is_plain()) return {normal, rear_of(sweep, normal) - solid.extent(normal)};
  return {normal, normal.dot(farthest(sweep.points, -normal) - solid.center) +
                      normal.z() * sweep.rise - normal.cwiseAbs().dot(sweep.half_size) -
                      solid.radius};
}

// A load rests on a face: one of its own or of the solid's.
void try_faces(const Convex &solid, const Sweep &sweep, GapSearch &search) {
  const auto try_turned = [&](const Convex &core, std::span<const Mat3> turns) {
    const Mat3 axes = turns.empty() ? core.axes : Mat3(turns[turns.size() / 2] * core.axes);
    for (int axis = 0; axis < 3; ++axis) {
      if (const double length = axes.col(axis).norm(); length > kTinyLength)
        search.measure_both_ways(axes.col(axis) / length);
    }
  };
  if (sweep.shape != nullptr) try_turned(*sweep.shape, sweep.axes);
  if (!sweep.solid_axes.empty()) try_turned(solid, sweep.solid_axes);
  const bool turned = solid.axes != Mat3::Identity();
  for (int axis = 0; axis < 3; ++axis) {
    search.measure_both_ways(Vec3::Unit(axis));
    if (turned) search.measure_both_ways(solid.axes.col(axis));
  }
  if (solid.core != Convex::Core::kTriangle && solid.core != Convex::Core::kPrism) return;
  const auto &[a, b, c] = solid.corners;
  const Vec3 normal = cross(b - a, c - a);
  if (const double length = normal.norm(); length > kTinyLength)
    search.measure_both_ways(normal / length);
}

// For contact on an edge, or on a hull, whose faces are unknown: moves the shapes slightly apart,
// and takes GJK's normal from there.
void try_nudged(Convex solid, const Sweep &sweep, double tolerance, GapSearch &search) {
  const double nudge = 2 * kDeepestOverlap * tolerance;
  solid.center.z() -= nudge / 2;
  for (Vec3 &corner : solid.corners) corner.z() -= nudge / 2;
  Sweep smaller = sweep;
  smaller.half_size = (sweep.half_size.array() - nudge).max(0);
  Convex shape;
  if (sweep.shape != nullptr) {
    shape = *sweep.shape;
    shape.half_size = (shape.half_size.array() - nudge).max(0);
    smaller.shape = &shape;
  }
  GapSearch nudged(solid, smaller);
  if (nudged.descend(search.best().normal, kInfinity, -kInfinity, tolerance)) {
    search.measure(nudged.best().normal);
  }
}

}  // namespace

Vec3 outward_hint(const ConvexPart &part, const Vec3 &position) {
  if (part.solid.core == Convex::Core::kHalfSpace) return part.solid.axes.col(2);
  Vec3 away = position - part.bounds.clamp(position);
  if (away.squaredNorm() == 0) away = position - part.solid.center;
  const double length = away.norm();
  return length > kTinyLength ? Vec3(away / length) : Vec3::UnitZ();
}

Separation separate(const Convex &solid, const Sweep &sweep, const Vec3 &hint, double enough,
                    double hopeless, double tolerance) {
  if (solid.core == Convex::Core::kHalfSpace) return separate_from_half_space(solid, sweep);
  GapSearch search(solid, sweep);
  if (search.descend(hint, enough, hopeless, tolerance)) return search.best();

  try_faces(solid, sweep, search);
  const bool is_level_box = solid.core == Convex::Core::kBox && solid.axes(2, 2) == 1;
  if (!is_level_box && search.best().gap < std::min(enough, -solid.radius - tolerance)) {
    try_nudged(solid, sweep, tolerance, search);
  }
  return search.best();
}

double rear_of(const Sweep &sweep, const Vec3 &normal) {
  const Vec3 rear = sweep.shape == nullptr ? farthest(sweep.points, -normal)
                                           : least_offset(nullptr, sweep, normal).vector;
  return normal.dot(rear) + normal.z() * sweep.rise - normal.cwiseAbs().dot(sweep.half_size);
}

double gap_along(const Convex &solid, const Sweep &sweep, const Vec3 &normal) {
  GapSearch search(solid, sweep);
  search.measure(normal);
  return search.best().gap;
}

// GJK once more, which remembers where each corner of its simplex came from.
Witnesses find_witnesses(const Convex &solid, const Sweep &sweep, const Vec3 &hint,
                         double tolerance) {
  std::array<Offset, kMostGjkSteps> seen;
  Simplex simplex;
  Vec3 normal = hint;
  Vec3 nearest = Vec3::Constant(kInfinity);
  for (int step = 0; step < kMostGjkSteps && solid.core != Convex::Core::kHalfSpace; ++step) {
    seen[step] = least_offset(&solid, sweep, normal);
    seen[step].vector -= normal.cwiseSign().cwiseProduct(sweep.half_size);
    const double gap = normal.dot(seen[step].vector);
    if (nearest.norm() - gap <= tolerance) {
      const Vec3 weights = weights_of(simplex.corners(), nearest);
      if (!(weights.minCoeff() > -tolerance / nearest.norm())) break;
      Witnesses found{{normal, gap - solid.radius}, Vec3::Zero(), Vec3::Zero()};
      for (int i = 0; i < std::ssize(simplex.corners()); ++i) {
        const Offset &corner =
            *std::ranges::find(&seen[0], &seen[step], simplex.corners()[i], &Offset::vector);
        found.on_shape += weights[i] * corner.on_shape;
        found.on_solid += weights[i] * corner.on_solid;
      }
      return found;
    }
    const Vec3 nearer = simplex.add(seen[step].vector);
    if (!(nearer.norm() > tolerance && nearer.norm() < nearest.norm())) break;
    nearest = nearer;
    normal = nearest.normalized();
  }
  const Separation widest = separate(solid, sweep, hint, kInfinity, -kInfinity, tolerance);
  const Offset least = least_offset(&solid, sweep, widest.normal);
  return {widest, least.on_shape, least.on_solid};
}

}  // namespace crane_core
