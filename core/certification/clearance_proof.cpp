#include "certification/clearance_proof.hpp"

#include <utility>

#include "certification/convex_proof.hpp"
#include "certification/corridor.hpp"
#include "world/distance_field.hpp"

namespace crane_core {
namespace {

using BoxId = BoxTree::NodeId;

// Halving on the way down only saves work. The proofs at the leaves go as deep as they must.
constexpr int kDeepestInTrees = 10;

// A stretch on its way down a hierarchy.
template <size_t Size>
struct Probe {
  BoundedArc<Size> stretch;
  Corridor corridor;

  Probe(const Surroundings &surroundings, const Arc<Size> &arc)
      : stretch(surroundings.crane(), arc), corridor(surroundings, stretch) {}

  Vec3 middle() const { return (stretch.arc.position.front() + stretch.arc.position.back()) / 2; }

  // Whether halving the stretch tells more than opening the box would.
  bool is_coarser_than(const Box &box, double looseness) const {
    return stretch.arc.depth < kDeepestInTrees && looseness > box.size().maxCoeff() / 2;
  }
};

// Descends an assembly's hierarchy and the stretch together. A plane that clears a node's box
// clears all its parts, so the work follows how close the move comes and not how fine the parts
// are.
template <size_t Size>
class AssemblyProof {
 public:
  AssemblyProof(const Surroundings &surroundings, const Obstacle &body)
      : surroundings_(surroundings),
        body_(body),
        tree_(body.assembly()->tree()),
        placement_(body.whole().solid),
        solid_(body.whole()) {}

  std::optional<Hit> any_hit(const Probe<Size> &probe) {
    is_eased_ = surroundings_.eases_near(solid_.id, probe.stretch.centers);
    return descend(probe, BoxTree::kRoot, {!is_payload_far(probe), true});
  }

  // Bisects in time, since a flat face may meet thousands of parts at the same instant.
  std::optional<Hit> first_hit(const Probe<Size> &probe) {
    std::optional<Hit> hit = any_hit(probe);
    if (!hit) return hit;
    Arc<Size> second = probe.stretch.arc;
    hit->time = second.from;
    if (second.depth >= ConvexProof::kDeepest) return hit;
    const Arc<Size> first = second.take_first_half();
    if (const auto earlier = first_hit({surroundings_, first})) return earlier;
    return first_hit({surroundings_, second});
  }

 private:
  // What a parent's box has not already cleared.
  struct Open {
    bool payload;
    bool rope;
  };

  bool is_payload_far(const Probe<Size> &probe) const {
    const DistanceField *distances = body_.assembly()->distances();
    if (distances == nullptr) return false;
    const Box &centers = probe.stretch.centers;
    const Payload &payload = surroundings_.crane().payload;
    const double reach = (centers.size() / 2 + payload.half_size).norm() + payload.radius +
                         surroundings_.clearance() + placement_.pose().radius;
    return distances->at(placement_.to_local((centers.low + centers.high) / 2)).least > reach;
  }

  // The corridor has sharp corners, knows no eased zone and takes a turned box for its bounds.
  // Elsewhere a plane seldom clears what the corridor could not.
  bool is_worth_a_plane(const Box &local) const {
    const double rounding =
        surroundings_.crane().payload.radius + surroundings_.clearance() + placement_.pose().radius;
    const double size = local.size().maxCoeff();
    return placement_.is_turned() || size < 4 * rounding ||
           (is_eased_ && size < 4 * surroundings_.crane().payload.half_size.norm());
  }

  Open still_open(const Probe<Size> &probe, const Box &local, Open open) {
    solid_.bounds = placement_.bounds_of(local);
    open.payload = open.payload && probe.corridor.payload_may_touch(solid_.bounds);
    open.rope = open.rope && probe.corridor.rope_may_touch(solid_.bounds);
    if ((!open.payload && !open.rope) || !is_worth_a_plane(local)) return open;

    placement_.shape_box(local, solid_.solid);
    const double required = surroundings_.required_gap(solid_, probe.stretch.arc.position);
    ConvexProof proof(surroundings_, solid_, probe.middle());
    open.payload = open.payload && !proof.payload_clears(probe.stretch, required);
    open.rope = open.rope && !proof.rope_clears(probe.stretch, required);
    return open;
  }

  // A stretch that leaves an eased zone is owed the full clearance, which only halving can mend.
  double looseness(const Probe<Size> &probe) const {
    const BoundedArc<Size> &stretch = probe.stretch;
    const bool leaves_zone =
        surroundings_.eases_near(solid_.id, stretch.centers) &&
        surroundings_.required_gap(solid_, stretch.arc.position) == surroundings_.clearance();
    return probe.corridor.looseness() + (leaves_zone ? stretch.centers.size().maxCoeff() : 0);
  }

