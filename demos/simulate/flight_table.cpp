#include "simulate/flight_table.hpp"

#include <string>
#include <vector>

#include "files/drives.hpp"

namespace crane_demos {

Table flight_table(const crane_config &config, const crane::bullet::FlightReport &report,
                   std::size_t stride) {
  std::vector<std::string> columns{"t", "x", "y", "z"};
  for (const Quantity quantity : {Quantity::kPosition, Quantity::kSpeed}) {
    for (const CraneDrive &drive : drives_of(config)) columns.push_back(drive.column(quantity));
  }
  columns.insert(columns.end(), {"alpha", "beta", "tracking_error"});
  Table table(columns);
  for (std::size_t i = 0; i < report.frames.size(); i += stride) {
    const crane::bullet::FlightFrame &frame = report.frames[i];
    const crane_measurement &crane = frame.measurement;
    table.add_row({frame.time, frame.payload.x(), frame.payload.y(), frame.payload.z(),
                   crane.drive_position[0], crane.drive_position[1], crane.drive_position[2],
                   crane.drive_speed[0], crane.drive_speed[1], crane.drive_speed[2], crane.alpha,
                   crane.beta, frame.payload.distance(frame.intended)});
  }
  return table;
}

}  // namespace crane_demos
