#include "simulate/flight_table.hpp"

namespace crane_demos {

Table flight_table(const crane::bullet::FlightReport &report, std::size_t stride) {
  Table table({"t", "x", "y", "z", "bridge", "trolley", "hoist", "bridge_speed", "trolley_speed",
               "hoist_speed", "alpha", "beta", "tracking_error"});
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
