#include "driver/navigator.hpp"

#include <algorithm>
#include <utility>

namespace crane_core {
namespace {

// s for which the crane flies on along a plan that is safe but no longer wanted, while its
// successor is sought. With less it would brake for every change of mind.
constexpr double kGrace = 0.3;
// s without a plan, after which the host is told so. The search goes on.
constexpr double kLongSearch = 2;
// Iterations without a gain, after which a plan is left as it is. A stop soon gains no more.
constexpr int64_t kImprovingGoal = 2000;
constexpr int64_t kImprovingStop = 30;
// A crane at rest may think for this share of its move, and this many seconds at most. A route is
// harder to change once it is under way.
constexpr double kThinkingShare = 0.02;
constexpr double kLongestThought = 0.4;

bool is_out_of_reach(const Machine &machine, const Vec3 &position) {
  return (machine.nearest_rest(position) - position).norm() > machine.slop();
}

// A part's name; payload and rope share the other.
std::string name_or(const CraneSpec &crane, int body, const char *other) {
  return body >= kFirstPartBody ? name_of_body(crane, body) : other;
}

}  // namespace

bool Navigator::is_overdue() const { return planless_for_ > kGrace; }

// ---- Time and changes

// Something has come near a load at rest, or wind or rope have put it just out of reach. Once for
// each plan and each change, since nothing else can alter the answer.
void Navigator::prove_rest() {
  if (pilot_.is_certified()) return;
  const Vec3 here = pilot_.position();
  const bool is_at_goal = aim_ == Aim::kGoal && pilot_.has_ended();
  keep_job();
  if (is_out_of_reach(pilot_.machine(), here)) {
    rest_at(here);
  } else if (pilot_.seek(stop_request(FlatState::at_rest(here))).has_plan && !is_at_goal) {
    aim_ = Aim::kRest;
  }
  proven_plan_ = pilot_.plan_count();
  reconsider();
}

bool Navigator::begin_frame() {
  holds_clock_ = false;
  pilot_.begin_frame();
  const bool has_changed = pilot_.notice_changes();
  if (!pilot_.is_moving() && (has_changed || proven_plan_ != pilot_.plan_count())) prove_rest();
  if (!has_changed) return false;
  // What was in the way may have gone.
  reconsider();
  if (aim_ == Aim::kGoal && !is_stored_) improving_ = kImprovingGoal;
  return true;
}

void Navigator::advance(double seconds) {
  if (!holds_clock_) pilot_.advance(seconds);
  thinking_for_ = holds_clock_ ? thinking_for_ + seconds : 0;
  planless_for_ += seconds;
}

void Navigator::begin_order() {
  if (aim_ != Aim::kRest) aim_ = Aim::kObsolete;
  if (pilot_.has_ended()) aim_ = Aim::kRest;
  job_.reset();
  is_job_under_way_ = false;
  reconsider();
}

void Navigator::set_override(double share) {
  if (std::exchange(override_, share) != share) mark_stale();
}

void Navigator::block(Blockage blockage) {
  pilot_.note_planning();
  blockage_ = std::move(blockage);
}

void Navigator::give_up(Blockage blockage) {
  block(std::move(blockage));
  is_worth_trying_ = false;
}

// ---- Goals

// Before the plan in force is replaced: the planner alone knows how much of the job is done.
void Navigator::keep_job() {
  if (is_job_under_way_) job_ = pilot_.planner().job_left(pilot_.time());
}

Request Navigator::request_for(const Goal &goal) {
  // Any slower, a move's figures would leave the range in which planning works.
  constexpr double kSlowest = 1e-4;
  keep_job();
  Request request;
  request.target = FlatState::at_rest(goal.target);
  if (!job_ && pilot_.is_moving()) {
    job_ = goal.job.taking_over(pilot_.planner().job_left(pilot_.time()));
  }
  request.job = job_.value_or(goal.job);
  request.job.speed_scale = std::max(goal.job.speed_scale * override_, kSlowest);
  return request;
}

// `time_left`: of the plan that it replaces, if that served the same request.
void Navigator::take_goal_plan(const Attempt &attempt, double time_left) {
  constexpr double kGain = 0.999;
  const bool has_gained = pilot_.time_left() < kGain * time_left;
  improving_ = has_gained ? kImprovingGoal : improving_ - static_cast<int64_t>(attempt.iterations);
  if (attempt.is_exhausted || improving_ < 0) improving_ = 0;
  note_goal_plan();
}

void Navigator::note_goal_plan() {
  aim_ = Aim::kGoal;
  is_job_under_way_ = true;
  is_stale_ = is_stored_ = false;
  planless_for_ = 0;
  unblock();
}

void Navigator::note_failure(const Attempt &attempt) {
  const bool is_proven =
      attempt.is_exhausted || pilot_.planner().obstruction().kind != Obstruction::Kind::kUnknown;
  if (!is_proven && planless_for_ < kLongSearch) return;
  block(attempt.refusal ? *attempt.refusal : explain_(pilot_.planner()));
  is_worth_trying_ = !is_proven;
  has_failed_in_motion_ = pilot_.is_moving();
}

void Navigator::think(bool is_ready) {
  if (!pilot_.can_wait() || is_stored_) return;
  const double thought = std::min(kThinkingShare * pilot_.time_left(), kLongestThought);
  holds_clock_ = (improving_ > 0 && thinking_for_ < thought) ||
                 (!is_ready && thinking_for_ < pilot_.swing_time());
}

void Navigator::head_for(const Goal &goal, bool is_ready) {
  const bool is_on_course = serves(Aim::kGoal);
  if (is_on_course) planless_for_ = 0;
  if (is_on_course && (improving_ == 0 || pilot_.has_ended())) return think(is_ready);
  if (!pilot_.is_moving() && std::exchange(has_failed_in_motion_, false)) reconsider();
  if (!is_on_course && !is_worth_trying_) return do_without_plan();

  const double time_left = is_on_course ? pilot_.time_left() : kInfinity;
  // A stop may be needed too.
  const double share = pilot_.is_certified() || !pilot_.is_moving() ? 1 : 0.5;
  const Attempt attempt =
      is_on_course ? pilot_.improve(request_for(goal)) : pilot_.seek(request_for(goal), share);
  if (attempt.has_plan) {
    take_goal_plan(attempt, time_left);
    think(is_ready);
  } else if (is_on_course) {
    improving_ = 0;
  } else {
    note_failure(attempt);
    do_without_plan();
  }
}

bool Navigator::try_stored(const Goal &goal) {
  if (!pilot_.try_stored(goal, override_)) return false;
  note_goal_plan();
  improving_ = 0;
  is_stored_ = true;
  return true;
}

bool Navigator::try_from(const FlatState &start, const Goal &goal, const Vec3 &top_speed) {
  Request request = request_for(goal);
  request.start = start;
  const Attempt attempt = pilot_.seek(std::move(request), 1, top_speed);
  if (attempt.has_plan) take_goal_plan(attempt, kInfinity);
  return attempt.has_plan;
}

void Navigator::steer(Course course) {
  pilot_.fly(std::move(course));
  aim_ = Aim::kSteered;
  is_stale_ = is_job_under_way_ = false;
  planless_for_ = 0;
  unblock();
}

// ---- Stops

void Navigator::do_without_plan() {
  const double planless_for = planless_for_;
  if (!pilot_.is_certified() || blockage_ || is_overdue()) come_to_rest();
  planless_for_ = planless_for;
  // A plan that has not begun need not.
  holds_clock_ = pilot_.can_wait();
}

void Navigator::come_to_rest() {
  planless_for_ = 0;
  const bool is_stopping = aim_ == Aim::kRest && pilot_.is_certified();
  if (is_stopping && improving_ <= 0) return;
  if (pilot_.has_ended()) {
    // A goal that has been reached stays so, while the load settles or the crane is paused.
    if (aim_ != Aim::kGoal) aim_ = Aim::kRest;
    return;
  }
  keep_job();
  const Attempt attempt =
      is_stopping ? pilot_.improve(stop_request()) : pilot_.seek(stop_request());
  if (attempt.has_plan) {
    const int64_t left = is_stopping ? improving_ : kImprovingStop;
    improving_ = attempt.is_exhausted ? 0 : left - static_cast<int64_t>(attempt.iterations);
    aim_ = Aim::kRest;
    if (is_blocked_by(Blockage::Kind::kCannotAvoid) || is_blocked_by(Blockage::Kind::kCannotStop))
      unblock();
  } else if (is_stopping) {
    improving_ = 0;
  } else if (!pilot_.is_certified()) {
    brace();
  }
}

// Does the least harm, while the search for a certified stop goes on.
void Navigator::brace() {
  if (const Fault fault = pilot_.fault(); fault.obstacle != 0) {
    const CraneSpec &crane = pilot_.machine().data_sheet();
    block({Blockage::Kind::kCannotAvoid,
           text_of(name_or(crane, fault.body, "the load"), " cannot keep clear of ",
                   name_of_obstacle(crane, fault.obstacle), ", and brakes"),
           fault.obstacle, fault.body});
  } else {
    block({Blockage::Kind::kCannotStop,
           "no stop within the limits is known, so the crane brakes as best it can"});
  }
  if (braced_plan_ == pilot_.plan_count() || !pilot_.brake_regardless()) return;
  braced_plan_ = pilot_.plan_count();
  is_job_under_way_ = false;
  aim_ = Aim::kRest;
}

void Navigator::stand_by() {
  reconsider();
  come_to_rest();
  if (pilot_.is_certified()) return unblock();
  if (pilot_.is_moving() || is_blocked_by(Blockage::Kind::kStart)) return;
  const Fault fault = pilot_.fault();
  const CraneSpec &crane = pilot_.machine().data_sheet();
  block({Blockage::Kind::kStart,
         fault.obstacle == 0 ? "the crane cannot hold its load there"
                             : text_of(name_of_obstacle(crane, fault.obstacle), " is where ",
                                       name_or(crane, fault.body, "the load or its rope"), " is"),
         fault.obstacle, fault.body});
}

void Navigator::rest_at(const Vec3 &position) {
  keep_job();
  pilot_.rest_at(position);
  aim_ = Aim::kRest;
}

bool Navigator::try_machine(std::shared_ptr<const Machine> machine) {
  if (pilot_.is_moving() && is_out_of_reach(*machine, pilot_.position())) return false;
  pilot_.use_machine(std::move(machine));
  if (!pilot_.is_moving()) prove_rest();
  reconsider();
  return true;
}

}  // namespace crane_core
