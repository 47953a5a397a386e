#include "window/play/driver_loop.hpp"

#include <algorithm>

namespace crane_demos {
namespace {

crane_driver_config driver_config(const btVector3 &position, const Slice &slice) {
  auto config = crane::make<crane_driver_config>();
  bullet::store(position, config.position);
  config.time_limit = slice.seconds;
  config.iteration_limit = slice.iterations;
  return config;
}

// A new driver does not know how many turns the crane has made.
crane_reading reading_of(const LiveCrane &crane, const crane_output &last) {
  auto reading = crane::make<crane_reading>();
  bullet::store(crane.rig().pose().payload, reading.position);
  bullet::store(
      crane.geometry().nearest_turn(crane.drives(), bullet::to_vector(last.drive_position)),
      reading.drive_position);
  return reading;
}

}  // namespace

DriverLoop::DriverLoop(crane::Planner &planner, LiveCrane &crane, const btVector3 &position,
                       const Slice &slice)
    : planner_(&planner), crane_(&crane), driver_(planner, driver_config(position, slice)) {
  plan_ahead();  // Fills in the output.
}

void DriverLoop::go_to(const btVector3 &goal, const Rules &rules) {
  const crane_rules asked = rules.for_library();
  driver_.go_to(bullet::to_vertex(goal).data(), &asked);
  goals_ = {goal};
}

void DriverLoop::queue(const btVector3 &goal, const Rules &rules) {
  const crane_rules asked = rules.for_library();
  driver_.queue(bullet::to_vertex(goal).data(), &asked);
  goals_.push_back(goal);
}

void DriverLoop::jog(const btVector3 &velocity) {
  driver_.jog(bullet::to_vertex(velocity).data());
  if (!velocity.isZero()) goals_.clear();
}

void DriverLoop::stop() {
  driver_.stop();
  goals_.clear();
}

void DriverLoop::change_load(const crane_config &config, double drop) {
  driver_.change_load(config.payload_mass, config.payload_size, config.payload_radius, drop);
  crane_->change_load(config, drop);
  plan_ahead();  // Carries it out before another order can replace it.
}

void DriverLoop::set_pace(bool held, double override_share) {
  if (held) {
    driver_.pause();
  } else {
    driver_.resume();
  }
  driver_.set_override(override_share);
}

void DriverLoop::tick(bool with_feedback) {
  const crane_reading reading = reading_of(*crane_, output_);
  update(LiveCrane::kTick, with_feedback ? &reading : nullptr);
  crane_->command(bullet::to_vector(output_.drive_speed), bullet::to_vector(output_.drive_force));
}

void DriverLoop::plan_ahead() { update(0, nullptr); }

void DriverLoop::update(double seconds, const crane_reading *reading) {
  const std::uint32_t drawn_plan = output_.plan_number;
  output_ = driver_.update(seconds, reading);
  if (output_.plan_number != drawn_plan) plan_ = planner_->trajectory();
  while (goals_.size() > std::max(output_.orders_left, 1U)) goals_.pop_front();
}

}  // namespace crane_demos
