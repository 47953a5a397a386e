#include "window/play/pilot.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <utility>

namespace crane_demos {
namespace {

// Seconds of the user's time.
constexpr double kCalmLead = 0.3;
constexpr double kUrgentLead = 0.08;
constexpr double kPatience = 8;           // for a first plan, while the crane is safe
constexpr double kUrgentPatience = 0.15;  // while it is not, or its clock has to wait

// Pushes are reported, so this catches only what the model misses, such as a rope's own mass.
double tolerated_error(const crane_config &config) {
  return std::max(config.clearance / 2, 0.004 * config.hoist_range[1]);
}

}  // namespace

Pilot::Pilot(crane::Planner &planner, LiveCrane &crane, Obstacles &obstacles,
             const crane_state &start)
    : planner_(&planner), crane_(&crane), obstacles_(&obstacles), start_(start) {}

void Pilot::go_to(const crane_state &target) {
  target_ = target;
  target_is_new_ = true;
  on_course_ = false;
  problem_.clear();
  wish_ = {Aim::kTarget, strayed_ || blocked_ ? kUrgentLead : kCalmLead};
}

void Pilot::stop() {
  target_.reset();
  on_course_ = false;
  problem_.clear();
  search_.reset();
  wish_.reset();
  if (crane_->is_moving() || strayed_) wish_ = {Aim::kRest, kUrgentLead};
}

void Pilot::recover() {
  strayed_ = true;
  start_.reset();
  wish_ = {aim(), kUrgentLead};
}

void Pilot::reconsider() {
  if (target_ && !has_arrived() && !is_planning()) wish_ = {Aim::kTarget, kCalmLead};
}

void Pilot::load_changed() {
  const crane_config &config = crane_->config();
  planner_->set_payload(config.payload_mass, config.payload_size, config.payload_radius);
  start_ = crane::make<crane_state>();
  bullet::store(crane_->schedule().last().motion->position(0), start_->position);
  flown_target_.reset();
  blocked_ = strayed_ = false;
  stop();
}

bool Pilot::has_arrived() const {
  return on_course_ && !strayed_ && !is_planning() && !crane_->is_moving();
}

double Pilot::work(const Frame &frame) {
  watch(frame);
  if (wish_) begin(*std::exchange(wish_, {}), frame);
  if (search_) step(frame);
  const bool needs_present = search_ && !search_->takeover;
  return needs_present ? 0 : frame.simulated;
}

void Pilot::watch(const Frame &frame) {
  // A search gets its lead time undisturbed, or a dragged obstacle would let none finish.
  const bool search_is_young = search_ && search_->age < std::min(search_->wish.lead, kCalmLead);
  if (obstacles_->has_changes() && (wish_ || !search_is_young)) look_at_obstacles();
  peak_error_ = std::max(peak_error_, crane_->tracking_error());
  if (is_planning() || start_ || crane_->time() < retry_at_) return;
  if (blocked_ && !strayed_) return look_at_obstacles();  // The load may be past it by now.
  if (strayed_ && peak_error_ < tolerated_error(crane_->config()) / 20) {
    strayed_ = false;  // Feedback has done the job.
    if (!on_course_) wish_ = {aim(), kCalmLead};
    return;
  }

  const bullet::Schedule::Leg &leg = crane_->schedule().last();
  if (strayed_ || crane_->tracking_error() > tolerated_error(crane_->config())) {
    recover();
  } else if (!leg.motion->ends_at_rest() && crane_->time() + 4 * frame.simulated >= leg.ends()) {
    // A scene's target may be a moving state. Pass through it, then come to rest.
    target_.reset();
    on_course_ = false;
    retry_at_ = leg.ends();
    wish_ = {Aim::kRest, kCalmLead};
  }
}

void Pilot::look_at_obstacles() {
  obstacles_->commit(*planner_);
  if (search_ && !wish_) wish_ = {search_->wish.aim, std::min(search_->wish.lead, kCalmLead)};
  search_.reset();
  const double into_plan = std::max(0.0, crane_->time() - crane_->schedule().last().begins);
  blocked_ =
      !start_ && crane_->is_moving() && planner_->check(into_plan).verdict != CRANE_VERDICT_CLEAR;
  if (wish_) {
    if (blocked_) wish_->lead = kUrgentLead;
  } else if (blocked_ || (target_ && !on_course_)) {
    wish_ = {aim(), blocked_ ? kUrgentLead : kCalmLead};
  }
}

void Pilot::begin(const Wish &wish, const Frame &frame) {
  auto request = crane::make<crane_request>();
  // Frames end the search, not the library's default budget.
  request.iteration_limit = std::numeric_limits<std::uint32_t>::max();
  request.flags = CRANE_REQUEST_ESCAPE;
  if (wish.aim == Aim::kRest) {
    request.flags |= CRANE_REQUEST_STOP;
  } else {
    request.target = &target_.value();
  }

  const bullet::Schedule::Leg &leg = crane_->schedule().last();
  strayed_ |= !crane_->is_moving() && !leg.motion->ends_at_rest();
  search_ = {wish, {}};
  try {
    crane_state start{};
    if (start_ || strayed_) {
      start = start_ ? *start_ : planner_->measured_state(crane_->rig().measure());
      request.start = &start;
    } else {
      const double frames = frame.seconds > 0 ? std::max(wish.lead / frame.seconds, 1.0) : 1;
      search_->takeover = std::max(leg.begins, crane_->time() + frames * frame.simulated);
      request.flags |= CRANE_REQUEST_TAKEOVER;
      request.takeover_time = *search_->takeover - leg.begins;
    }
    planner_->begin(request);
  } catch (const crane::Error &error) {
    fail(wish.aim, error.what());
  }
}

// A crane that stands by then can wait for its next plan.
double Pilot::deadline(const Search &search) const {
  const bullet::Schedule::Leg &leg = crane_->schedule().last();
  if (!search.takeover) return INFINITY;
  if (*search.takeover < leg.ends()) return *search.takeover;
  return leg.motion->ends_at_rest() ? INFINITY : leg.ends();
}

void Pilot::step(const Frame &frame) {
  Search &search = search_.value();
  const Wish wish = search.wish;
  search.age += frame.seconds;
  try {
    auto best = crane::make<crane_result>();
    const bool can_improve = planner_->step(frame.slice.seconds, frame.slice.iterations, &best);
    const bool is_due = crane_->time() + frame.simulated > deadline(search);
    const bool found = std::isfinite(best.duration);
    if (!can_improve || (found && (is_due || search.age >= wish.lead))) return publish();
    if (found) return;

    const double waited = wish.waited + search.age;
    if (waited >= (blocked_ || strayed_ ? kUrgentPatience : kPatience)) {
      // Without a cause the library advises more time, which the user has no way to give.
      const char *vague = wish.aim == Aim::kTarget ? "no way to the target was found"
                                                   : "no way to stop in time was found";
      fail(wish.aim, best.cause == CRANE_CAUSE_BUDGET ? vague : planner_->try_finish().message);
    } else if (is_due) {
      search_.reset();
      wish_ = {wish.aim, blocked_ ? wish.lead : 2 * wish.lead, waited};
    }
  } catch (const crane::Error &error) {
    fail(wish.aim, error.what());
  }
}

void Pilot::publish() {
  last_result_ = planner_->finish();
  const Search search = std::exchange(search_, {}).value();
  auto motion = std::make_shared<bullet::PlannedMotion>(planner_->trajectory());
  if (start_) {
    crane_->restart_on(std::move(motion));
  } else {
    const double old_plan_ends = crane_->schedule().last().ends();
    const double begins = std::min(search.takeover.value_or(crane_->time()), old_plan_ends);
    crane_->follow(std::move(motion), std::max(begins, crane_->time()));
  }
  ++plan_count_;
  start_.reset();
  blocked_ = strayed_ = false;
  retry_at_ = 0;

  on_course_ = search.wish.aim == Aim::kTarget;
  flown_target_ = on_course_ ? target_ : std::nullopt;
  if (on_course_) {
    target_is_new_ = false;
    problem_.clear();
  } else if (target_) {
    wish_ = {Aim::kTarget, kCalmLead};  // This stop was to win time.
  }
}

void Pilot::fail(Aim aim, const std::string &message) {
  search_.reset();
  if (aim == Aim::kRest) {
    if (blocked_ || (problem_.empty() && !strayed_)) problem_ = message;
    if (blocked_)
      retry_at_ =
          crane_->time() + 0.1 * swing_period(crane_->config(), crane_->config().hoist_range[1]);
    if (strayed_) steady_for_a_while();
    return;
  }

  const bool was_new = std::exchange(target_is_new_, false);
  if (strayed_ && on_course_ && !blocked_) {
    steady_for_a_while();
  } else if (blocked_ || strayed_) {
    on_course_ = false;
    problem_ = message;
    wish_ = {Aim::kRest, kUrgentLead};
  } else if (!on_course_) {
    problem_ = message;
    if (was_new && flown_target_ && crane_->is_moving()) {
      target_ = flown_target_;  // A refused click leaves the move under way alone.
      on_course_ = true;
    }
  }
}

void Pilot::steady_for_a_while() {
  crane_->steady();
  const double rope = crane_->rig().measure().drive_position[CRANE_HOIST];
  // No multiple of half a swing, so that the next try meets another phase of it.
  retry_at_ = crane_->time() + 0.6 * swing_period(crane_->config(), rope);
  peak_error_ = 0;
}

}  // namespace crane_demos
