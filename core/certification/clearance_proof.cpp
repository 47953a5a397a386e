#include "certification/clearance_proof.hpp"

#include <algorithm>
#include <utility>

namespace crane_core {
namespace {

constexpr int kDeepest = 30;
// A proof that needs more planes than this for one obstacle is given up, which counts as a hit.
constexpr int kMostPlanes = 20000;

template <size_t Size>
using Points = std::array<Vec3, Size>;

template <size_t Size>
Box bounds_of(const Points<Size> &points) {
  Box box;
  for (const Vec3 &point : points) box.include(point);
  return box;
}

// De Casteljau's algorithm. `points` becomes the second half, and the first is returned.
template <size_t Size>
Points<Size> cut_first_half(Points<Size> &points) {
  Points<Size> first;
  for (size_t round = 0; round < Size; ++round) {
    first[round] = points[0];
    for (size_t i = 0; i + round + 1 < Size; ++i) points[i] = (points[i] + points[i + 1]) / 2;
  }
  return first;
}

// A stretch of the payload's motion, as control points.
template <size_t Size>
struct Arc {
  Points<Size> position;
  Points<Size> acceleration;
  double from;
  double length;

  Arc take_first_half() {
    length /= 2;
    from += length;
    return {cut_first_half(position), cut_first_half(acceleration), from - length, length};
  }
};

// The pivot is at position + drop / lift * acceleration. With that factor frozen the pivot is a
// polynomial too, and what the freezing loses is bounded by `slack`.
struct Lean {
  double factor = 0;
  double slack = kInfinity;
  double most = kInfinity;  // along x or y

  template <size_t Size>
  Lean(const Crane &crane, const Box &centers, const Points<Size> &acceleration) {
    const Box pull = bounds_of(acceleration);
    const double least_lift = crane.gravity + pull.low.z();
    const double least_drop = crane.rail_height - centers.high.z();
    if (!(least_lift > 0 && least_drop >= 0)) return;
    const double lowest = least_drop / (crane.gravity + pull.high.z());
    const double highest = (crane.rail_height - centers.low.z()) / least_lift;
    const Eigen::Vector2d sideways = pull.high.cwiseMax(-pull.low).head<2>();
    factor = (lowest + highest) / 2;
    slack = (highest - lowest) / 2 * sideways.norm();
    most = highest * sideways.maxCoeff();
  }
};

class ObstacleProof {
 public:
  ObstacleProof(const Surroundings &surroundings, const Obstacle &obstacle, const Vec3 &near,
                bool first)
      : surroundings_(surroundings),
        crane_(surroundings.crane()),
        obstacle_(obstacle),
        normal_(outward_hint(obstacle, near)),
        first_(first) {}

  template <size_t Size>
  std::optional<Hit> search(Arc<Size> arc, int depth) {
    const Doubt doubt = examine(arc.position, arc.acceleration);
    if (doubt == Doubt::kNone) return std::nullopt;
    const Hit hit{arc.from, obstacle_.id, doubt == Doubt::kRope};
    if (depth == kDeepest || planes_ >= kMostPlanes) return hit;
    // A line is its own hull, so halving helps only to tell the inside of an eased zone.
    if (Size <= 2 && !has_eased_zone()) return hit;

    const Arc<Size> first_half = arc.take_first_half();
    if (!first_) {
      const Doubt there = examine(Points<1>{arc.position[0]}, Points<1>{arc.acceleration[0]});
      if (there != Doubt::kNone) return Hit{arc.from, obstacle_.id, there == Doubt::kRope};
    }
    if (const auto earlier = search(first_half, depth + 1)) return earlier;
    return search(arc, depth + 1);
  }

 private:
  enum class Doubt { kNone, kPayload, kRope };

  bool has_eased_zone() const {
    const auto zones = surroundings_.eased_zones();
    return std::any_of(zones.begin(), zones.end(),
                       [&](const EasedZone &zone) { return zone.obstacle == obstacle_.id; });
  }

  bool keeps_gap(const Sweep &sweep, double gap) {
    const double tolerance = surroundings_.tolerance();
    const double enough = gap - tolerance;
    const Separation found =
        separate(obstacle_.solid, sweep, normal_, enough, enough, tolerance / 16);
    ++planes_;
    normal_ = found.normal;
    return found.gap >= enough;
  }

  template <size_t Size>
  Doubt examine(const Points<Size> &position, const Points<Size> &acceleration) {
    const double required = surroundings_.required_gap(obstacle_, position);
    const Box centers = bounds_of(position);
    if (surroundings_.payload_reach(centers).overlaps(obstacle_.bounds) &&
        !keeps_gap({position, crane_.payload.half_size}, required + crane_.payload.radius)) {
      return Doubt::kPayload;
    }
    const Lean lean(crane_, centers, acceleration);
    if (lean.most == kInfinity) return Doubt::kRope;
    if (!surroundings_.rope_reach(centers, lean.most).overlaps(obstacle_.bounds)) {
      return Doubt::kNone;
    }
    Points<2 * Size> rope;
    for (size_t i = 0; i < Size; ++i) {
      rope[i] = position[i];
      rope[Size + i] = position[i] + lean.factor * acceleration[i];
      rope[Size + i].z() = crane_.rail_height;
    }
    // The slack is only ever sideways, so it costs nothing above a surface.
    return keeps_gap({rope, Vec3(lean.slack, lean.slack, 0)}, required) ? Doubt::kNone
                                                                        : Doubt::kRope;
  }

  const Surroundings &surroundings_;
  const Crane &crane_;
  const Obstacle &obstacle_;
  Vec3 normal_;
  bool first_;
  int planes_ = 0;
};

template <size_t Size>
std::optional<Hit> find_hit_along(const Surroundings &surroundings, const Arc<Size> &arc,
                                  bool first) {
  const Box centers = bounds_of(arc.position);
  if (!centers.low.allFinite() || !centers.high.allFinite()) return Hit{0, 0, false};
  const Lean lean(surroundings.crane(), centers, arc.acceleration);
  Box reach = surroundings.payload_reach(centers);
  reach.include(surroundings.rope_reach(centers, lean.most));
  const Vec3 middle = (arc.position.front() + arc.position.back()) / 2;

  std::optional<Hit> earliest;
  surroundings.all_near(reach, [&](const Obstacle &obstacle) {
    const auto hit = ObstacleProof(surroundings, obstacle, middle, first).search(arc, 0);
    if (hit && (!earliest || hit->time < earliest->time)) earliest = hit;
    return first || !hit;
  });
  return earliest;
}

}  // namespace

std::optional<Hit> find_hit(const Surroundings &surroundings, const Piece &piece, bool first) {
  const Arc<kPieceSize> arc{piece.control_points(0), piece.control_points(2), 0, piece.duration};
  return find_hit_along(surroundings, arc, first);
}

bool is_line_clear(const Surroundings &surroundings, const Vec3 &from, const Vec3 &to) {
  const Arc<2> arc{{from, to}, {Vec3::Zero(), Vec3::Zero()}, 0, 1};
  return !find_hit_along(surroundings, arc, false);
}

}  // namespace crane_core
