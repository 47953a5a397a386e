#include "world/separation.hpp"

#include "world/simplex.hpp"

namespace crane_core {
namespace {

// On round shapes GJK never ends by itself. Stopping sooner only narrows the gap that it finds.
constexpr int kMostGjkSteps = 48;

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
    Vec3 offset = farthest(sweep_.points, -normal) - solid_.support(normal) - corner;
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
  return {normal, normal.dot(farthest(sweep.points, -normal) - solid.center) +
                      normal.z() * sweep.rise - normal.cwiseAbs().dot(sweep.half_size) -
                      solid.radius};
}

// A load rests on a face: one of its own or of the solid's.
void try_faces(const Convex &solid, GapSearch &search) {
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
  const Sweep smaller{sweep.points, (sweep.half_size.array() - nudge).max(0).matrix(), sweep.rise};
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

  try_faces(solid, search);
  const bool is_level_box = solid.core == Convex::Core::kBox && solid.axes(2, 2) == 1;
  if (!is_level_box && search.best().gap < std::min(enough, -solid.radius - tolerance)) {
    try_nudged(solid, sweep, tolerance, search);
  }
  return search.best();
}

}  // namespace crane_core
