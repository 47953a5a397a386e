#include "driver/joystick.hpp"

#include <utility>

namespace crane_core {
namespace {

// Whether the load chart, and not its own range, is what ends the second drive's travel near there.
bool is_at_end_of_chart(const Machine &machine, const Vec3 &position) {
  const Box &range = machine.ratings().drive_range;
  const CraneSpec &crane = machine.data_sheet();
  if (crane.load_chart.rows().empty()) return false;
  CraneSpec uncharted = crane;
  uncharted.load_chart = {};
  const Box whole = make_machine(uncharted, machine.instructions())->ratings().drive_range;
  const bool is_high = 2 * machine.to_drive_space(position).y() > range.low.y() + range.high.y();
  return is_high ? range.high.y() < whole.high.y() : range.low.y() > whole.low.y();
}

Blockage blockage_of(const Pilot &pilot, const Hindrance &cause) {
  const Machine &machine = pilot.machine();
  const CraneSpec &crane = machine.data_sheet();
  if (cause.obstacle == 0) {
    const bool is_chart = cause.drive == kTrolley && is_at_end_of_chart(machine, pilot.position());
    return {Blockage::Kind::kEndStop,
            is_chart
                ? text_of("the load chart lets the ", crane.drive_name(cause.drive),
                          " go no farther with ", crane.payload.mass, " kg")
                : text_of("the ", crane.drive_name(cause.drive), " is at the end of its travel")};
  }
  std::string message = name_of_obstacle(crane, cause.obstacle) + " is in the way";
  if (part_number(cause.body, cause.obstacle) != 0) {
    message += " of " + name_of_body(crane, cause.body);
  }
  return {Blockage::Kind::kObstacle, message, cause.obstacle, cause.body};
}

}  // namespace

void Joystick::note_new_world(Navigator &navigator) const {
  if (navigator.aim() == Navigator::Aim::kSteered && plan_.hindrance.obstacle != 0)
    navigator.mark_stale();
}

void Joystick::serve(Navigator &navigator, const Stick &stick, double frame, double swing) {
  // Of the stick: a thumb trembles by about this much, and the next renewal takes that in anyway. A
  // plan that halts, or bends onto a curve, is kept through more, or its approach would begin again
  // and again.
  Pilot &pilot = navigator.pilot();
  const bool bends = !plan_.is_free && pilot.machine().ratings().is_curved;
  const double tremble = plan_.renewal == kInfinity ? 0.2 : bends ? 0.1 : 0.04;
  if (pilot.machine().ratings().is_curved) {
    watch_.note(stick.velocity, pilot.position(), frame / pilot.swing_time());
  }
  const bool turns = watch_.turns();
  const Vec3 wish = turns ? across_and_along(stick.velocity, pilot.position()) : stick.velocity;
  if (turns != is_turning_ || (wish - planned_for_).norm() > tremble * planned_for_.norm())
    navigator.mark_stale();
  if (navigator.serves(Navigator::Aim::kSteered) && !is_due(plan_.renewal, pilot.time(), frame)) {
    navigator.keep_steering();
    if (pilot.has_ended() && !navigator.blockage())
      navigator.block(blockage_of(pilot, plan_.hindrance));
    return;
  }
  if (!navigator.is_worth_trying()) return navigator.do_without_plan();

  JogPlan plan = plan_jog(pilot.query(navigator.speed_override(), swing), stick.velocity, turns);
  is_turning_ = turns;
  planned_for_ = wish;
  if (plan.course.exists()) {
    navigator.steer(std::exchange(plan.course, {}));
    plan_ = std::move(plan);
    return;
  }
  navigator.mark_stale();
  plan_ = plan;
  if (!pilot.is_moving()) navigator.give_up(blockage_of(pilot, plan.hindrance));
  navigator.do_without_plan();
}

}  // namespace crane_core
