#include "driver/joystick.hpp"

#include <utility>

namespace crane_core {
namespace {

Blockage blockage_of(const Machine &machine, const JogPlan &plan) {
  if (plan.obstacle != 0) {
    return {Blockage::Kind::kObstacle, text_of("obstacle ", plan.obstacle, " is in the way"),
            plan.obstacle};
  }
  return {Blockage::Kind::kEndStop, text_of("the ", machine.data_sheet().drive_name(plan.drive),
                                            " is at the end of its travel")};
}

}  // namespace

void Joystick::note_new_world(Navigator &navigator) const {
  if (navigator.aim() == Navigator::Aim::kSteered && plan_.obstacle != 0) navigator.mark_stale();
}

void Joystick::serve(Navigator &navigator, const Stick &stick, double frame, double swing) {
  // Of the stick: a thumb trembles by about this much, and the next renewal takes that in anyway. A
  // plan that halts is kept through more, or its approach would begin again and again.
  const double tremble = plan_.renewal < kInfinity ? 0.04 : 0.2;
  Pilot &pilot = navigator.pilot();
  if ((stick.velocity - planned_for_).norm() > tremble * planned_for_.norm())
    navigator.mark_stale();
  if (navigator.serves(Navigator::Aim::kSteered) && !is_due(plan_.renewal, pilot.time(), frame)) {
    navigator.keep_steering();
    if (pilot.has_ended() && !navigator.blockage())
      navigator.block(blockage_of(pilot.machine(), plan_));
    return;
  }
  if (!navigator.is_worth_trying()) return navigator.do_without_plan();

  JogPlan plan = plan_jog(pilot.query(navigator.speed_override(), swing), stick.velocity);
  planned_for_ = stick.velocity;
  if (plan.course.exists()) {
    navigator.steer(std::exchange(plan.course, {}));
    plan_ = std::move(plan);
    return;
  }
  navigator.mark_stale();
  plan_ = plan;
  if (!pilot.is_moving()) navigator.give_up(blockage_of(pilot.machine(), plan));
  navigator.do_without_plan();
}

}  // namespace crane_core
