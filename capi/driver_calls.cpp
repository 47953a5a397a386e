// Creating a driver, and its one call a frame.
#include "driver_handle.hpp"
#include "failure.hpp"
#include "field_checks.hpp"
#include "report_fields.hpp"
#include "sized_structs.hpp"

using namespace crane_abi;
using namespace crane_core;

namespace {

Blockage explain_search(const Planner &core) {
  crane_result result{};
  write_cause(core, false, result);
  const int part = static_cast<int>(result.blocking_part);
  return {Blockage::Kind::kSearch, failure_text(core, false), result.blocking_obstacle,
          part > 0 ? kFirstPartBody + part - 1 : 0, result.cause};
}

DriverSettings driver_settings_of(const crane_driver_config &config, const Site &site) {
  // crane_planner.h documents these.
  constexpr double kDefaultSeconds = 1e-3;
  constexpr double kDefaultShare = 0.75;
  constexpr double kLongestLag = 10;
  zero(config.reserved, "config.reserved");
  Budget per_frame{within(config.time_limit, 0, kInfinity, "config.time_limit"),
                   config.iteration_limit};
  if (per_frame == Budget()) per_frame.seconds = kDefaultSeconds;
  const double share = within(config.error_share, 0, kInfinity, "config.error_share");
  return {site.crane,
          site.frame.point_in(each(bounded, config.position, "config.position")),
          per_frame,
          within(config.drive_lag, 0, kLongestLag, "config.drive_lag"),
          share > 0 ? share : kDefaultShare,
          explain_search};
}

std::optional<Reading> reading_of(const crane_reading *source, const Site &site) {
  constexpr double kOldest = 0.25;
  if (source == nullptr) return std::nullopt;
  const crane_reading values = read_struct(source, "reading");
  zero(values.reserved, "reading.reserved");
  Reading reading{site.frame.point_in(each(bounded, values.position, "reading.position")),
                  std::nullopt, within(values.age, 0, kOldest, "reading.age")};
  const Vec3 drives = each(bounded, values.drive_position, "reading.drive_position");
  if (drives.isZero(0)) return reading;
  positive(drives[kHoist], "reading.drive_position[2]");
  reading.drives = drives - site.frame.shift();
  return reading;
}

// The planner's own calls then see the driver's plan and load.
void publish_plan(crane_driver &driver) {
  crane_planner &planner = driver.planner;
  const Pilot &pilot = driver.core.pilot();
  const bool has_same_machine = driver.published_machine == planner.core.machine();
  if (driver.published_plan == pilot.plan_count() && has_same_machine) return;
  planner.site.machine = planner.core.machine();
  planner.site.crane.payload = planner.site.machine->payload();
  planner.published.publish(Snapshot(new crane_trajectory(
      planner.site, pilot.course().motion, planner.plan_count + 1, pilot.course().record,
      planner.identity, planner.core.published_slew())));
  ++planner.plan_count;
  driver.published_plan = pilot.plan_count();
  driver.published_machine = planner.site.machine;
}

uint32_t state_code(DriverState state) {
  switch (state) {
    case DriverState::kResting:
      return CRANE_DRIVER_RESTING;
    case DriverState::kMoving:
      return CRANE_DRIVER_MOVING;
    case DriverState::kArrived:
      return CRANE_DRIVER_ARRIVED;
    case DriverState::kStopping:
      return CRANE_DRIVER_STOPPING;
    default:
      return CRANE_DRIVER_BLOCKED;
  }
}

uint32_t cause_code(const Blockage &blockage) {
  switch (blockage.kind) {
    case Blockage::Kind::kTarget:
      return CRANE_CAUSE_TARGET;
    case Blockage::Kind::kStart:
      return CRANE_CAUSE_START;
    case Blockage::Kind::kEndStop:
      return CRANE_CAUSE_END_STOP;
    case Blockage::Kind::kObstacle:
      return CRANE_CAUSE_OBSTACLE;
    case Blockage::Kind::kCannotAvoid:
      return CRANE_CAUSE_CANNOT_AVOID;
    case Blockage::Kind::kCannotStop:
      return CRANE_CAUSE_CANNOT_STOP;
    default:
      return blockage.search_cause;
  }
}

// The shortest turn, whose formula is the same in either handedness.
void write_turn(const Vec3 &from, const Vec3 &to, double *quaternion) {
  const Vec3 halfway = (from.normalized() + to.normalized()).normalized();
  copy_out(cross(from.normalized(), halfway), quaternion);
  quaternion[3] = from.normalized().dot(halfway);
}

// About the up axis, anticlockwise in the crane's frame. The quaternion must be all 0 before.
void write_heading(const Frame &frame, double heading, double *quaternion) {
  quaternion[3] = 1;
  if (heading == 0) return;
  const Vec3 axis = cross(frame.vector_out(Vec3::UnitX()), frame.vector_out(Vec3::UnitY()));
  copy_out(std::sin(heading / 2) * square(frame.length_in(1)) * axis, quaternion);
  quaternion[3] = std::cos(heading / 2);
}

crane_output output_of(const crane_driver &driver) {
  const Driver &core = driver.core;
  const Frame &frame = driver.planner.site.frame;
  const Estimator &estimator = core.tracker().estimator();
  const Setpoint &planned = estimator.setpoint();
  const Command command = core.tracker().command();
  crane_output output{};
  output.state = state_code(core.state());
  copy_out(command.position + frame.shift(), output.drive_position);
  copy_out(command.speed, output.drive_speed);
  copy_out(command.force, output.drive_force);
  copy_out(frame.point_out(command.rope_top), output.pivot);
  copy_out(frame.point_out(planned.order(0)), output.position);
  copy_out(frame.vector_out(planned.order(1)), output.velocity);
  write_turn(frame.vector_out(Vec3::UnitZ()),
             frame.vector_out(planned.crane.rope_top - planned.order(0)), output.rope_rotation);
  const CraneSpec &crane = estimator.machine().data_sheet();
  write_heading(frame, crane.payload.yaw + (crane.slews() ? planned.drive(kSlew).position : 0),
                output.payload_rotation);

  if (core.pilot().has_planned()) output.flags |= CRANE_OUTPUT_PLANNED;
  if (core.is_off_plan()) output.flags |= CRANE_OUTPUT_OFF_PLAN;
  if (core.is_paused()) output.flags |= CRANE_OUTPUT_PAUSED;
  output.orders_left = static_cast<uint32_t>(core.orders_left());
  output.plan_number = driver.planner.plan_count;
  output.plan_time = core.pilot().time();
  if (const std::optional<Blockage> &blockage = core.blockage()) {
    output.cause = cause_code(*blockage);
    write_pair(blockage->body, blockage->obstacle, output.blocking_part, output.blocking_obstacle);
  }
  if (estimator.has_readings()) {
    output.error = estimator.error();
    copy_out(frame.length_in(1) * frame.vector_out(estimator.unknown_wind()), output.wind_force);
    output.rope_error = estimator.rope_error();
  }
  return output;
}

}  // namespace

