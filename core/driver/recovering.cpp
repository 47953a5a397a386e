// What a driver does about a load that is not where its plan has it.
#include <cmath>
#include <numbers>

#include "driver/driver.hpp"

namespace crane_core {

std::shared_ptr<const Machine> Driver::machine_with_rope_error(double error) const {
  const Machine &machine = *pilot_.planner().machine();
  CraneSpec crane = machine.data_sheet();
  crane.rope_error = error;
  return make_machine(crane, machine.instructions());
}

void Driver::heed_readings() {
  if (errors_.look() && !is_caught_) {
    navigator_.reconsider();
    if (first_order<Stick>() != nullptr) navigator_.mark_stale();
    if (!is_off_plan() && blockage() && blockage()->kind == Blockage::Kind::kStart) {
      navigator_.unblock();
    }
  }

  if (estimator().is_caught() && !is_caught_ && settings_.error_share < kInfinity) {
    // Pulling would only make things worse, so the crane goes back above the load.
    navigator_.rest_at(estimator().state().position());
    tracker_.unlearn();
    errors_.clear();
    is_caught_ = true;
    navigator_.block({Blockage::Kind::kStart,
                      "the load is caught on something that the planner does not know, or the wind "
                      "is too strong; give another order to try again"});
  }

  // A longer rope cannot lift the load as high, and plans must know. Less than this share of the
  // longest rope is left to show as an error.
  constexpr double kNegligible = 2e-3;
  const double negligible =
      kNegligible * settings_.crane.drives[kHoist].highest + estimator().noise();
  const double learnt = estimator().rope_error();
  if (estimator().is_warm() && std::abs(learnt - planned_rope_error_) > negligible) {
    const double error = learnt - std::clamp(learnt, -negligible / 2, negligible / 2);
    pilot_.note_planning();
    if (navigator_.try_machine(machine_with_rope_error(error))) planned_rope_error_ = error;
  }
}

// A move goes on from where the load really is, if the drives can do that. Otherwise the crane
// stops, and feedback brings the load back.
void Driver::recover(const Goal *goal) {
  // In swing times: until a push has been measured, for how long a plan is then sought, and how
  // soon after that another is of no use.
  constexpr double kMeasuring = 0.1;
  constexpr double kSeeking = 0.6;
  constexpr double kTooSoon = 2 * std::numbers::pi;
  if (goal != nullptr && navigator_.serves(Navigator::Aim::kGoal) && pilot_.is_moving() &&
      since_recovery_ > kTooSoon * pilot_.swing_time() && errors_.time_off_plan() < kSeeking) {
    const std::array<Drive, 3> &drives = settings_.crane.drives;
    const Vec3 top_speed(drives[0].max_speed, drives[1].max_speed, drives[2].max_speed);
    if (errors_.time_off_plan() >= kMeasuring &&
        navigator_.try_from(estimator().state(), *goal, top_speed)) {
      errors_.clear();
      since_recovery_ = 0;
    }
    return;
  }

  // Feedback leaves steel that is in the way where it is, so the host must hear of that.
  const bool is_pinned = !pilot_.is_moving() && pilot_.fault().body >= kFirstPartBody;
  is_pinned ? navigator_.stand_by() : navigator_.come_to_rest();
  if (errors_.hangs_calmly()) {
    // As when the wind blows it away from an end stop. The plan goes to the load.
    const double error = estimator().error();
    const bool was_at_goal = goal != nullptr && (goal->target - pilot_.position()).norm() < error;
    navigator_.rest_at(estimator().state().position());
    errors_.clear();
    has_arrived_ = false;
    if (!was_at_goal) return;
    navigator_.give_up(
        {Blockage::Kind::kTarget, text_of("the load cannot be held at the goal, and stays ",
                                          std::ceil(1e3 * error), " mm from it")});
  } else if (errors_.keeps_swinging() && !blockage()) {
    navigator_.block({Blockage::Kind::kStart,
                      text_of("the load keeps swinging up to ", std::ceil(1e3 * errors_.peak()),
                              " mm from its plan; the gusts are too strong for the drives")});
  }
}

// Feedback cannot drag a load over the ground.
void Driver::begin_where_it_stands() {
  if (navigator_.aim() != Navigator::Aim::kRest || !navigator_.is_worth_trying() ||
      !estimator().stands() || estimator().stray() <= errors_.stillness()) {
    return;
  }
  const Vec3 there = estimator().state().position();
  navigator_.rest_at({there.x(), there.y(), pilot_.position().z()});
  rebase();
}

}  // namespace crane_core
