#include "certification/clearance_proof.hpp"

#include <cmath>
#include <utility>

#include "certification/assembly_proof.hpp"
#include "machine/drive_space.hpp"

namespace crane_core {
namespace {

// Around a part in any blend of those frames. It is everything if they say nothing.
Box bounds_in(std::span<const MemberFrame> frames, const MemberFrame &error, const Body &part) {
  const Vec3 slack = error.origin + error.axes * part.core.high.cwiseMax(-part.core.low);
  if (!(slack.sum() + frames[0].origin.sum() + frames[0].axes.sum() < kInfinity)) {
    return Box{Vec3::Zero(), Vec3::Zero()}.grown(kInfinity);
  }
  Box box;
  for (const MemberFrame &frame : frames) box.include(frame.to_world(part.core));
  return box.grown(slack).grown(part.radius);
}

bool has_obstacle_in(const World &world, const Box &box) {
  return !world.all_obstacles([&](const Box &bounds) { return bounds.overlaps(box); },
                              [](const Obstacle &) { return false; });
}

// Descends the hierarchy of obstacles, for payload and rope together and then for each part.
template <size_t Size>
class WorldProof {
 public:
  WorldProof(const ClearanceRule &rule, bool first) : rule_(rule), first_(first) {}

  std::optional<Hit> run(const Arc<Size> &arc, BodySet bodies) {
    for (size_t i = 0; i < Size; ++i) {
      if (!std::isfinite((arc.position[i] + arc.pull[i]).sum())) {
        return Hit{0, 0, kPayloadBody};
      }
    }
    if (rule_.world.size() > 0 && (bodies & kPayloadAndRope) != 0) {
      prove_in_world(arc, nullptr, bodies & kPayloadAndRope);
    }
    if (!rule_.machine.parts().empty() && !is_settled(arc)) prove_parts(arc, bodies);
    return earliest_;
  }

 private:
  void note(const std::optional<Hit> &hit) {
    if (hit && (!earliest_ || hit->time < earliest_->time)) earliest_ = hit;
  }

  CRANE_NOINLINE void prove_in_world(const Arc<Size> &arc, const Body *part, BodySet bodies) {
    const World &world = rule_.world;
    const Probe<Size> probe(rule_, arc, part);
    for (const uint32_t number : world.half_spaces()) {
      if (!is_settled(arc)) prove(probe, world.obstacle(number), bodies);
    }
    if (!world.tree().empty()) descend(probe, BoxTree::kRoot, bodies);
  }

  // Against the world, and payload and rope against them. Boxes settle most of that.
  CRANE_NOINLINE void prove_parts(const Arc<Size> &arc, BodySet bodies) {
    const Machine &machine = rule_.machine;
    const SweptBodies<Size> swept(machine, arc);
    const auto reach_of = [&](const Body &load) {
      return rule_.reach_of(load, swept.anchor_bounds(load));
    };
    const std::array reaches = {reach_of(machine.bodies()[kPayloadBody]),
                                reach_of(machine.bodies()[kRopeBody])};
    const AnchorPaths start{swept.paths().centers.first(1), swept.paths().tops.first(1)};
    std::array<MemberFrame, Size> frames;
    MemberFrame error;
    std::optional<Member> framed;
    for (int body = kFirstPartBody; body < std::ssize(machine.bodies()) && !is_settled(arc);
         ++body) {
      const Body &part = machine.bodies()[body];
      const bool is_asked =
          contains(bodies & machine.moving_parts(), body) && rule_.world.size() > 0;
      const BodySet near = members_where(bodies & rule_.bodies_against(part), [&](int each) {
        return reaches[each].overlaps(part.envelope);
      });
      if (!is_asked && near == 0) continue;
      if (std::exchange(framed, part.on) != part.on) {
        error = enclose_frames(machine.data_sheet(), part.on, swept.paths().tops,
                               swept.paths().slack, frames.data());
      }
      const Box box = bounds_in(frames, error, part);
      if (is_asked &&
          has_obstacle_in(rule_.world, box.grown(rule_.margin_of(part) - part.radius))) {
        prove_in_world(arc, &part, 1U << body);
      }
      const BodySet load =
          members_where(near, [&](int each) { return reaches[each].overlaps(box); });
      if (load == 0 || is_settled(arc)) continue;
      Normals normals;
      normals.fill(SweptShape(machine, machine.bodies()[kPayloadBody], start, part.shape.id)
                       .hint(part.shape));
      note(ConvexProof(rule_, part.shape, normals).search(arc, swept, load, first_));
    }
  }

  bool is_settled(const Arc<Size> &arc) const {
    return earliest_ && (!first_ || earliest_->time <= arc.from);
  }

  CRANE_NOINLINE void prove(const Probe<Size> &probe, const Obstacle &obstacle, BodySet bodies) {
    std::optional<Hit> hit;
    Normals normals;
    normals.fill(outward_hint(
        obstacle.whole(), probe.part == nullptr ? probe.arc.middle() : probe.corridor.middle()));
    if (obstacle.assembly() == nullptr) {
      hit = ConvexProof(rule_, obstacle.whole(), normals)
                .search(probe.arc, probe.swept, bodies, first_);
    } else {
      AssemblyProof<Size> proof(rule_, obstacle, normals);
      hit = proof.any_hit(probe, bodies);
      if (hit && first_) hit = proof.first_hit(probe.arc, probe.part, bodies);
    }
    note(hit);
  }