crane_status crane_driver_create(crane_planner *planner, const crane_driver_config *config,
                                 crane_driver **driver, crane_error *error) {
  return guarded(error, [&] {
    required(driver, "driver") = nullptr;
    required(planner, "planner").require_no_driver();
    auto made = std::make_unique<crane_driver>(
        *planner, driver_settings_of(read_struct(config, "config"), planner->site));
    publish_plan(*made);
    planner->has_driver = true;
    *driver = made.release();
  });
}

void crane_driver_destroy(crane_driver *driver) {
  if (driver == nullptr) return;
  crane_planner *planner = &driver->planner;
  // Out of memory, the planner merely keeps a narrower hoist range.
  guarded(nullptr, [&] {
    if (planner->is_destroyed) return;
    planner->core.set_machine(driver->core.stated_machine());
    planner->site.machine = planner->core.machine();
  });
  delete driver;
  planner->has_driver = false;
  if (planner->is_destroyed) delete planner;
}

crane_status crane_driver_update(crane_driver *driver, double time_step,
                                 const crane_reading *reading, crane_output *output,
                                 crane_error *error) {
  return guarded(error, [&] {
    crane_driver &self = required(driver, "driver");
    check_output(output, "output");
    self.core.update(within(time_step, 0, 1, "time_step"), reading_of(reading, self.planner.site));
    publish_plan(self);
    const std::optional<Blockage> &blockage = self.core.blockage();
    self.message.assign(blockage ? blockage->message.c_str() : "");
    write_struct(output_of(self), output, "output");
  });
}

const char *crane_driver_message(const crane_driver *driver) {
  return driver == nullptr ? "" : driver->message.c_str();
}
