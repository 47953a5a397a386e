// Creating a planner, and what it knows of its crane and its published plan.
#include <algorithm>
#include <numbers>

#include "field_checks.hpp"
#include "planner_handle.hpp"
#include "sized_structs.hpp"
#include "snap_weight.hpp"

using namespace crane_abi;
using namespace crane_core;

namespace {

PlannerSettings settings_of(const crane_config &config, const Site &site) {
  constexpr uint64_t kLeastTreeBytes = uint64_t{256} << 10U;
  constexpr double kMostThreads = 256;
  if (config.method != CRANE_METHOD_REFINED && config.method != CRANE_METHOD_TREE) {
    throw Refusal(Cause::kArgument, "method is ", config.method, "; it must be a CRANE_METHOD_*");
  }
  if (config.max_tree_bytes < kLeastTreeBytes) {
    throw Refusal(Cause::kArgument, "max_tree_bytes is ", config.max_tree_bytes,
                  "; it must be at least ", kLeastTreeBytes);
  }
  within(config.threads, 1, kMostThreads, "threads");
  zero(config.reserved, "reserved");
  return {config.method == CRANE_METHOD_TREE ? Method::kTree : Method::kRefined,
          {not_negative(config.clearance, "clearance"), snap_weight_of(config, site.crane)},
          not_negative(config.position_tolerance, "position_tolerance"),
          config.seed,
          static_cast<size_t>(std::min<uint64_t>(config.max_tree_bytes, SIZE_MAX)),
          config.threads,
          site.frame.shift()};
}

// In the core's frame, and a slew in any turn.
Vec3 drive_positions_of(const Site &site, const crane_measurement &measured) {
  Vec3 drives =
      each(bounded, measured.drive_position, "measurement.drive_position") - site.frame.shift();
  positive(drives[kHoist], "measurement.drive_position[2]");
  if (!site.crane.slews()) return drives;
  drives[kSlew] = std::remainder(drives[kSlew], 2 * std::numbers::pi);
  if (site.crane.type == CraneType::kTower) {
    positive(drives[kTrolley], "measurement.drive_position[1]");
  } else {
    within(drives[kLuff], -std::numbers::pi, std::numbers::pi, "measurement.drive_position[1]");
  }
  return drives;
}

FlatState flat_state_of(const crane_planner &planner, const crane_measurement &measured) {
  const Site &site = planner.site;
  constexpr double kSteepest = 0.499 * std::numbers::pi;
  zero(measured.reserved, "measurement.reserved");
  const CraneState state{drive_positions_of(site, measured),
                         each(bounded, measured.drive_speed, "measurement.drive_speed"),
                         {within(measured.beta, -kSteepest, kSteepest, "measurement.beta"),
                          within(measured.alpha, -kSteepest, kSteepest, "measurement.alpha")},
                         {bounded(measured.beta_rate, "measurement.beta_rate"),
                          bounded(measured.alpha_rate, "measurement.alpha_rate")}};
  FlatState along;
  const auto find = [&](const crane_trajectory &plan) {
    along = state_along(*site.machine, plan.motion, state);
  };
  const bool is_unknown = measured.vertical_acceleration == 0 && measured.vertical_jerk == 0;
  if (is_unknown)
    return planner.published.read(find) ? along : state_along(*site.machine, {}, state);
  const double free_fall = std::max(site.crane.gravity, site.machine->rest_pull().z());
  return site.machine->flat_state_of(state,
                                     within(measured.vertical_acceleration, -free_fall,
                                            kLargestValue, "measurement.vertical_acceleration"),
                                     bounded(measured.vertical_jerk, "measurement.vertical_jerk"));
}

}  // namespace

crane_status crane_planner_create(const crane_config *config, crane_planner **planner,
                                  crane_error *error) {
  return guarded(error, [&] {
    required(planner, "planner") = nullptr;
    const crane_config values = read_struct(config, "config");
    const Site site = site_of(values);
    *planner = new crane_planner(site, settings_of(values, site));
  });
}

void crane_planner_destroy(crane_planner *planner) {
  if (planner != nullptr && planner->has_driver) {
    planner->is_destroyed = true;
  } else {
    delete planner;
  }
}

crane_status crane_planner_set_payload(crane_planner *planner, double mass, const double size[3],
                                       double radius, crane_error *error) {
  return guarded(error, [&] {
    Site &site = required(planner, "planner").site;
    planner->require_no_driver();
    planner->core.set_payload(payload_of(site.crane, mass, size, radius, ""));
    site.machine = planner->core.machine();
    site.crane.payload = site.machine->payload();
  });
}

crane_status crane_planner_set_air(crane_planner *planner, double damping,
                                   const double wind_force[3], crane_error *error) {
  return guarded(error, [&] {
    Site &site = required(planner, "planner").site;
    const Air air = air_of(site, damping, wind_force, "damping");
    planner->core.set_machine(planner->core.machine()->with_air(air));
    site.machine = planner->core.machine();
    site.crane.air = air;
  });
}

crane_status crane_planner_measured_state(const crane_planner *planner,
                                          const crane_measurement *measurement, crane_state *state,
                                          crane_error *error) {
  return guarded(error, [&] {
    const Site &site = required(planner, "planner").site;
    const FlatState flat = flat_state_of(*planner, read_struct(measurement, "measurement"));
    crane_state result{};
    copy_out(site.frame.point_out(flat.position()), result.position);
    copy_out(site.frame.vector_out(flat.velocity()), result.velocity);
    copy_out(site.frame.vector_out(flat.acceleration()), result.acceleration);
    copy_out(site.frame.vector_out(flat.jerk()), result.jerk);
    write_struct(result, state, "state");
  });
}

crane_status crane_planner_trajectory(const crane_planner *planner, crane_trajectory **trajectory,
                                      crane_error *error) {
  return guarded(error, [&] {
    required(trajectory, "trajectory") = nullptr;
    *trajectory = required(planner, "planner").published.snapshot().release();
  });
}
