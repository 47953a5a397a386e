// What a candidate runs into becomes a wall, and the next candidate respects it.
#include "driver/jog.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "machine/fixed_rope.hpp"
#include "planner/submission.hpp"
#include "refinement/rope_projection.hpp"
#include "search/braking.hpp"
#include "trajectory/superposition.hpp"

namespace crane_core {
namespace {

// Of top speed. Any nearer, the drives would have no room to steer the load.
constexpr double kFullStick = 0.97;
// Of the wanted speed. What a wall leaves of it below this is no use to anyone.
constexpr double kSlowestSlide = 0.03;

// The payload's centre must stay where normal . x is at least `offset`.
struct Wall {
  Vec3 normal;
  double offset;
  ObstacleId obstacle = 0;  // none for an end stop

  double room_at(const Vec3 &position) const { return normal.dot(position) - offset; }
};

Vec3 within_top_speed(const Machine &machine, Vec3 velocity) {
  const Vec3 most = kFullStick * machine.top_speed();
  velocity = (machine.workspace().size().array() > 0).select(velocity, 0);
  // The rails slow down together, so that the load keeps to the stick's direction.
  velocity.head<2>() /= std::max(1.0, velocity.cwiseQuotient(most).head<2>().cwiseAbs().maxCoeff());
  const double hoisting = kFullStick * machine.ratings().drives[2].top_speed;
  velocity.z() = std::clamp(velocity.z(), -hoisting, hoisting);
  return velocity;
}

// The nearest velocity that goes into none of the walls: along one of them, or along two.
Vec3 slide(const Vec3 &wanted, const std::vector<Wall> &walls) {
  Vec3 best = Vec3::Zero();
  const auto consider = [&](const Vec3 &velocity) {
    const auto enters = [&](const Wall &wall) {
      return wall.normal.dot(velocity) < -1e-9 * wanted.norm();
    };
    if (velocity.norm() > std::max(best.norm(), kSlowestSlide * wanted.norm()) &&
        std::ranges::none_of(walls, enters)) {
      best = velocity;
    }
  };
  for (const Wall &wall : walls) {
    consider(wanted - wall.normal.dot(wanted) * wall.normal);
    for (const Wall &other : walls) {
      const Vec3 edge = cross(wall.normal, other.normal);
      if (edge.norm() > 1e-3) consider(edge.dot(wanted) / edge.squaredNorm() * edge);
    }
  }
  return best;
}

class Jog {
 public:
  Jog(const Query &query, const Vec3 &wanted)
      : query_(query),
        machine_(query.machine()),
        wanted_(wanted),
        // The load leans as it goes, which takes rope, and it must not scrape over its support.
        least_height_(wanted.head<2>().isZero(0) || fixed_rope_of(machine_)
                          ? -kInfinity
                          : height_to_brake_at(query.problem, query.start)),
        // Enough for the peaks that a plane does not foresee, and too little to see.
        margin_(1e-4 * machine_.ratings().longest_rope) {
    if (least_height_ > -kInfinity) walls_.push_back({Vec3::UnitZ(), least_height_});
  }

  JogPlan run() {
    // A corner takes three walls, and each may have to be moved once.
    constexpr int kRounds = 7;
    for (int round = 0; round < kRounds && build(); ++round) {
      if (add_end_stops()) continue;
      if (!project_onto_rope(query_.problem, candidate_, SketchEnd::kAnyHeight)) break;
      const Problem problem = problem_of_candidate();
      Incumbent best;
      if (submit(query_.for_problem(problem), candidate_, best).is_taken()) {
        plan_.course = course_of(best, std::nullopt);
        return plan_;
      }
      const auto fault = certify(problem, candidate_, {0, true, query_.cache}).fault;
      if (!fault || fault->kind != Fault::Kind::kHit) break;
      add_wall(*fault, problem);
    }
    return {.obstacle = obstacle_};
  }

 private:
  bool is_landing() const { return wanted_.z() < 0 && wanted_.head<2>().isZero(0); }

  // Like any move, a landing may end within the clearance of what it lands on.
  Problem problem_of_candidate() const {
    if (!is_landing()) return query_.problem;
    const ClearanceRule rule = query_.problem.clearance_rule();
    std::vector<Easing> easings =
        easings_at(machine_, rule.world, rule.clearance,
                   FlatState::at_rest(candidate_.position(kInfinity)), EasedPlace::kTarget);
    std::erase_if(easings, [](const Easing &easing) { return !is_floor(easing.normal); });
    return query_.problem.with_more_easings(easings);
  }

