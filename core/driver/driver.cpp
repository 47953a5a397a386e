#include "driver/driver.hpp"

#include <utility>

#include "machine/drive_space.hpp"
#include "machine/mean_command.hpp"

namespace crane_core {
namespace {

Setpoint setpoint_of(const Pilot &pilot) {
  // Before it begins, a plan has no snap.
  const double time = pilot.can_wait() ? -1 : pilot.time();
  return {pilot.machine(), pilot.course().motion.held_motion(time)};
}

// In the planner's turn of the slew.
Setpoint first_setpoint_of(const Pilot &pilot) {
  Setpoint setpoint = setpoint_of(pilot);
  double &slew = setpoint.crane.state.drive_position[kSlew];
  slew = pilot.planner().published_slew().unwrapped(0, slew);
  return setpoint;
}

// In the turn that the slew reaches from `last` in that time, however the plan has changed.
Setpoint setpoint_after(const Setpoint &last, const Pilot &pilot, double seconds) {
  Setpoint next = setpoint_of(pilot);
  if (pilot.machine().data_sheet().slews()) {
    const double travel = seconds * (last.drive(kSlew).speed + next.drive(kSlew).speed) / 2;
    double &slew = next.crane.state.drive_position[kSlew];
    slew = turn_nearest(slew, last.drive(kSlew).position + travel);
  }
  return next;
}

}  // namespace

Driver::Driver(Planner &planner, const DriverSettings &settings)
    : settings_(settings),
      pilot_(planner, settings.per_frame, settings.position),
      navigator_(pilot_, settings.explain),
      tracker_(settings.crane, settings.lag, pilot_.machine(), first_setpoint_of(pilot_)),
      errors_(pilot_, tracker_.estimator(), settings.error_share),
      steel_room_(pilot_, tracker_.estimator()),
      tracked_machine_(planner.machine()),
      tracked_plan_(pilot_.plan_count()) {}

void Driver::update(double seconds, const std::optional<Reading> &reading) {
  frame_ += seconds;
  if (reading) tracker_.observe(*reading);
  if (navigator_.begin_frame() && first_order<Stick>() != nullptr) {
    joystick_.note_new_world(navigator_);
  }
  heed_readings();
  if (kept_change_) change_load(*std::exchange(kept_change_, {}));
  if (!is_caught_) decide();
  rebase();
  if (frame_ >= kLeastTimeStep) advance(std::exchange(frame_, 0));
}

DriverState Driver::state() const {
  if (blockage()) return DriverState::kBlocked;
  if (has_arrived_ && !errors_.is_settling()) return DriverState::kArrived;
  if (!orders_.empty() && !is_paused() && !waits_for_swing()) return DriverState::kMoving;
  return pilot_.is_moving() || errors_.is_settling() ? DriverState::kStopping
                                                     : DriverState::kResting;
}

// ---- What to plan

bool Driver::waits_for_swing() const {
  return errors_.is_settling() && navigator_.aim() == Navigator::Aim::kRest;
}

void Driver::decide() {
  if (!orders_.empty()) has_arrived_ = false;
  if (is_load_changing() || (!orders_.empty() && !is_paused())) {
    begin_where_it_stands();
    return std::visit([&](auto &order) { serve(order); }, orders_.front());
  }
  is_off_plan() ? recover(nullptr) : navigator_.stand_by();
}

void Driver::serve(Goal &goal) {
  if (is_off_plan()) return recover(&goal);
  if (waits_for_swing()) return navigator_.come_to_rest();
  if (goal.stored.exists()) {
    if (pilot_.is_moving()) return navigator_.come_to_rest();
    navigator_.try_stored(goal);
    goal.stored = {};
  }
  // Nothing is left to plan, whatever has changed.
  if (navigator_.aim() == Navigator::Aim::kGoal && pilot_.has_ended()) {
    if (errors_.has_settled()) finish_order(true);
    return;
  }
  // Drives that are busy with a gust could not stop that once the plan takes their acceleration.
  navigator_.head_for(goal, estimator().fidgeting() < 2 * errors_.stillness());
}

// The host has attached the load by now, so nothing may put that off.
bool Driver::is_load_changing() const {
  return !orders_.empty() && std::holds_alternative<LoadChange>(orders_.front()) &&
         pilot_.has_ended() && navigator_.is_worth_trying();
}

bool Driver::change_load(const LoadChange &change) {
  rebase();
  try {
    pilot_.change_load(change);
  } catch (const Refusal &refusal) {
    navigator_.give_up({Blockage::Kind::kTarget, refusal.what()});
    return false;
  }
  rebase();
  tracker_.note_other_load(change.drop);
  return true;
}

void Driver::serve(const LoadChange &change) {
  navigator_.come_to_rest();
  if (is_load_changing() && change_load(change)) finish_order(false);
}

void Driver::serve(const MovingTarget &target) {
  if (is_off_plan()) return recover(nullptr);
  pursuit_.serve(navigator_, target, frame_);
  has_arrived_ = pursuit_.is_alongside();
}

// A swinging load needs more room, but the operator keeps control of it.
void Driver::serve(const Stick &stick) {
  joystick_.serve(navigator_, stick, frame_, is_off_plan() ? estimator().amplitude() : 0);
}

// ---- What to command

void Driver::rebase() {
  const std::shared_ptr<const Machine> &machine = pilot_.planner().machine();
  if (tracked_plan_ == pilot_.plan_count() && tracked_machine_ == machine) return;
  tracker_.rebase(*machine, setpoint_after(estimator().setpoint(), pilot_, 0));
  tracked_machine_ = machine;
  tracked_plan_ = pilot_.plan_count();
}

void Driver::advance(double seconds) {
  const double from = pilot_.time();
  const bool had_ended = pilot_.has_ended();
  navigator_.advance(seconds);
  const Setpoint next = setpoint_after(estimator().setpoint(), pilot_, seconds);
  const Vec3 force =
      had_ended || pilot_.can_wait()
          ? next.crane.drive_force
          : mean_command(pilot_.machine(), pilot_.course().motion, from, pilot_.time()).force;
  steel_room_.advance(seconds);
  tracker_.advance(next, force, {pilot_.is_supported(), pilot_.has_ended(), steel_room_.offsets()},
                   seconds);

  if (auto *target = first_order<MovingTarget>()) target->position += seconds * target->velocity;
  pursuit_.advance(seconds);
  errors_.advance(seconds);
  since_recovery_ += seconds;
}

}  // namespace crane_core
