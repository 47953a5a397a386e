#include "files/sample_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "files/crane_limits.hpp"
#include "files/file_error.hpp"

namespace crane_demos {

std::vector<double> times_at_rate(double duration, double rate) {
  const double steps = std::ceil(duration * rate);
  if (steps >= kMaxSamples) {
    throw FileError(fmt::format("{:g} s at {:g} Hz pass the limit of {} samples; lower the rate",
                                duration, rate, kMaxSamples));
  }
  std::vector<double> times{0};
  for (int step = 1; step / rate < duration; ++step) times.push_back(step / rate);
  times.push_back(duration > 0 ? duration : 1 / rate);
  return times;
}

std::vector<double> times_for_drawing(const crane::Trajectory &trajectory) {
  constexpr double kStepsInAll = 600;
  constexpr int kMinStepsInPiece = 12;
  constexpr double kJustBeforeJoint = 1 - 1e-9;
  std::vector<double> times;
  double begin = 0;
  for (const crane_piece &piece : trajectory.pieces()) {
    if (piece.duration <= 0) continue;
    const int steps = std::max(
        kMinStepsInPiece, static_cast<int>(kStepsInAll * piece.duration / trajectory.duration()));
    for (int step = 0; step <= steps; ++step) {
      times.push_back(begin + kJustBeforeJoint * piece.duration * step / steps);
    }
    begin += piece.duration;
  }
  if (times.empty()) times.push_back(0);
  return times;
}

Table sample_table(const crane_config &config, const crane::Trajectory &trajectory,
                   const std::vector<double> &times, std::optional<double> start_slew) {
  std::vector<std::string> names{"t", "x", "y", "z", "alpha", "beta", "tension"};
  const std::array<CraneDrive, 3> drives = drives_of(config);
  for (const CraneDrive &drive : drives) {
    for (const Quantity quantity :
         {Quantity::kPosition, Quantity::kSpeed, Quantity::kAcceleration}) {
      names.push_back(drive.column(quantity));
    }
    if (drive.has_force) names.push_back(drive.column(Quantity::kForce));
  }
  const double turns =
      start_slew
          ? std::round((*start_slew - trajectory.sample(0).drive_position[CRANE_SLEW]) / kFullTurn)
          : 0;
  Table table(names);
  for (const double time : times) {
    crane_sample sample = trajectory.sample(time);
    if (slews(config)) sample.drive_position[CRANE_SLEW] += turns * kFullTurn;
    std::vector<double> row{
        time,         sample.position[0], sample.position[1], sample.position[2],
        sample.alpha, sample.beta,        sample.tension};
    for (const CraneDrive &drive : drives) {
      row.insert(row.end(), {sample.drive_position[drive.index], sample.drive_speed[drive.index],
                             sample.drive_acceleration[drive.index]});
      if (drive.has_force) row.push_back(sample.drive_force[drive.index]);
    }
    table.add_row(row);
  }
  return table;
}

Table limit_table(const crane_config &config, const crane::Trajectory &trajectory,
                  std::optional<double> start_slew) {
  const std::vector<double> times = times_for_drawing(trajectory);
  Table table = sample_table(config, trajectory, times, start_slew);
  if (!slews(config)) return table;
  std::vector<double> sway;
  std::vector<double> load_share;
  for (const crane_sample &sample : trajectory.sample_many(times)) {
    sway.push_back(sway_of(sample));
    const double radius = std::hypot(sample.pivot[0], sample.pivot[1]);
    load_share.push_back(config.payload_mass / rated_load(config, radius));
  }
  table.add_column("sway", std::move(sway));
  table.add_column("load_share", std::move(load_share));
  return table;
}

}  // namespace crane_demos