  void descend(const Probe<Size> &probe, BoxTree::NodeId node, BodySet bodies) {
    const BoxTree &tree = rule_.world.tree();
    if (is_settled(probe.arc)) return;
    bodies = members_from_first(
        bodies, [&](int body) { return probe.corridor.may_touch(tree.box(node), body); });
    if (bodies == 0) return;
    if (tree.is_leaf(node)) {
      prove(probe, rule_.world.obstacle(tree.numbers(node)[0]), bodies);
    } else if (Size > 2 && probe.is_coarser_than(tree.box(node), probe.corridor.looseness())) {
      probe.any_half(rule_, [&](const Probe<Size> &half) {
        descend(half, node, bodies);
        return is_settled(half.arc);
      });
    } else {
      BoxTree::NodeId sooner = BoxTree::first_child(node);
      BoxTree::NodeId later = tree.second_child(node);
      if (first_ && !probe.corridor.comes_first(tree.box(sooner), tree.box(later))) {
        std::swap(sooner, later);
      }
      descend(probe, sooner, bodies);
      descend(probe, later, bodies);
    }
  }

  const ClearanceRule &rule_;
  bool first_;
  std::optional<Hit> earliest_;
};

// Into how many pieces that step of drive space is cut.
int arcs_of_line(const Machine &machine, const Vec3 &step) {
  // rad. A piece then keeps to its arc within a few length tolerances.
  constexpr double kWidestTurn = 0.4;
  if (!machine.ratings().is_curved) return 1;
  const bool luffs = machine.data_sheet().type == CraneType::kBoom;
  const double turn = std::abs(step[kSlew]) + (luffs ? std::abs(step[kLuff]) : 0);
  return 1 + static_cast<int>(lesser(turn, 2 * kTurn) / kWidestTurn);
}

}  // namespace

std::optional<Hit> find_hit(const ClearanceRule &rule, const Piece &piece, bool first) {
  const Arc<kPieceSize> arc = arc_of(rule.machine, piece);
  std::optional<Hit> hit = WorldProof<kPieceSize>(rule, first).run(arc, rule.machine.all_bodies());
  // Which of two bodies was met first must not depend on the order of the obstacles.
  // Hits within four of the proof's finest intervals count as simultaneous.
  const double instant = std::ldexp(piece.duration, 2 - ConvexProof::kDeepest);
  while (first && hit && hit->body > 0) {
    const auto other = WorldProof<kPieceSize>(rule, true).run(arc, (1U << hit->body) - 1);
    if (!other || other->time > hit->time + instant) break;
    hit = Hit{std::min(hit->time, other->time), other->obstacle, other->body};
  }
  return hit;
}

std::optional<Hit> find_hit_of(BodySet bodies, const ClearanceRule &rule, const Piece &piece,
                               bool first) {
  return WorldProof<kPieceSize>(rule, first).run(arc_of(rule.machine, piece), bodies);
}

std::optional<Hit> find_hit_between(const ClearanceRule &rule, const FlatState &from,
                                    const FlatState &to) {
  const Arc<2> arc{{from.position(), to.position()},
                   {rule.machine.motion_pull(from), rule.machine.motion_pull(to)},
                   0,
                   0,
                   ConvexProof::kDeepest};
  for (size_t body = 0; body < rule.machine.bodies().size(); ++body) {
    if (const auto hit = WorldProof<2>(rule, false).run(arc, 1U << body)) return hit;
  }
  return std::nullopt;
}

std::optional<Hit> find_hit_on_line(BodySet bodies, const ClearanceRule &rule, const Vec3 &from,
                                    const Vec3 &to, bool first) {
  const Machine &machine = rule.machine;
  if (!machine.ratings().is_curved && !first) {
    return WorldProof<2>(rule, false).run({{from, to}, {Vec3::Zero(), Vec3::Zero()}, 0, 1}, bodies);
  }
  if (from == to) {
    const Arc<2> spot{{from, to}, {Vec3::Zero(), Vec3::Zero()}, 0, 0, ConvexProof::kDeepest};
    return WorldProof<2>(rule, false).run(spot, bodies);
  }

  const FlatState steady{
      {machine.to_drive_space(from), drive_step(machine, from, to), Vec3::Zero(), Vec3::Zero()}};
  const Piece line = Piece::coasting(steady, 1);
  const int arcs = arcs_of_line(machine, steady.velocity());
  const auto state_at = [&](int joint) {
    return state_from_drive_space(machine, line.state(static_cast<double>(joint) / arcs));
  };
  for (int i = 0; i < arcs; ++i) {
    const Piece piece = Piece::between(state_at(i), state_at(i + 1), 1.0 / arcs);
    Arc<kPieceSize> arc{piece.control_points(0), {}, i * piece.duration, piece.duration};
    arc.pull.fill(Vec3::Zero());
    if (const auto hit = WorldProof<kPieceSize>(rule, first).run(arc, bodies)) return hit;
  }
  return std::nullopt;
}

}  // namespace crane_core
