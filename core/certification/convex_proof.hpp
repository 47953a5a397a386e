// Proves an arc clear of one convex solid, of the world or of the crane itself, with separating
// planes on ever smaller intervals.
#pragma once

#include <bit>
#include <optional>

#include "certification/clearance_proof.hpp"
#include "certification/corridor.hpp"

namespace crane_core {

// A body's sweep as it counts against this part, when it owes that gap.
inline Sweep sweep_against(const ClearanceRule &rule, Sweep sweep, const Body &body,
                           const ConvexPart &part, double required) {
  const Vec3 more = rule.thickening(body, part, required);
  sweep.half_size += more;
  sweep.rise = more.z();  // only upwards, so that it costs nothing on top of a surface
  return sweep;
}

// The normal of the plane that each body tried last, and will try first. Neighbouring intervals and
// neighbouring parts mostly fall to the same plane.
using Normals = std::array<Vec3, 2>;  // by slot_of

class ConvexProof {
 public:
  // Halvings. A billionth of a piece is as fine as the length tolerance.
  static constexpr int kDeepest = 30;

  // Keeps references.
  ConvexProof(const ClearanceRule &rule, const ConvexPart &part, Normals &normals)
      : rule_(rule), part_(part), normals_(normals) {}

  // Those of `bodies` that one plane each cannot show to keep the whole clearance.
  template <size_t Size>
  BodySet unproven(const SweptBodies<Size> &swept, BodySet bodies) {
    return members_where(bodies, [&](int body) { return !clears(swept, body, false); });
  }

  // With `first`, everything before the hit is proven.
  template <size_t Size>
  std::optional<Hit> search(const Arc<Size> &arc, const SweptBodies<Size> &swept, BodySet bodies,
                            bool first) {
    bodies = from_first_unproven(swept, bodies);
    if (bodies == 0) return std::nullopt;
    return is_final(swept, bodies) ? hit_at(arc.from, bodies) : search_halves(arc, bodies, first);
  }

 private:
  // A proof that needs more planes than this is given up, which counts as a hit. With fewer, a long
  // graze along a curved surface would fail; more only cost time.
  static constexpr int kMostPlanes = 20000;

  Hit hit_at(double time, BodySet bodies) const {
    return {time, part_.id, std::countr_zero(bodies)};
  }

  // Once one body needs a closer look, the others are left to that look too.
  template <size_t Size>
  BodySet from_first_unproven(const SweptBodies<Size> &swept, BodySet bodies) {
    return members_from_first(bodies, [&](int body) { return !clears(swept, body, true); });
  }

  // A line is its own hull, so halving it helps only where the sweep has slack, or to tell the
  // inside of an eased zone.
  template <size_t Size>
  bool is_final(const SweptBodies<Size> &swept, BodySet bodies) const {
    if (Size > 2 || rule_.eases_near(part_, swept.centers())) return false;
    const Body &body = rule_.machine.bodies()[std::countr_zero(bodies)];
    if (is_plain(body)) return swept.slack_of(body).isZero(0);
    return SweptShape(rule_.machine, body, swept.paths(), part_.id).slack().isZero(0);
  }

  // Apart from the recursion, whose frames would otherwise each hold the sweeps.
  template <size_t Size>
  CRANE_NOINLINE BodySet from_first_unproven(const Arc<Size> &arc, BodySet bodies) {
    return from_first_unproven(SweptBodies<Size>(rule_.machine, arc), bodies);
  }

  template <size_t Size>
  std::optional<Hit> search_halves(Arc<Size> arc, BodySet bodies, bool first) {
    // An arc whose slack is infinite is halved without any plane.
    if (arc.depth >= kDeepest || planes_ >= kMostPlanes || ++halvings_ > kMostPlanes)
      return hit_at(arc.from, bodies);
    const Arc<Size> first_half = arc.take_first_half();
    if (!first) {
      if (const BodySet there = from_first_unproven(arc.first_instant(), bodies))
        return hit_at(arc.from, there);
    }
    for (const Arc<Size> *half : {&first_half, &std::as_const(arc)}) {
      const BodySet open = from_first_unproven(*half, bodies);
      if (open == 0) continue;
      if (const auto hit = search_halves(*half, open, first)) return hit;
    }
    return std::nullopt;
  }

  bool is_plain(const Body &body) const { return !body.has_shape && !is_part(part_.id); }

  template <size_t Size>
  CRANE_FLATTEN bool clears(const SweptBodies<Size> &swept, int index, bool is_eased) {
    const Body &body = rule_.machine.bodies()[index];
    if (!is_plain(body)) return shape_clears(swept.paths(), index, is_eased);
    if (!(swept.slack_of(body).sum() < kInfinity)) return false;
    if (!rule_.reach_of(body, swept.anchor_bounds(body)).overlaps(part_.bounds)) return true;
    return has_plane(swept.sweep_of(body), swept.path_of(kPayloadCenter), index, is_eased);
  }

  CRANE_NOINLINE bool shape_clears(const AnchorPaths &paths, int index, bool is_eased) {
    const SweptShape shape(rule_.machine, rule_.machine.bodies()[index], paths, part_.id);
    return shape.slack().sum() < kInfinity &&
           has_plane(shape.sweep(), paths.centers, index, is_eased);
  }

  CRANE_INLINE bool has_plane(const Sweep &sweep, std::span<const Vec3> centers, int index,
                              bool is_eased) {
    const Body &body = rule_.machine.bodies()[index];
    const double required = is_eased ? rule_.required_gap(index, part_, centers) : rule_.clearance;
    const double tolerance = rule_.machine.length_tolerance();
    const double enough = required + body.radius - tolerance;
    Vec3 &normal = normals_[slot_of(index)];
    const Separation found =
        separate(part_.solid, sweep_against(rule_, sweep, body, part_, required), normal, enough,
                 enough, kSeparationPrecision * tolerance);
    ++planes_;
    normal = found.normal;
    return found.gap >= enough;
  }

  const ClearanceRule &rule_;
  const ConvexPart &part_;
  Normals &normals_;
  int planes_ = 0;
  int halvings_ = 0;
};

}  // namespace crane_core
