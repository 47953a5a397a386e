#include "window/play/cab.hpp"

#include <algorithm>

namespace crane_demos {
namespace {

// m. Well above what an open loop leaves on this rig, and well within the clearance.
double tolerated_error(const crane_config &config) {
  return std::max(config.clearance / 4, 0.002 * config.hoist_range[1]);
}

}  // namespace

Cab::Cab(crane::Planner &planner, LiveCrane &crane, const Slice &slice)
    : planner_(&planner), crane_(&crane), slice_(slice), direct_(crane) {
  start_driver();
}

void Cab::set_anti_sway(bool on) {
  if (on == driver_.has_value()) return;
  if (on) {
    start_driver();
    is_feedback_refused_ = false;
    need_feedback("the load was left swinging");
  } else {
    driver_.reset();
    direct_.emplace(*crane_);
    tracking_error_ = 0;
  }
}

void Cab::start_driver() {
  const btVector3 place =
      crane_->geometry().resting_pose(direct_.value().stopping_positions()).payload;
  driver_.emplace(*planner_, *crane_, place, slice_);
}

void Cab::stop() {
  if (driver_) driver_->stop();
}

void Cab::set_feedback(bool on) {
  has_feedback_ = on;
  is_feedback_refused_ = !on;
  feedback_reason_.clear();
}

void Cab::need_feedback(const char *reason) {
  if (has_feedback_ || is_feedback_refused_) return;
  has_feedback_ = true;
  feedback_reason_ = reason;
}

void Cab::tick() {
  if (driver_ && direct_ && direct_->is_at_rest()) direct_.reset();
  if (direct_) return crane_->command(direct_->tick(driver_ ? 0 * stick : direct_velocity()));

  DriverLoop &driver = driver_.value();
  tracking_error_ =
      crane_->rig().pose().payload.distance(bullet::to_vector(driver.output().position));
  if (tracking_error_ > tolerated_error(crane_->config())) need_feedback("the load left its plan");
  driver.set_pace(held, override_share);
  driver.jog(stick);
  driver.tick(has_feedback_);
}

void Cab::plan_ahead() {
  if (driver_) driver_->plan_ahead();
}

std::string Cab::activity() const {
  if (!driver_) return "direct";
  if (direct_ && !direct_->is_at_rest()) return "stopping";
  switch (driver_->output().state) {
    case CRANE_DRIVER_RESTING:
      return "resting";
    case CRANE_DRIVER_ARRIVED:
      return "arrived";
    case CRANE_DRIVER_STOPPING:
      return "stopping";
    case CRANE_DRIVER_BLOCKED:
      return "blocked";
    default:
      return "moving";
  }
}

}  // namespace crane_demos