  // Up to 25 degrees, which a load does not slip off.
  static bool is_floor(const Vec3 &normal) { return normal.z() > 0.9; }

  // Of the walls that are not touched yet, the one that this velocity reaches first.
  static std::optional<Wall> take_next(std::vector<Wall> &walls, const Vec3 &position,
                                       const Vec3 &velocity) {
    const auto time_to = [&](const Wall &wall) {
      const double closing = -wall.normal.dot(velocity);
      return closing > 1e-9 * velocity.norm() ? wall.room_at(position) / closing : kInfinity;
    };
    const auto next = std::ranges::min_element(walls, {}, time_to);
    if (next == walls.end() || time_to(*next) == kInfinity) return std::nullopt;
    const Wall wall = *next;
    walls.erase(next);
    return wall;
  }

  // Goes on towards the wall so far that a change from `before` to `after` then ends right at it.
  // Where that is too far already, it closes in more slowly. False if the wall is not near yet.
  bool approach(Manoeuvre &way, const Wall &wall, const Vec3 &before, const Vec3 &after) const {
    // Of the closing speed. Below these, a step is quicker anyway.
    constexpr std::array kShares = {1.0, 0.7, 0.45, 0.25};
    Manoeuvre direct = way;
    const bool can_turn = direct.change_to(after);
    const double room = wall.room_at((can_turn ? direct : way).position());
    if (room <= margin_) return true;

    const Vec3 closing = before - after;
    const double swing_time = machine_.swing_time(way.position());
    std::optional<Manoeuvre> best;
    double most = kSlowestApproach * swing_time;
    for (const double share : kShares) {
      const Vec3 velocity = after + share * closing;
      Manoeuvre closer = way;
      if (!closer.change_to(velocity)) continue;
      if (wall.room_at(closer.position()) < 0) continue;
      Manoeuvre turned = closer;
      if (!turned.change_to(after)) continue;
      const double time = wall.room_at(turned.position()) / -wall.normal.dot(velocity);
      if (!(time >= 0)) continue;
      if (share == 1 && time > kRenewalTime + kFarWall * machine_.swing_time(closer.position())) {
        return false;
      }
      closer.coast(time);
      best = closer;
      most = turned.duration() + time - way.duration();
      break;
    }
    // Over a short way, one step is quicker than two changes of velocity. It goes no faster than
    // the stick asks.
    const Vec3 step = room / -wall.normal.dot(closing) * closing;
    if (can_turn &&
        way.change_and_step(after, step, kPeakSpeed * step.norm() / closing.norm(), most)) {
      return true;
    }
    if (best) way = *best;
    return true;
  }

  bool build() {
    const Vec3 snap = query_.ongoing.empty() ? Vec3::Zero() : query_.ongoing.pieces()[0].snap(0);
    Manoeuvre way(query_.problem, snap);
    std::vector<Wall> ahead = walls_;
    std::vector<Wall> touched;
    Vec3 velocity = wanted_;
    plan_ = {};
    while (const auto wall = take_next(ahead, way.position(), velocity)) {
      touched.push_back(*wall);
      const Vec3 after =
          is_landing() ? Vec3::Zero() : within_top_speed(machine_, slide(wanted_, touched));
      if (!approach(way, *wall, velocity, after)) break;
      velocity = after;
      if (plan_.obstacle == 0) plan_.obstacle = wall->obstacle;
      if (touched.size() == 1) wall->normal.cwiseAbs().maxCoeff(&plan_.drive);
    }
    plan_.is_free = velocity == wanted_;
    if (!way.change_to(velocity)) return false;
    const double height = way.position().z();
    const std::optional<double> renewal = way.go_on_and_rest();
    if (!renewal) return false;
    plan_.renewal = *renewal;
    candidate_ = way.motion().empty() ? Trajectory(Piece::coasting(query_.start, 0)) : way.motion();
    if (wanted_.z() <= 0 && !velocity.isZero(0)) add_rise(least_height_ - height);
    return true;
  }

  void add_rise(double rise) {
    if (!(rise > machine_.slop())) return;
    const double duration = std::max(
        {machine_.swing_time(query_.start.position()), kPeakSpeed * rise / machine_.top_speed().z(),
         std::sqrt(kPeakAcceleration * rise / machine_.steady_acceleration().z())});
    const FlatState risen = FlatState::at_rest(rise * Vec3::UnitZ());
    candidate_ = superposed(candidate_, Trajectory(Piece::between({}, risen, duration)));
  }

