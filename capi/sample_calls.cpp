// The calls that sample a trajectory. They neither lock nor, for valid arguments, allocate.
#include "field_checks.hpp"
#include "machine/mean_command.hpp"
#include "planner_handle.hpp"
#include "sized_structs.hpp"

using namespace crane_abi;
using namespace crane_core;

namespace {

CRANE_INLINE void fill_sample(const crane_trajectory &trajectory, double time,
                              crane_sample &sample) {
  const Site &site = trajectory.site;
  const Motion<double> motion = trajectory.motion.held_motion(time);
  const CraneSample crane = site.machine->sample_at(motion);
  const Vec3 &drives = crane.state.drive_position;
  sample.plan_number = trajectory.plan_number;
  site.frame.write_point(motion[0][0], motion[1][0], motion[2][0], sample.position);
  site.frame.write_vector(motion[0][1], motion[1][1], motion[2][1], sample.velocity);
  site.frame.write_vector(motion[0][2], motion[1][2], motion[2][2], sample.acceleration);
  site.frame.write_vector(motion[0][3], motion[1][3], motion[2][3], sample.jerk);
  site.frame.write_vector(motion[0][4], motion[1][4], motion[2][4], sample.snap);
  site.frame.write_point(crane.rope_top.x(), crane.rope_top.y(), crane.rope_top.z(), sample.pivot);
  CRANE_UNROLL
  for (int axis = 0; axis < 3; ++axis) {
    sample.drive_position[axis] = drives[axis] + site.frame.shift()[axis];
    sample.drive_speed[axis] = crane.state.drive_speed[axis];
    sample.drive_acceleration[axis] = crane.drive_acceleration[axis];
    sample.drive_force[axis] = crane.drive_force[axis];
  }
  sample.beta = crane.state.sway[0];
  sample.alpha = crane.state.sway[1];
  sample.beta_rate = crane.state.sway_rate[0];
  sample.alpha_rate = crane.state.sway_rate[1];
  sample.tension = crane.tension;
}

void compute_sample(const crane_trajectory &trajectory, double time, crane_sample &sample) {
  run_vectorised(trajectory.site.machine->instructions(),
                 [&] { fill_sample(trajectory, time, sample); });
}

// Copying a sample takes a third as long as computing it, so the usual size is filled in place.
CRANE_INLINE void store_sample(const crane_trajectory &trajectory, double time, void *destination,
                               uint32_t size) {
  crane_sample spare;
  crane_sample &sample = size == sizeof spare ? *static_cast<crane_sample *>(destination) : spare;
  sample.struct_size = size;
  compute_sample(trajectory, time, sample);
  if (!trajectory.slew.empty())
    sample.drive_position[kSlew] = trajectory.slew.unwrapped(time, sample.drive_position[kSlew]);
  if (&sample == &spare) store(spare, destination, size);
}

void write_sample(const crane_trajectory &trajectory, double time, crane_sample *sample) {
  a_number(time, "time");
  check_output(sample, "sample");
  store_sample(trajectory, time, sample, sample->struct_size);
}

}  // namespace

crane_status crane_planner_sample(const crane_planner *planner, double time, crane_sample *sample,
                                  crane_error *error) {
  return guarded(error, [&] {
    const auto write = [&](const crane_trajectory &plan) { write_sample(plan, time, sample); };
    // Not thrown, which would allocate: a host may well ask every frame until there is a plan.
    return required(planner, "planner").published.read(write)
               ? CRANE_OK
               : report(error, CRANE_OUT_OF_ORDER, Publication::kNothingYet);
  });
}

crane_status crane_trajectory_sample(const crane_trajectory *trajectory, double time,
                                     crane_sample *sample, crane_error *error) {
  return guarded(error, [&] { write_sample(required(trajectory, "trajectory"), time, sample); });
}

crane_status crane_trajectory_sample_many(const crane_trajectory *trajectory, const double *times,
                                          uint32_t count, crane_sample *samples, uint32_t stride,
                                          crane_error *error) {
  return guarded(error, [&] {
    required(trajectory, "trajectory");
    if (count == 0) return;
    required(times, "times");
    required(samples, "samples");
    check_size(stride, "", "stride");
    for (uint32_t i = 0; i < count; ++i) {
      if (std::isnan(times[i])) throw Refusal(Cause::kArgument, "times[", i, "] is not a number");
    }
    for (uint32_t i = 0; i < count; ++i) {
      store_sample(*trajectory, times[i], reinterpret_cast<char *>(samples) + size_t{i} * stride,
                   stride);
    }
  });
}

crane_status crane_trajectory_mean_command(const crane_trajectory *trajectory, double from,
                                           double to, crane_drive_command *command,
                                           crane_error *error) {
  return guarded(error, [&] {
    const crane_trajectory &source = required(trajectory, "trajectory");
    bounded(from, "from");
    within(to, from, kLargestValue, "to");
    const DriveCommand mean = mean_command(*source.site.machine, source.motion, from, to);
    crane_drive_command result{};
    copy_out(mean.force, result.force);
    copy_out(mean.speed, result.speed);
    write_struct(result, command, "command");
  });
}
