#include "bullet_sim/flight.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

namespace crane::bullet {
namespace {

// Any time before 0 gives the state that the commands before 0 belong to.
constexpr double kBeforeStart = -1;

const Motion &required(const std::shared_ptr<const Motion> &motion) {
  if (!motion) throw std::invalid_argument("a flight's motion is null");
  return *motion;
}

}  // namespace

double angle_from_vertical(const crane_measurement &measurement) {
  return std::atan(std::hypot(std::tan(measurement.alpha), std::tan(measurement.beta)));
}

void FlightReport::measure_sway(const Geometry &geometry, bool settles) {
  for (const FlightFrame &frame : frames) {
    const crane_measurement &measured = frame.measurement;
    peak_sway = std::max({peak_sway, std::abs(measured.alpha), std::abs(measured.beta)});
    if (geometry.slews()) peak_sway = std::max(peak_sway, angle_from_vertical(measured));
    if (settles && frame.time >= duration) {
      residual_sway = std::max(residual_sway.value_or(0), angle_from_vertical(measured));
    }
  }
}

Flight::Flight(const crane_config &config, const RigOptions &options, btCollisionWorld &obstacles,
               std::shared_ptr<const Motion> motion)
    : geometry_(config),
      rig_(config, options, required(motion).sample(kBeforeStart)),
      contacts_(config, obstacles) {
  follow(std::move(motion), 0);
  observe();
}

void Flight::fly_until(double time) {
  while (rig_.time() + rig_.step_size() <= time) {
    step();
    const FlightFrame &frame = report_.frames.back();
    report_.tracking_error =
        std::max(report_.tracking_error, frame.payload.distance(frame.intended));
  }
}

void Flight::follow(std::shared_ptr<const Motion> motion, double begins) {
  const double duration = required(motion).duration();
  // fly_until may pass its limit by a rounding error.
  const double present = rig_.time() * (1 - 4 * SIMD_EPSILON);
  if (!std::isfinite(begins) || begins < present ||
      (!schedule_.empty() && begins < schedule_.last().begins)) {
    throw std::invalid_argument("a motion cannot begin at " + std::to_string(begins) +
                                " s: the flight is already past that");
  }
  schedule_.follow(std::move(motion), begins);
  report_.duration = begins + duration;
}

void Flight::push(const btVector3 &velocity_change) {
  rig_.push(velocity_change);
  step();
  step();
}

FlightReport Flight::finish(double settle_time) && {
  const bool settles = schedule_.last().motion->ends_at_rest();
  fly_until(report_.duration + (settles ? settle_time : 0));
  report_.measure_sway(geometry_, settles);
  report_.touch = contacts_.report();
  return std::move(report_);
}

void Flight::step() {
  const double from = rig_.command_window_start();
  rig_.step(schedule_.mean_command(from, from + rig_.step_size()));
  observe();
}

void Flight::observe() {
  const double time = rig_.time();
  const Schedule::Leg &leg = schedule_.at(time);
  const Motion &motion = *leg.motion;
  if (std::exchange(watched_motion_, leg.motion) != leg.motion) {
    contacts_.begin_move(motion.pose(0), motion.pose(motion.duration()));
  }

  const LoadPose pose = rig_.pose();
  // A maximum would swallow a NaN, and the flight would look perfect.
  if (!std::isfinite(pose.payload.length2())) {
    throw std::runtime_error("the simulation diverged at " + std::to_string(time) + " s");
  }
  contacts_.observe(time, pose);
  report_.frames.push_back(
      {time, pose.payload, motion.position(time - leg.begins), rig_.measure()});
}

FlightReport fly(const crane_config &config, const RigOptions &options, btCollisionWorld &obstacles,
                 std::shared_ptr<const Motion> motion) {
  return Flight(config, options, obstacles, std::move(motion)).finish();
}

}  // namespace crane::bullet