  // A wall that was there already is moved in.
  void add(const Wall &wall) {
    constexpr double kAlike = 0.999;
    for (Wall &known : walls_) {
      if (known.normal.dot(wall.normal) < kAlike) continue;
      const Vec3 end = candidate_.position(kInfinity);
      const double nearer = known.room_at(end) - wall.room_at(end);
      known.offset += nearer > 2 * margin_ ? nearer : std::max(margin_, -wall.room_at(end));
      known.obstacle = wall.obstacle;
      return;
    }
    walls_.push_back(wall);
  }

  // Returns whether the candidate ends beyond any.
  bool add_end_stops() {
    Vec3 end = candidate_.position(kInfinity);
    if (fixed_rope_of(machine_) && wanted_.z() == 0) end += rise_onto_rope(machine_, end);
    const Vec3 step = machine_.step_within_reach(FlatState::at_rest(end));
    bool is_beyond = false;
    for (int axis = 0; axis < 3; ++axis) {
      if (std::abs(step[axis]) <= machine_.slop()) continue;
      const Vec3 normal = std::copysign(1.0, step[axis]) * Vec3::Unit(axis);
      add({normal, normal.dot(end + step) + margin_});
      is_beyond = true;
    }
    return is_beyond;
  }

  // The plane that touches the nearest part where the hit begins.
  void add_wall(const Fault &fault, const Problem &problem) {
    const FlatState state = candidate_.state(fault.time);
    const std::array<Vec3, 2> anchors = {state.position(),
                                         machine_.sample_at(motion_of(state)).rope_top};
    const Body &body = machine_.bodies()[fault.body == kPayloadBody ? kPayloadBody : kRopeBody];
    const Sweep sweep{std::span(anchors).first(body.anchor_count), body.half_size};
    Box box;
    for (const Vec3 &anchor : sweep.points) box.include(anchor);
    Separation nearest{-wanted_.normalized(), kInfinity};
    const auto measure = [&](const ConvexPart &part) {
      if (part.id != fault.obstacle) return true;
      const Separation found = separate(part.solid, sweep, outward_hint(part, anchors[0]),
                                        kInfinity, -kInfinity, machine_.length_tolerance());
      if (found.gap < nearest.gap) nearest = found;
      return true;
    };
    problem.world().all_near(problem.clearance_rule().reach_of(body, box).grown(margin_), measure);
    // The rope stands nearly upright, and its lean is no slope to climb.
    Vec3 normal = nearest.normal;
    if (std::abs(normal.z()) < 2 * machine_.ratings().max_slope) normal.z() = 0;
    normal.normalize();
    const double gap = nearest.gap - body.radius;
    const double landing = is_landing() && is_floor(normal) && gap < kInfinity ? gap : 0;
    obstacle_ = fault.obstacle;
    add({normal, normal.dot(anchors[0]) + margin_ - landing, fault.obstacle});
  }

  // In swing times. A wall that is farther off is left to a later renewal.
  static constexpr double kFarWall = 3;
  // Likewise: no approach need take longer.
  static constexpr double kSlowestApproach = 30;
  // Of a rest-to-rest piece, for a unit way and time, with a little to spare.
  static constexpr double kPeakSpeed = 2.3;
  static constexpr double kPeakAcceleration = 8.5;

  const Query &query_;
  const Machine &machine_;
  Vec3 wanted_;
  double least_height_;
  double margin_;
  std::vector<Wall> walls_;
  Trajectory candidate_;
  JogPlan plan_;
  ObstacleId obstacle_ = 0;  // the latest that was hit
};

}  // namespace

JogPlan plan_jog(const Query &query, const Vec3 &velocity) {
  // The tangent of the stick's angle from straight down, within which a thumb means to land.
  constexpr double kUpright = 0.3;
  // A load that leaves its support, or a corner that planes describe badly, needs a gentler pace.
  constexpr double kGentler = 0.3;
  const Machine &machine = query.machine();
  Vec3 wanted = within_top_speed(machine, velocity);
  JogPlan plan = Jog(query, wanted).run();
  const double sideways = wanted.head<2>().norm();
  if (!plan.is_free && sideways > 0 && velocity.head<2>().norm() <= -kUpright * velocity.z()) {
    return Jog(query, wanted.z() * Vec3::UnitZ()).run();
  }
  for (int retry = 0; retry < 2 && !plan.course.exists(); ++retry) {
    wanted.head<2>() *= kGentler;
    plan = Jog(query, wanted).run();
  }
  if (wanted.isZero(0)) velocity.cwiseAbs().maxCoeff(&plan.drive);
  return plan;
}

}  // namespace crane_core
