#include "driver/pursuit.hpp"

#include <numbers>

#include "driver/manoeuvre.hpp"
#include "machine/drive_space.hpp"
#include "planner/submission.hpp"

namespace crane_core {
namespace {

// Share of the longest rope: how far the target may stray from its line before the plan follows.
constexpr double kStraying = 2e-4;

// In shares of the longest rope: how far apart two things are, or drift in a swing time.
double separation_of(const Pilot &pilot, const MovingTarget &a, const MovingTarget &b) {
  return ((a.position - b.position).norm() +
          pilot.swing_time() * (a.velocity - b.velocity).norm()) /
         pilot.machine().ratings().longest_rope;
}

// Where the target will be by the time that the load can get there, or leaves the crane's reach.
Vec3 meeting_place(const Pilot &pilot, const MovingTarget &target, double speed_scale) {
  constexpr int kRounds = 8;
  const Machine &machine = pilot.machine();
  // Speeding up and braking take about a period.
  const double ramps = 2 * std::numbers::pi * pilot.swing_time();
  Vec3 place = target.position;
  for (int round = 0; round < kRounds && !target.velocity.isZero(0); ++round) {
    const Vec3 times = drive_step(machine, pilot.position(),
                                  machine.ratings().is_curved ? machine.nearest_rest(place) : place)
                           .cwiseAbs()
                           .cwiseQuotient(speed_scale * drive_speeds(machine));
    place = machine.nearest_rest(target.position + (times.maxCoeff() + ramps) * target.velocity);
  }
  return place;
}

bool is_leaving(const Pilot &pilot, const MovingTarget &target) {
  const auto beyond = [&](const Vec3 &at) {
    return (pilot.machine().nearest_rest(at) - at).norm();
  };
  const double now = beyond(target.position);
  return now > 0 && beyond(target.position + pilot.swing_time() * target.velocity) > now;
}

}  // namespace

void Pursuit::advance(double seconds) {
  planned_for_.position += seconds * planned_for_.velocity;
  since_look_ += seconds;
}

bool Pursuit::try_intercepting(Navigator &navigator, const MovingTarget &target) {
  // In swing times. A quicker edge would have the trolley jump at every jitter of the target. A
  // slower one loses to a search, since one piece cannot cruise.
  constexpr double kQuickest = 4;
  constexpr double kSlowest = 20;
  constexpr double kGrowth = 1.1;
  const Query query = navigator.pilot().query(navigator.speed_override());
  const double swing_time = navigator.pilot().swing_time();
  const Vec3 &velocity = target.velocity;
  for (double time = kQuickest * swing_time; time < kSlowest * swing_time; time *= kGrowth) {
    Manoeuvre way(query.problem, Vec3::Zero());
    const FlatState met{{target.position + time * velocity, velocity, Vec3::Zero(), Vec3::Zero()}};
    if (!way.steer_to(met, time)) continue;
    const std::optional<double> renewal = way.go_on_and_rest();
    if (!renewal) return false;
    Incumbent best;
    const Submission submission = submit(query, way.motion(), best);
    if (submission.is_hit()) return false;
    if (!submission.is_taken()) continue;
    navigator.steer(course_of(best, std::nullopt));
    renewal_ = *renewal;
    meeting_.reset();
    return true;
  }
  return false;
}

void Pursuit::chase(Navigator &navigator, const MovingTarget &target) {
  // Of the way there. A nearer place is not worth another search, unless the target stands there.
  const double drift = target.velocity.isZero(0) ? 0 : 0.05;
  const Pilot &pilot = navigator.pilot();
  // The nearest place would creep round the end of the reach for ever.
  if (meeting_ && pilot.machine().ratings().is_curved && is_leaving(pilot, target)) return;
  const Vec3 place = meeting_place(pilot, target, navigator.speed_override());
  if (meeting_ && (place - meeting_->target).norm() <= drift * (place - pilot.position()).norm()) {
    return;
  }
  navigator.begin_order();
  meeting_ = Goal{place};
}

void Pursuit::judge(Navigator &navigator, const MovingTarget &target) {
  // Shares of the longest rope, to come and to go. A target that keeps turning is never met
  // exactly, and the state must not flicker.
  const double alongside = is_alongside_ ? 0.02 : 0.005;
  const Pilot &pilot = navigator.pilot();
  const FlatState load = pilot.course().motion.state(pilot.time());
  is_alongside_ = separation_of(pilot, {load.position(), load.velocity()}, target) <= alongside;
  if (!navigator.serves(Navigator::Aim::kGoal)) return;
  if (!pilot.has_ended() || is_alongside_ ||
      pilot.machine().nearest_rest(target.position) == target.position) {
    navigator.unblock();
  } else if (!navigator.blockage()) {
    navigator.block({Blockage::Kind::kTarget, "the target is out of reach"});
  }
}

void Pursuit::serve(Navigator &navigator, const MovingTarget &target, double frame) {
  // s between looks at a target that is far off or cannot be reached.
  constexpr double kInterval = 0.25;
  const Pilot &pilot = navigator.pilot();
  const bool is_on_line = separation_of(pilot, target, planned_for_) <= kStraying;
  const bool intercepts = navigator.aim() == Navigator::Aim::kSteered && pilot.is_certified();
  bool looks = !meeting_ || since_look_ >= kInterval;
  if (intercepts) {
    looks = !is_on_line || !navigator.serves(Navigator::Aim::kSteered) ||
            is_due(renewal_, pilot.time(), frame);
  } else if (meeting_ && is_on_line && target.velocity.isZero(0)) {
    looks = false;  // A search is the better way to a target that stands still.
  }

  if (looks) {
    since_look_ = 0;
    const bool has_plan = try_intercepting(navigator, target);
    if (!has_plan && intercepts && !navigator.is_overdue()) return;
    planned_for_ = target;
    if (!has_plan) chase(navigator, target);
  } else if (intercepts) {
    navigator.keep_steering();
  }
  if (meeting_) navigator.head_for(*meeting_);
  judge(navigator, target);
}

}  // namespace crane_core
