#include "simulate/driven_move.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "files/file_error.hpp"
#include "simulate/driven/flying.hpp"
#include "simulate/driven/game_process.hpp"
#include "simulate/staged_flight.hpp"

namespace crane_demos {
namespace {

using crane::bullet::PlannedMotion;

constexpr double kFeedbackTail = 30;  // s

driven::Conditions conditions_of(const Scene &scene, const SimulationOptions &options,
                                 const std::optional<Push> &push) {
  driven::Conditions conditions{
      .config = scene.config,
      .payload_mass = options.payload_mass.value_or(scene.config.payload_mass),
      .rate = options.rig.rate,
      .feedback = options.feedback,
      .gusts = options.gusts,
      .lag = options.lag,
      .rope_error = options.rope_error * scene.config.hoist_range[1],
      .tail = options.feedback ? kFeedbackTail : crane::bullet::kSettleTime};
  if (conditions.rope_error <= -scene.config.hoist_range[0]) {
    throw FileError(fmt::format("--rope-error is {:g}, which leaves nothing of the shortest rope",
                                options.rope_error));
  }
  if (push) {
    conditions.push_time = push->time;
    conditions.push = crane::bullet::to_vertex(push->velocity_change);
  }
  return conditions;
}

void cut_off_at(double time, std::vector<crane_piece> &pieces) {
  for (crane_piece &piece : pieces) {
    piece.duration = std::min(piece.duration, time);
    time -= piece.duration;
  }
  std::erase_if(pieces, [](const crane_piece &piece) { return piece.duration == 0; });
}

PlannedMotion joined(const Scene &scene, const std::vector<crane_piece> &pieces) {
  try {
    return PlannedMotion(crane::Trajectory(scene.config, pieces));
  } catch (const crane::Error &error) {
    throw FileError(fmt::format("the plans do not join into one flight: {}", error.what()));
  }
}

void add_legs(const Scene &scene, const std::vector<Stage> &stages, driven::Job &job) {
  job.legs = {stages.front().plan.pieces};
  job.obstacles = scene.obstacles;
  job.arrivals.assign(job.obstacles.size(), {0, -1});
  double leg_begins = 0;
  double leg_ends = joined(scene, job.legs.back()).duration();
  for (std::size_t i = 1; i < stages.size(); ++i) {
    const Stage &stage = stages[i];
    for (const crane_obstacle &obstacle : scene.replans.at(i - 1).add_obstacles) {
      job.obstacles.push_back(obstacle);
      job.arrivals.push_back({job.legs.size() - 1, stage.begins - leg_begins});
    }
    if (!stage.plan.ok()) continue;
    // A rest on the way has exemptions that only the end of a plan is given.
    if (stage.begins >= leg_ends && joined(scene, job.legs.back()).ends_at_rest()) {
      job.legs.emplace_back();
      leg_begins = stage.begins;
    }
    std::vector<crane_piece> &leg = job.legs.back();
    cut_off_at(stage.begins - leg_begins, leg);
    leg.insert(leg.end(), stage.plan.pieces.begin(), stage.plan.pieces.end());
    leg_ends = stage.begins + joined(scene, stage.plan.pieces).duration();
  }
  if (!joined(scene, job.legs.front()).rests_at(0) ||
      !joined(scene, job.legs.back()).ends_at_rest()) {
    throw FileError(
        "--rig game, --feedback, --gusts, --lag and --rope-error need a flight that begins and "
        "ends at rest");
  }
  require_few_steps(std::max(leg_ends, job.conditions.push_time) + job.conditions.tail,
                    job.conditions.rate);
}

crane::bullet::FlightFrame as_measured(const driven::Frame &frame, const btVector3 &pivot) {
  const btVector3 payload = crane::bullet::to_vector(frame.payload);
  const btVector3 rope = payload - pivot;
  auto measurement = crane::make<crane_measurement>();
  std::ranges::copy(frame.drive_position, measurement.drive_position);
  std::ranges::copy(frame.drive_speed, measurement.drive_speed);
  measurement.alpha = std::atan2(rope.y(), -rope.z());
  measurement.beta = std::atan2(rope.x(), -rope.z());
  return {frame.time, payload, crane::bullet::to_vector(frame.intended), measurement};
}

// Measures the record's gaps on a site of this program's Bullet.
FlownMove judged(const Scene &scene, const driven::Job &job, const driven::Record &record) {
  FlownMove move{{}, std::make_shared<crane::bullet::Site>()};
  move.report.duration = record.outcome.end;
  const std::vector<crane_obstacle> obstacles = scene.obstacles_for(scene.replans.size());
  crane::bullet::ContactLog contacts(scene.config, move.site->world());
  const crane::bullet::Geometry geometry(scene.config);
  std::size_t present = 0;
  std::size_t legs = 0;
  for (const driven::Frame &frame : record.frames) {
    for (; present < frame.obstacles; ++present) move.site->add(obstacles.at(present));
    if (frame.legs > std::exchange(legs, frame.legs)) {
      const PlannedMotion leg = joined(scene, job.legs.at(legs - 1));
      contacts.begin_move(leg.pose(0), leg.pose(leg.duration()));
    }
    const btVector3 pivot = geometry.pivot(crane::bullet::to_vector(frame.drive_position));
    const auto &measured = move.report.frames.emplace_back(as_measured(frame, pivot));
    contacts.observe(frame.time, {pivot, measured.payload});
    move.report.tracking_error =
        std::max(move.report.tracking_error, measured.payload.distance(measured.intended));
  }
  move.report.touch = contacts.report();
  move.report.measure_sway(geometry, /*settles=*/true);
  return move;
}

}  // namespace

void drive_stages(const Scene &scene, const Scene &planned_in, const SimulationOptions &options,
                  const std::optional<Push> &push, Simulation &simulation) {
  driven::Job job;
  job.conditions = conditions_of(scene, options, push);
  add_legs(planned_in, simulation.stages, job);
  driven::Record record =
      options.is_game ? driven::fly_job_in_game(job) : driven::fly_job(job, driven::make_ideal_rig);
  simulation.planned = judged(scene, job, record);
  simulation.driven = {job.conditions, std::move(record),
                       joined(scene, job.legs.back()).position(INFINITY)};
}

}  // namespace crane_demos
