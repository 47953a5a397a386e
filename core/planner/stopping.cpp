#include "planner/stopping.hpp"

#include <array>

#include "certification/clearance_proof.hpp"
#include "machine/drive_axes.hpp"
#include "planner/concessions.hpp"
#include "planner/following.hpp"
#include "search/braking.hpp"
#include "search/drive_move.hpp"

namespace crane_core {
namespace {

Vec3 drive_velocity(const Machine &machine, const FlatState &state) {
  return state_to_drive_space(machine, state).velocity();
}

// How long steady braking takes there along each axis of drive space.
Vec3 braking_times(const Machine &machine, const Vec3 &position, const Vec3 &velocity) {
  Vec3 times;
  for (int axis = 0; axis < 3; ++axis) {
    times[axis] = std::abs(velocity[axis]) / braking_rate(machine, position, axis, -velocity[axis]);
  }
  return times;
}

// Follows `way` for that long, which may be no time at all, and then brakes. Returns whether that
// gives a stop, even if it is no better than the best.
bool try_braking_after(const Query &query, const Trajectory &way, double delay, Incumbent &stop) {
  // A slower edge than this is beaten by braking each axis on its own.
  constexpr double kMostTimeScaling = 6;
  // In swing times. So is a longer one, since it cannot hold the deceleration steady.
  constexpr double kLongestEdge = 5;
  const Machine &machine = query.machine();
  const Trajectory followed = way.part(0, delay);
  const FlatState from = delay > 0 ? way.state(delay) : query.start;
  const auto is_stop = [&](const Trajectory &brake) {
    Trajectory whole = followed;
    whole.append(brake);
    return !whole.empty() && !submit(query, whole, stop).is_faulty();
  };
  const Vec3 times = braking_times(machine, from.position(), drive_velocity(machine, from));
  const auto edge = certified_drive_move(query.problem, from, std::nullopt, times.maxCoeff(),
                                         stop.plan().score - delay, kMostTimeScaling);
  const bool has_stop = edge && is_stop(edge->motion);
  if (has_stop && edge->motion.duration() < kLongestEdge * machine.swing_time(from.position()))
    return true;

  const Trajectory onward = way.part(delay, kInfinity);
  const std::optional<Trajectory> brake = braking(query.problem, from, onward);
  if ((brake && is_stop(*brake)) || has_stop) return true;
  // A load that has only just been lifted, or hangs on all of its rope, may have to rise as it
  // brakes.
  const double height = height_to_brake_at(query.problem, from);
  if (!(height > (brake && !brake->empty() ? brake->position(kInfinity) : from.position()).z()) &&
      !(height > from.position().z())) {
    return false;
  }
  const auto lifting = braking(query.problem, from, onward, {.least_height = height});
  return lifting && is_stop(*lifting);
}

// Ever later, by half each time, so that a long plan needs few tries.
bool try_braking_later(const Query &query, const Trajectory &way, Incumbent &stop) {
  // In swing times. A load that rides a limit mostly comes off it within a few of these.
  constexpr double kFirstDelay = 0.3;
  const double step = kFirstDelay * query.machine().swing_time(query.start.position());
  const ClearanceRule rule = query.problem.escape_rule();
  for (double clear = 0, delay = step; delay < std::min(way.duration(), stop.plan().score);
       clear = delay, delay = 1.5 * delay + step) {
    const Trajectory more = way.part(clear, delay);
    for (const Piece &piece : more.pieces()) {
      if (find_hit(rule, piece, false)) return false;
    }
    if (try_braking_after(query, way, delay, stop)) return true;
  }
  return false;
}

// Back to where the load is, which is known to be free, in about this time.
void try_returning(const Query &query, double duration, Incumbent &stop) {
  const FlatState home = FlatState::at_rest(query.machine().nearest_rest(query.start.position()));
  // The guess may be too short or too long.
  for (const double share : {0.7, 1.0, 1.4}) {
    submit(query, drive_move(query.machine(), query.start, home, share * duration), stop);
  }
}

// A guide must be clear of obstacles, so at worst it stays where the load is.
Trajectory braking_guide(const Query &query) {
  const FlatState &from = query.start;
  const Machine &machine = query.machine();
  const double duration = time_to_rest(machine, from);
  FlatState glide = FlatState::at_rest(machine.to_drive_space(from.position()));
  // Steady braking would cover half of speed * duration, but the duration is ample.
  const Vec3 way = drive_velocity(machine, from) * duration / 3;
  const Vec3 end = machine.nearest_rest(stepped(machine, from.position(), way));
  if (is_line_free(query.problem, from.position(), end)) {
    glide.orders[1] = 2 * drive_step(machine, from.position(), end) / duration;
    glide.orders[2] = -glide.velocity() / duration;
  }
  return from_drive_space(machine, Trajectory(Piece::coasting(glide, duration)));
}

Task<> try_refining(const Query &query, RefinementJob job, Incumbent &stop) {
  job.recovers = query.problem.exemptions().recovery.has_value();
  const Refined refined = co_await refine(query, job, stop);
  if (refined.is_sound && !job.seeks_any) stop.note_refined();
  co_await kPause;
}

// Looks for any stop, in ever more time.
Task<> try_finding(const Query &query, Incumbent &stop) {
  // Factors on the time to rest. With smaller steps, the same failure would only be repeated.
  static constexpr std::array kDurations = {1.0, 1.7, 3.0};
  for (const double patience : kDurations) {
    RefinementJob job{braking_guide(query).time_scaled(patience)};
    job.finish = Finish::kNone;
    job.is_hard = job.seeks_any = true;
    co_await try_refining(query, job, stop);
    if (!stop.exists()) try_returning(query, job.guide.duration(), stop);
    if (stop.exists()) break;
  }
}

Task<> try_shortening(const Query &query, bool is_hard, Incumbent &stop) {
  RefinementJob job{braking_guide(query)};
  // The known stop is the better guide, unless it is so long that it mostly follows the earlier
  // plan.
  if (is_hard || stop.plan().onward.duration() < 2 * job.guide.duration())
    job.guide = stop.plan().onward;
  job.is_hard = is_hard;
  co_await try_refining(query, job, stop);
}

Obstruction why_braking_fails(const Query &query) {
  const Machine &machine = query.machine();
  const FlatState &from = query.start;
  const Problem recovering = query.problem.with_recovery(recovery_from(machine, from));
  if (const auto brake = braking(recovering, from, {})) {
    for (const Piece &piece : brake->pieces()) {
      const auto hit = find_hit(query.problem.clearance_rule(), piece, true);
      if (!hit) continue;
      return {.kind = Obstruction::Kind::kCannotAvoid,
              .obstacle = hit->obstacle,
              .position = piece.position(hit->time),
              .body = hit->body};
    }
    return {};
  }
  // Steady braking of the point that the load swings about.
  const double lead = square(machine.swing_time(from.position()));
  const Vec3 swings(lead, lead, 0);
  const FlatState own = on_drive_axes(machine, from);
  const Vec3 velocity = drive_velocity(machine, from) + swings.cwiseProduct(own.jerk());
  const Vec3 way = swings.cwiseProduct(own.acceleration()) +
                   velocity.cwiseProduct(braking_times(machine, from.position(), velocity) / 2);
  return {Obstruction::Kind::kCannotStop, 0, 0, stepped(machine, from.position(), way)};
}

Task<> try_refinements(const Query &query, Finish finish, Incumbent &stop) {
  const bool is_hard = !stop.exists();
  if (is_hard) {
    // With every concession, since any stop is better than none.
    const std::vector<Problem> problems = concessions(query);
    const Query eased = problems.empty() ? query : query.for_problem(problems.back());
    co_await try_finding(eased, stop);
  }
  if (!stop.exists()) co_return;
  // From outside the clearance, a stop that stays outside is worth a try of its own.
  if (stop.plan().escapes() && !starts_within_clearance(query.problem)) {
    co_await try_finding(query, stop);
  }
  if (stop.plan().escapes() && stop.plan().exemptions.escape->is_deepened) {
    std::vector<Problem> problems = concessions(query);
    if (problems.size() > 1) problems.pop_back();
    const Query held = problems.empty() ? query : query.for_problem(problems.back());
    co_await try_finding(held, stop);
  }
  if (finish == Finish::kNone) co_return;
  const Query conceded = query.for_problem(query.problem.with_exemptions(stop.plan().exemptions));
  const int revision = stop.revision();
  co_await try_shortening(conceded, is_hard, stop);
  // A force that is at its limit at the start can be hard to take over.
  if (stop.revision() == revision && !stop.is_refined() && !is_hard) {
    co_await try_shortening(conceded, true, stop);
  }
}

}  // namespace

void try_braking(const Query &query, Incumbent &stop) {
  const bool brakes_at_once = try_braking_after(query, query.ongoing, 0, stop);
  const Trajectory way = brakes_at_once ? query.ongoing : way_along_earlier(query);
  const bool brakes = brakes_at_once || try_braking_later(query, way, stop);
  // Within the clearance already, an escape that brakes at once may beat a stop that cannot.
  if (!brakes || (!brakes_at_once && starts_within_clearance(query.problem))) {
    for (const Problem &problem : concessions(query)) {
      if (brakes && !problem.exemptions().escape) break;
      const Query eased = query.for_problem(problem);
      if (try_braking_after(eased, query.ongoing, 0, stop)) break;
      if (try_braking_later(eased, way, stop)) break;
    }
  }
  // Flying on is a stop too. It must not lose to a longer one that is only gentler.
  if (way.empty() ||
      !(way.duration() < (1 - 1e-9) * stop.plan().motion.duration() || !stop.exists()))
    return;
  Incumbent flown;
  submit_conceding(query, way, flown);
  if (!flown.exists() || (flown.plan().escapes() && stop.exists() && !stop.plan().escapes()))
    return;
  flown.keep_arrival();
  stop.adopt(flown);
}

void try_slowing_down(const Query &query, const Vec3 &target, Incumbent &stop) {
  // Of top speed. Any nearer, what follows would begin at its limit, with no room to steer.
  constexpr double kCruisingShare = 0.97;
  const Machine &machine = query.machine();
  const FlatState &from = query.start;
  const Vec3 most = kCruisingShare * machine.rates_at(from.position()).speed;
  const Vec3 velocity = drive_velocity(machine, from);
  Vec3 cruise = velocity.cwiseMax(-most).cwiseMin(most);
  const Vec3 left =
      drive_step(machine, from.position(), target) - velocity * time_to_rest(machine, from) / 2;
  cruise = (left.array() * cruise.array() > 0).select(cruise, 0);
  if (cruise.isZero(0)) return;
  std::optional<Trajectory> way = braking(query.problem, from, {}, {cruise});
  if (!way || way->empty()) return;
  const FlatState steady = state_from_drive_space(
      machine,
      {{machine.to_drive_space(way->position(kInfinity)), cruise, Vec3::Zero(), Vec3::Zero()}});
  const auto brake = braking(query.problem.stopping_from(steady), steady, {});
  if (!brake) return;
  way->append(*brake);
  submit_conceding(query, *way, stop);
}

Task<> come_to_rest(const Query &query, Finish finish, Incumbent &stop, Obstruction &why) {
  const Machine &machine = query.machine();
  if (query.start.is_at_rest()) {
    submit(query, Trajectory(Piece::coasting(query.start, 0)), stop);
    co_return;
  }
  const bool must_recover = is_beyond_limits(machine, query.start) || query.is_ongoing_a_recovery;
  const Query recovering =
      may_need_recovery(query)
          ? query.for_problem(query.problem.with_recovery(recovery_from(machine, query.start)))
          : query;
  const Query &first = must_recover ? recovering : query;
  if (!stop.exists() || finish != Finish::kNone) try_braking(first, stop);
  if (stop.exists() && finish == Finish::kNone) co_return;
  if (!stop.exists()) why = why_braking_fails(query);
  co_await kPause;
  co_await try_refinements(first, finish, stop);
  if (!stop.exists() && !must_recover && may_need_recovery(query)) {
    try_braking(recovering, stop);
    if (!stop.exists() || finish != Finish::kNone)
      co_await try_refinements(recovering, finish, stop);
  }
  if (stop.exists()) why = {};
}

}  // namespace crane_core
