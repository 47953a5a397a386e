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

class Jog {
 public:
  // `wanted` is in that space, and within the drives' speeds.
  Jog(const Query &query, const StickSpace &space, const Vec3 &wanted)
      : query_(query),
        machine_(query.machine()),
        space_(space),
        wanted_(wanted),
        // The load leans as it goes, which takes rope, and it must not scrape over its support.
        least_height_(wanted.head<2>().isZero(0) || fixed_rope_of(machine_)
                          ? -kInfinity
                          : height_to_brake_at(query.problem, query.start)),
        // Enough for the peaks that a plane does not foresee, and too little to see.
        margin_(1e-4 * machine_.ratings().longest_rope),
        maker_(machine_, space_, wanted_, margin_) {
    if (least_height_ > -kInfinity) walls_.push_back({Vec3::UnitZ(), least_height_});
  }

  JogPlan run() {
    // A corner takes three walls, and each may have to be moved once.
    constexpr int kRounds = 7;
    for (int round = 0; round < kRounds; ++round) {
      if (!build()) {
        if (round == 0 && add_end_stop_ahead()) continue;
        break;
      }
      if (add_end_stops()) continue;
      if (machine_.ratings().is_curved) keep_from_end_stops();
      Trajectory candidate = space_.to_frame(path_);
      if (!project_onto_rope(query_.problem, candidate, SketchEnd::kAnyHeight)) break;
      if (!space_.is_round()) path_ = candidate;
      const Problem problem = problem_ending_at(candidate.position(kInfinity));
      Incumbent best;
      if (submit(query_.for_problem(problem), candidate, best).is_taken()) {
        plan_.course = course_of(best, std::nullopt);
        return plan_;
      }
      const auto fault = certify(problem, candidate, {0, true, query_.cache}).fault;
      if (!fault || fault->kind != Fault::Kind::kHit) break;
      add(maker_.for_hit(*fault, problem, candidate.state(fault->time)));
    }
    return {.hindrance = latest_};
  }

 private:
  // Like any move, a landing may end within the clearance of what it lands on.
  Problem problem_ending_at(const Vec3 &end) const {
    if (!maker_.is_landing()) return query_.problem;
    const ClearanceRule rule = query_.problem.clearance_rule();
    std::vector<Easing> easings = easings_at(machine_, rule.world, rule.clearance,
                                             FlatState::at_rest(end), EasedPlace::kTarget);
    std::erase_if(easings, [](const Easing &easing) { return !is_floor(easing.normal); });
    return query_.problem.with_more_easings(easings);
  }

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
    const double swing_time = machine_.swing_time(space_.to_frame(way.position()));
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
      if (share == 1 && time > kRenewalTime + kFarWall * machine_.swing_time(
                                                             space_.to_frame(closer.position()))) {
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
    Manoeuvre way(query_.problem, snap, space_);
    const FlatState start = way.end();
    std::vector<Wall> ahead = walls_;
    std::vector<Wall> touched;
    Vec3 velocity = wanted_;
    plan_ = {};
    while (const auto wall = take_next(ahead, way.position(), velocity)) {
      touched.push_back(*wall);
      const Vec3 after = maker_.is_landing() ? Vec3::Zero()
                                             : within_top_speed(machine_, space_, way.position(),
                                                                slide(wanted_, touched));
      if (!approach(way, *wall, velocity, after)) break;
      velocity = after;
      if (touched.size() == 1 || (plan_.hindrance.obstacle == 0 && wall->cause.obstacle != 0)) {
        plan_.hindrance = wall->cause;
      }
    }
    plan_.is_free = velocity == wanted_;
    if (!way.change_to(velocity)) return false;
    const double height = way.position().z();
    const std::optional<double> renewal = way.go_on_and_rest();
    if (!renewal) return false;
    plan_.renewal = *renewal;
    path_ = way.motion().empty() ? Trajectory(Piece::coasting(start, 0)) : way.motion();
    if (wanted_.z() <= 0 && !velocity.isZero(0)) add_rise(least_height_ - height);
    return true;
  }

