#include "bullet_sim/trapezoid_move.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <stdexcept>

namespace crane::bullet {
namespace {

// kg, or kg m^2 for a slew with that lever. The first two are not known on a boom crane.
btVector3 moved_masses(const crane_config &config, double lever) {
  const double head = config.trolley_mass + config.payload_mass;
  return {config.type == CRANE_TYPE_GANTRY ? config.bridge_mass + config.payload_mass
                                           : config.slew_inertia + head * lever * lever,
          head, config.hoist_mass + config.payload_mass};
}

// The config's limits on slew and luff are 0 where there are none.
double or_infinite(double limit) { return limit > 0 ? limit : INFINITY; }

// The largest of distance over limit, among the drives that move.
double slowest(const btVector3 &travel, const btVector3 &limits) {
  double result = 0;
  for (int drive = 0; drive < 3; ++drive) {
    if (travel[drive] != 0) result = std::max(result, std::abs(travel[drive]) / limits[drive]);
  }
  return result;
}

}  // namespace

btVector3 max_speeds(const crane_config &config) {
  const Geometry geometry(config);
  return {geometry.slews() ? config.slew_max_speed : config.bridge_max_speed,
          geometry.luffs() ? config.luff_max_speed : config.trolley_max_speed,
          config.hoist_max_speed};
}

btVector3 max_accelerations(const crane_config &config) {
  const Geometry geometry(config);
  const btVector3 &levers = geometry.longest_levers();
  const double weight = config.payload_mass * config.gravity;
  btVector3 spare_force(
      geometry.slews() ? or_infinite(config.slew_max_torque) : config.bridge_max_force,
      config.trolley_max_force,
      std::min(config.hoist_max_force - weight, weight - config.hoist_min_force));
  if (geometry.luffs()) spare_force[CRANE_SLEW] = spare_force[CRANE_LUFF] = INFINITY;
  btVector3 result(
      geometry.slews() ? or_infinite(config.slew_max_acceleration) : config.bridge_max_acceleration,
      geometry.luffs() ? or_infinite(config.luff_max_acceleration)
                       : config.trolley_max_acceleration,
      config.hoist_max_acceleration);
  result.setMin(spare_force / moved_masses(config, levers[CRANE_SLEW]));
  for (int drive = 0; drive < 3; ++drive) {
    if (std::isinf(result[drive])) {
      result[drive] = config.gravity * std::tan(config.max_sway) / levers[drive];
    }
  }
  return result;
}

TrapezoidMove::TrapezoidMove(const crane_config &config, std::span<const btVector3> corners)
    : config_(config), geometry_(config) {
  if (corners.empty()) throw std::invalid_argument("a trapezoid move needs at least one corner");
  const btVector3 zero(0, 0, 0);
  phases_.push_back({-1, corners.front(), zero, zero});
  for (std::size_t i = 1; i < corners.size(); ++i) add_leg(corners[i - 1], corners[i]);
  phases_.push_back({duration_, corners.back(), zero, zero});
}

void TrapezoidMove::add_leg(const btVector3 &from, const btVector3 &to) {
  const btVector3 travel = to - from;
  if (travel.isZero()) return;
  const double time_at_top_speed = slowest(travel, max_speeds(config_));
  const double squared_ramp_without_cruise = slowest(travel, max_accelerations(config_));
  if (!std::isfinite(squared_ramp_without_cruise)) {
    throw std::invalid_argument("a drive that the trapezoid move needs has no force to spare");
  }
  const double braking_begins = std::max(time_at_top_speed, std::sqrt(squared_ramp_without_cruise));
  const double ramp = std::min(squared_ramp_without_cruise / braking_begins, braking_begins);

  const btVector3 zero(0, 0, 0);
  const btVector3 speed = travel / braking_begins;
  phases_.push_back({duration_, from, zero, speed / ramp});
  phases_.push_back({duration_ + ramp, from + speed * ramp / 2, speed, zero});
  phases_.push_back({duration_ + braking_begins, to - speed * ramp / 2, speed, -speed / ramp});
  duration_ = phases_.back().begins + ramp;
}

TrapezoidMove::Phase TrapezoidMove::state_at(double time) const {
  const Phase &phase = *std::prev(
      std::ranges::upper_bound(phases_.begin() + 1, phases_.end(), time, {}, &Phase::begins));
  const double elapsed = std::min(time, duration_) - std::max(phase.begins, 0.0);
  if (elapsed <= 0) return phase;
  return {time, phase.position + elapsed * (phase.speed + elapsed / 2 * phase.acceleration),
          phase.speed + elapsed * phase.acceleration, phase.acceleration};
}

btVector3 TrapezoidMove::forces_for(const Phase &state) const {
  const btVector3 &pull = geometry_.rest_pull();
  const btVector3 masses = moved_masses(config_, geometry_.lever(state.position, 0).length());
  const btVector3 inertial = masses * state.acceleration;
  // What keeps trolley and load on their curve.
  const btVector3 curving =
      masses[CRANE_TROLLEY] * geometry_.pivot_acceleration(state.position, state.speed, {0, 0, 0});
  const auto force = [&](int drive) {
    return inertial[drive] + geometry_.lever(state.position, drive).dot(pull + curving);
  };
  const double hoist = pull.length() - inertial.z();
  if (!geometry_.luffs()) return {force(0), force(1), hoist};
  const btVector3 tip =
      geometry_.pivot_acceleration(state.position, state.speed, state.acceleration);
  return {0, 0, hoist + config_.payload_mass * tip.z()};
}

crane_sample TrapezoidMove::sample(double time) const {
  const Phase state = state_at(time);
  const LoadPose pose = geometry_.resting_pose(state.position);
  const btVector3 &along = geometry_.rest_direction();
  const btVector3 acceleration =
      geometry_.pivot_acceleration(state.position, state.speed, state.acceleration) -
      state.acceleration.z() * along;
  auto sample = make<crane_sample>();
  store(pose.payload, sample.position);
  store(geometry_.pivot_velocity(state.position, state.speed) - state.speed.z() * along,
        sample.velocity);
  store(acceleration, sample.acceleration);
  store(pose.pivot, sample.pivot);
  store(state.position, sample.drive_position);
  store(state.speed, sample.drive_speed);
  store(state.acceleration, sample.drive_acceleration);
  store(forces_for(state), sample.drive_force);
  sample.tension = sample.drive_force[CRANE_HOIST] + config_.hoist_mass * state.acceleration.z();
  return sample;
}

crane_drive_command TrapezoidMove::mean_command(double from, double to) const {
  const Phase first = state_at(from);
  const Phase last = state_at(to);
  const double span = to - from;
  auto command = make<crane_drive_command>();
  store(span > 0 ? (last.position - first.position) / span : first.speed, command.speed);
  Phase middle = state_at((from + to) / 2);
  if (span > 0) middle.acceleration = (last.speed - first.speed) / span;
  store(forces_for(middle), command.force);
  return command;
}

}  // namespace crane::bullet
