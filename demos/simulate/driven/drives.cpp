#include "simulate/driven/drives.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace crane_demos::driven {
namespace {

double dot(const Triple &a, const Triple &b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

Triple minus(const Triple &a, const Triple &b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }

}  // namespace

Drives::Drives(const Conditions &conditions, const Triple &position)
    : config_(conditions.config),
      kinematics_(config_),
      drives_(drives_of(config_)),
      payload_mass_(conditions.payload_mass),
      lag_(conditions.lag),
      position_(position) {}

Triple Drives::step(const Triple &command, const LoadState &load, double time_step) {
  Triple up = minus(kinematics_.pivot(position_), load.position);
  const double length = std::sqrt(dot(up, up));
  for (double &part : up) part /= length;
  const Triple relative = minus(load.velocity, kinematics_.pivot_velocity(position_, mean_speed_));
  const double swing = (dot(relative, relative) - std::pow(dot(relative, up), 2)) / length;
  // While the hoist keeps its speed. The pivot's share is small enough to be a step old.
  const double steady_tension =
      payload_mass_ *
          (config_.gravity * up[2] + config_.payload_damping * dot(load.velocity, up) + swing +
           dot(kinematics_.pivot_acceleration(position_, mean_speed_, acceleration_), up)) -
      dot(load.air_force, up);

  limit_use_ = {};
  // The hoist's position grows downward, so its force is counted that way here.
  acceleration_[CRANE_HOIST] =
      advance(CRANE_HOIST, command[CRANE_HOIST],
              {payload_mass_ + config_.hoist_mass, -steady_tension, -config_.hoist_max_force,
               -config_.hoist_min_force, -payload_mass_ * config_.gravity},
              time_step);
  const double tension = std::max(steady_tension - payload_mass_ * acceleration_[CRANE_HOIST], 0.0);
  const std::array burdens{burden_of(0, up, tension), burden_of(1, up, tension)};
  for (std::size_t drive = 0; drive < burdens.size(); ++drive) {
    acceleration_.at(drive) = advance(drive, command.at(drive), burdens.at(drive), time_step);
  }
  return mean_speed_;
}

Drives::Burden Drives::burden_of(std::size_t drive, const Triple &up, double tension) const {
  const CraneDrive &rated = drives_.at(drive);
  if (!rated.has_force) return {0, 0, -INFINITY, INFINITY, 0};
  const Triple lever = kinematics_.levers(position_).at(drive);
  // A tower's trolley adds to the slew's inertia, and has to be kept on its curve.
  const double carried = rated.turns ? config_.trolley_mass * dot(lever, lever) : 0;
  const Triple curving = kinematics_.pivot_acceleration(position_, mean_speed_, {});
  return {rated.mass + carried,
          tension * dot(up, lever) + config_.trolley_mass * dot(curving, lever), rated.min_force,
          rated.max_force, 0};
}

double Drives::advance(std::size_t drive, double command, const Burden &burden, double time_step) {
  const double top_speed = drives_.at(drive).max_speed;
  const double top_acceleration = drives_.at(drive).max_acceleration;
  const std::array<double, 2> &range = drives_.at(drive).range;
  double &position = position_.at(drive);
  const double last = mean_speed_.at(drive);

  const double left = lag_ > 0 ? std::exp(-time_step / lag_) : 0;
  const double gap = speed_.at(drive) - command;
  const double wanted = command + gap * (1 - left) * lag_ / time_step;
  const auto within = [&](double speed, double least, double most) {
    return std::clamp(speed, last + time_step * least, last + time_step * most);
  };
  // Later limits overrule earlier ones: a load can drag a drive along, but not past its end stop.
  double mean = std::clamp(wanted, -top_speed, top_speed);
  mean = within(mean, -top_acceleration, top_acceleration);
  if (burden.mass > 0) {
    mean = within(mean, (burden.least - burden.held) / burden.mass,
                  (burden.most - burden.held) / burden.mass);
  }
  mean = std::clamp(mean, (range[0] - position) / time_step, (range[1] - position) / time_step);

  const double acceleration = (mean - last) / time_step;
  speed_.at(drive) = mean == wanted ? command + gap * left
                                    : std::clamp(mean + (mean - last) / 2, -top_speed, top_speed);
  mean_speed_.at(drive) = mean;
  position += time_step * mean;

  const double force = burden.held + burden.mass * acceleration - burden.idle;
  const Triple use{std::abs(mean) / top_speed, std::abs(acceleration) / top_acceleration,
                   force / ((force > 0 ? burden.most : burden.least) - burden.idle)};
  // fmax ignores the 0 / 0 of a drive that is locked.
  for (std::size_t i = 0; i < use.size(); ++i)
    limit_use_.at(i) = std::fmax(limit_use_.at(i), use.at(i));
  return acceleration;
}

}  // namespace crane_demos::driven