  void add_rise(double rise) {
    if (!(rise > machine_.slop())) return;
    const DriveRates rates = machine_.rates_at(query_.start.position());
    const double duration =
        std::max({machine_.swing_time(query_.start.position()), kPeakSpeed * rise / rates.speed.z(),
                  std::sqrt(kPeakAcceleration * rise / rates.acceleration.z())});
    path_ = with_step(path_, rise * Vec3::UnitZ(), duration);
  }

  static Trajectory with_step(const Trajectory &path, const Vec3 &step, double duration) {
    return superposed(path, Trajectory(Piece::between({}, FlatState::at_rest(step), duration)));
  }

  void keep_from_end_stops() {
    // A step has not got far by the time that it is first needed, so each try takes more.
    constexpr int kTries = 5;
    constexpr double kMore = 1.5;
    const Trajectory plain = path_;
    const double duration = kShortestStep * machine_.swing_time(query_.start.position());
    Vec3 step = Vec3::Zero();
    for (int i = 0; i < kTries; ++i) {
      const Vec3 lack = step_from_end_stops(machine_, space_, path_);
      if (lack.isZero(0)) return;
      step = kMore * (step + lack) + margin_ * lack.normalized();
      path_ = with_step(plain, step, duration);
    }
  }

  // A wall that was there already is moved in.
  void add(const Wall &wall) {
    constexpr double kAlike = 0.999;
    // Steel that is hit again has overshot the load, and may do so by many margins.
    constexpr double kWarier = 3;
    if (wall.cause.obstacle != 0 || latest_.obstacle == 0) latest_ = wall.cause;
    for (Wall &known : walls_) {
      if (known.normal.dot(wall.normal) < kAlike) continue;
      const Vec3 end = path_.position(kInfinity);
      const double nearer = known.room_at(end) - wall.room_at(end);
      if (part_number(wall.cause.body, wall.cause.obstacle) != 0) wariness_ *= kWarier;
      const double least = wariness_ * margin_;
      known.offset += nearer > 2 * least ? nearer : std::max(least, -wall.room_at(end));
      known.cause = wall.cause;
      return;
    }
    walls_.push_back(wall);
  }

  // Returns whether the candidate goes beyond any.
  bool add_end_stops() {
    if (machine_.ratings().is_curved) return add_end_stop_on(path_);
    Vec3 end = path_.position(kInfinity);
    if (fixed_rope_of(machine_) && wanted_.z() == 0) end += rise_onto_rope(machine_, end);
    const Vec3 step = machine_.step_within_reach(FlatState::at_rest(end));
    bool is_beyond = false;
    for (int axis = 0; axis < 3; ++axis) {
      if (std::abs(step[axis]) <= machine_.slop()) continue;
      const Vec3 normal = std::copysign(1.0, step[axis]) * Vec3::Unit(axis);
      add({normal, normal.dot(end + step) + margin_, {.drive = axis}});
      is_beyond = true;
    }
    return is_beyond;
  }

  bool add_end_stop_on(const Trajectory &path) {
    const std::optional<EndStop> stop = first_end_stop(machine_, space_, path);
    const std::optional<Wall> wall = stop ? maker_.for_end_stop(*stop) : std::nullopt;
    if (!wall) return false;
    // Moving a wall does nothing for a load that is past it already.
    const auto is_passed = [&](const Wall &known) {
      return known.cause.obstacle == 0 && known.cause.drive == stop->drive &&
             known.normal.dot(wall->normal) > 0 && known.room_at(path.position(0)) < 0;
    };
    if (std::ranges::any_of(walls_, is_passed)) return false;
    add(*wall);
    return true;
  }