  std::optional<Hit> descend(const Probe<Size> &probe, BoxId node, Open open) {
    open = still_open(probe, tree_.box(node), open);
    if (!open.payload && !open.rope) return std::nullopt;

    if (probe.is_coarser_than(tree_.box(node), looseness(probe))) {
      Arc<Size> second = probe.stretch.arc;
      const Arc<Size> first = second.take_first_half();
      for (const Arc<Size> *arc : {&first, &std::as_const(second)}) {
        const Probe<Size> half(surroundings_, *arc);
        const Open rest{open.payload && !is_payload_far(half), open.rope};
        if (const auto hit = descend(half, node, rest)) return hit;
      }
    } else if (tree_.is_leaf(node)) {
      for (const uint32_t number : tree_.numbers(node)) {
        body_.shape_part(number, placement_, solid_);
        if (!probe.corridor.may_touch(solid_.bounds)) continue;
        ConvexProof proof(surroundings_, solid_, probe.middle());
        if (const auto hit = proof.search(probe.stretch, false)) return hit;
      }
    } else {
      for (const BoxId child : {BoxTree::first_child(node), tree_.second_child(node)}) {
        if (const auto hit = descend(probe, child, open)) return hit;
      }
    }
    return std::nullopt;
  }

  const Surroundings &surroundings_;
  const Obstacle &body_;
  const BoxTree &tree_;
  Placement placement_;
  ConvexPart solid_;  // the node's box or the part under test
  bool is_eased_ = false;
};

// Descends the hierarchy of bodies.
template <size_t Size>
class WorldProof {
 public:
  WorldProof(const Surroundings &surroundings, bool first)
      : surroundings_(surroundings), world_(surroundings.world()), first_(first) {}

  std::optional<Hit> run(const Arc<Size> &arc) {
    const Probe<Size> probe(surroundings_, arc);
    for (const Vec3 &point : arc.position) {
      if (!point.allFinite()) return Hit{0, 0, false};
    }
    for (const uint32_t number : world_.half_spaces()) {
      if (!is_settled(arc)) prove(probe, world_.obstacle(number));
    }
    if (!world_.tree().empty()) descend(probe, BoxTree::kRoot);
    return earliest_;
  }

 private:
  bool is_settled(const Arc<Size> &arc) const {
    return earliest_ && (!first_ || earliest_->time <= arc.from);
  }

  void prove(const Probe<Size> &probe, const Obstacle &body) {
    std::optional<Hit> hit;
    if (body.assembly() == nullptr) {
      hit = ConvexProof(surroundings_, body.whole(), probe.middle()).search(probe.stretch, first_);
    } else {
      AssemblyProof<Size> proof(surroundings_, body);
      hit = first_ ? proof.first_hit(probe) : proof.any_hit(probe);
    }
    if (hit && (!earliest_ || hit->time < earliest_->time)) earliest_ = hit;
  }

  void descend(const Probe<Size> &probe, BoxId node) {
    const BoxTree &tree = world_.tree();
    if (is_settled(probe.stretch.arc) || !probe.corridor.may_touch(tree.box(node))) return;
    if (tree.is_leaf(node)) {
      prove(probe, world_.obstacle(tree.numbers(node)[0]));
    } else if (Size > 2 && probe.is_coarser_than(tree.box(node), probe.corridor.looseness())) {
      Arc<Size> second = probe.stretch.arc;
      const Arc<Size> first = second.take_first_half();
      descend({surroundings_, first}, node);
      descend({surroundings_, second}, node);
    } else {
      BoxId sooner = BoxTree::first_child(node);
      BoxId later = tree.second_child(node);
      if (first_ && !probe.corridor.comes_first(tree.box(sooner), tree.box(later))) {
        std::swap(sooner, later);
      }
      descend(probe, sooner);
      descend(probe, later);
    }
  }

  const Surroundings &surroundings_;
  const World &world_;
  bool first_;
  std::optional<Hit> earliest_;
};

}  // namespace

std::optional<Hit> find_hit(const Surroundings &surroundings, const Piece &piece, bool first) {
  const Arc<kPieceSize> arc{piece.control_points(0), piece.control_points(2), 0, piece.duration};
  return WorldProof<kPieceSize>(surroundings, first).run(arc);
}

bool is_line_clear(const Surroundings &surroundings, const Vec3 &from, const Vec3 &to) {
  const Arc<2> arc{{from, to}, {Vec3::Zero(), Vec3::Zero()}, 0, 1};
  return !WorldProof<2>(surroundings, false).run(arc);
}

}  // namespace crane_core