  // Through the mast or beyond a boom's reach, no candidate even fits the drives.
  bool add_end_stop_ahead() {
    // In swing times: the ramps of two changes of velocity, and some coasting.
    constexpr double kRamps = 10;
    if (!machine_.ratings().is_curved) return false;
    const Vec3 here = space_.from_frame(query_.start.position());
    const double time = kRamps * machine_.swing_time(query_.start.position()) +
                        2 * time_to_gain(machine_, space_, here, wanted_);
    path_ = Trajectory(Piece::coasting({{here, wanted_, Vec3::Zero(), Vec3::Zero()}}, time));
    return add_end_stop_on(path_);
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
  const StickSpace &space_;
  Vec3 wanted_;
  double least_height_;
  double margin_;
  WallMaker maker_;
  std::vector<Wall> walls_;
  double wariness_ = 1;
  Trajectory path_;  // the candidate, in that space
  JogPlan plan_;
  Hindrance latest_;  // an obstacle rather than an end stop
};

JogPlan plan_in(const StickSpace &space, const Query &query, const Vec3 &velocity) {
  // The tangent of the stick's angle from straight down, within which a thumb means to land.
  constexpr double kUpright = 0.3;
  // A load that leaves its support, or a corner that planes describe badly, needs a gentler pace.
  constexpr double kGentler = 0.3;
  const Machine &machine = query.machine();
  Vec3 wanted =
      within_top_speed(machine, space, space.from_frame(query.start.position()), velocity);
  JogPlan plan = Jog(query, space, wanted).run();
  const double sideways = wanted.head<2>().norm();
  if (!plan.is_free && sideways > 0 && velocity.head<2>().norm() <= -kUpright * velocity.z()) {
    return Jog(query, space, wanted.z() * Vec3::UnitZ()).run();
  }
  // A try takes longer on a curve, and a crane that is moving has a plan to go on with.
  const int retries = machine.ratings().is_curved && !query.start.is_at_rest() ? 1 : 2;
  for (int retry = 0; retry < retries && !plan.course.exists(); ++retry) {
    wanted.head<2>() *= kGentler;
    plan = Jog(query, space, wanted).run();
  }
  if (wanted.isZero(0)) velocity.cwiseAbs().maxCoeff(&plan.hindrance.drive);
  return plan;
}

// A host's tangent is a frame old, and a thumb is never square. Neither should move the other
// drive.
Vec3 without_sliver(Vec3 velocity) {
  constexpr double kSliver = 0.05;
  const double least = kSliver * velocity.head<2>().norm();
  for (const int axis : {0, 1}) {
    if (std::abs(velocity[axis]) < least) velocity[axis] = 0;
  }
  return velocity;
}

// A straight line halts at the ends of a crane that slews, and at its own steel. To slide along
// those it must bend. Nothing if it had better halt.
std::optional<Vec3> bent_round(const Query &query, const JogPlan &straight, const Vec3 &velocity) {
  // The tangent of the stick's angle from head-on, within which it halts. With less, the load would
  // creep round the end of its reach for minutes.
  constexpr double kHeadOn = 0.3;
  // In swing times: about how late the load follows a change.
  constexpr double kLag = 2;
  const Hindrance &cause = straight.hindrance;
  const bool is_end_stop = cause.obstacle == 0;
  const bool is_curved = is_end_stop ? cause.drive != kHoist : is_part(cause.obstacle);
  if (!is_curved && (straight.course.exists() || !is_end_stop)) return std::nullopt;
  const double lag = kLag * query.machine().swing_time(query.start.position());
  Vec3 bent = across_and_along(velocity, query.start.position() + lag * query.start.velocity());
  const int along = is_end_stop && cause.drive == kSlew ? 1 : 0;
  const Vec3 there = across_and_along(velocity, cause.place).cwiseAbs();
  if (is_curved && there[along] <= kHeadOn * there[1 - along]) {
    if (straight.course.exists()) return std::nullopt;
    bent[along] = 0;
  }
  return bent;
}

}  // namespace

JogPlan plan_jog(const Query &query, const Vec3 &velocity, bool turns) {
  if (!query.machine().ratings().is_curved) return plan_in({}, query, velocity);
  const Vec3 &position = query.start.position();
  // A load that is only lowered must land on the spot below it.
  const bool is_upright = velocity.head<2>().isZero(0);
  const StickSpace round = StickSpace::round(query.machine(), position, !is_upright);
  if (turns || is_upright) {
    return plan_in(round, query, without_sliver(across_and_along(velocity, position)));
  }
  JogPlan straight = plan_in({}, query, velocity);
  if (const std::optional<Vec3> bent = bent_round(query, straight, velocity)) {
    JogPlan sliding = plan_in(round, query, *bent);
    if (sliding.course.exists()) return sliding;
  }
  return straight;
}

}  // namespace crane_core
