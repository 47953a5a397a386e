// crane_trajectory_*.
#include <algorithm>

#include "crane/flatness.hpp"
#include "crane/mean_command.hpp"
#include "field_checks.hpp"
#include "sized_structs.hpp"
#include "snapshot.hpp"

using namespace crane_abi;
using namespace crane_core;

namespace {

Piece piece_of(const crane_piece &source, const Frame &frame, uint32_t index) {
  const std::string name = text_of("pieces[", index, "].");
  zero(source.reserved, name + "reserved");
  Piece piece{not_negative(source.duration, name + "duration"), {}};
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < kPieceSize; ++i) {
      piece.axes[axis][i] = source.coefficients[axis][i];
      if (!std::isfinite(piece.axes[axis][i])) {
        throw Refusal(Cause::kArgument, name, "coefficients[", axis, "][", i, "] is not finite");
      }
    }
  }
  return frame.piece_in(piece);
}

void fill_sample(const crane_trajectory &trajectory, double time, crane_sample &sample) {
  const Motion<double> motion = held_motion(trajectory.motion, time);
  const CraneSample crane = crane_sample_of(trajectory.site.crane, motion);
  const Frame &frame = trajectory.site.frame;
  const auto order = [&](int n) { return Vec3(motion[0][n], motion[1][n], motion[2][n]); };
  const Vec3 &drives = crane.state.drive_position;
  sample.plan_number = trajectory.plan_number;
  copy_out(frame.point_out(order(0)), sample.position);
  copy_out(frame.vector_out(order(1)), sample.velocity);
  copy_out(frame.vector_out(order(2)), sample.acceleration);
  copy_out(frame.vector_out(order(3)), sample.jerk);
  copy_out(frame.vector_out(order(4)), sample.snap);
  copy_out(frame.point_out({drives.x(), drives.y(), trajectory.site.crane.rail_height}),
           sample.pivot);
  for (int axis = 0; axis < 3; ++axis) {
    sample.drive_position[axis] = drives[axis] + frame.shift()[axis];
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

// Copying a sample takes a third as long as computing it, so the usual size is filled in place.
void store_sample(const crane_trajectory &trajectory, double time, void *destination,
                  uint32_t size) {
  crane_sample spare;
  crane_sample &sample = size == sizeof spare ? *static_cast<crane_sample *>(destination) : spare;
  sample.struct_size = size;
  fill_sample(trajectory, time, sample);
  if (&sample == &spare) store(spare, destination, size);
}

}  // namespace

void crane_abi::write_sample(const crane_trajectory &trajectory, double time,
                             crane_sample *sample) {
  a_number(time, "time");
  check_output(sample, "sample");
  store_sample(trajectory, time, sample, sample->struct_size);
}

void crane_abi::write_pieces(std::span<const Piece> source, const Frame &frame, crane_piece *pieces,
                             uint32_t capacity, uint32_t stride, uint32_t *count) {
  required(count, "count") = static_cast<uint32_t>(source.size());
  if (pieces == nullptr) return;
  check_size(stride, "", "stride");
  if (capacity < source.size()) {
    throw Refusal(Cause::kSmallBuffer, "capacity is ", capacity, "; it must be at least ", *count);
  }
  for (size_t i = 0; i < source.size(); ++i) {
    crane_piece piece{};
    const Piece in_level = frame.piece_out(source[i]);
    piece.duration = in_level.duration;
    for (int axis = 0; axis < 3; ++axis) {
      std::copy_n(in_level.axes[axis].begin(), kPieceSize, piece.coefficients[axis]);
    }
    write_element(piece, pieces, i, stride);
  }
}

crane_status crane_trajectory_create(const crane_config *config, const crane_piece *pieces,
                                     uint32_t count, uint32_t stride, crane_trajectory **trajectory,
                                     crane_error *error) {
  return guarded(error, [&] {
    required(trajectory, "trajectory") = nullptr;
    const Site site = site_of(read_struct(config, "config"));
    if (count == 0) throw Refusal(Cause::kArgument, "count is 0; a trajectory needs a piece");
    // Wide enough for pieces that went through a text file at a far-away site.
    const double tolerance = 1e3 * site.crane.length_tolerance() + site.frame.rounding();
    Trajectory motion;
    for (uint32_t i = 0; i < count; ++i) {
      const Piece piece = piece_of(read_element(pieces, i, stride, "pieces"), site.frame, i);
      const double jump = i == 0 ? 0 : motion.pieces().back().end().difference(piece.state(0));
      if (!(jump <= tolerance)) {
        throw Refusal(Cause::kArgument, "pieces[", i, "] starts ", jump,
                      " away from the end of the piece before; they must join through jerk");
      }
      motion.append(piece);
    }
    *trajectory = new crane_trajectory(site, std::move(motion), 0);
  });
}

void crane_trajectory_release(crane_trajectory *trajectory) {
  if (trajectory != nullptr && --trajectory->owners == 0) delete trajectory;
}

double crane_trajectory_duration(const crane_trajectory *trajectory) {
  return trajectory == nullptr ? 0 : trajectory->motion.duration();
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
    const DriveCommand mean = mean_command(source.site.crane, source.motion, from, to);
    crane_drive_command result{};
    copy_out(mean.force, result.force);
    copy_out(mean.speed, result.speed);
    write_struct(result, command, "command");
  });
}

crane_status crane_trajectory_pieces(const crane_trajectory *trajectory, crane_piece *pieces,
                                     uint32_t capacity, uint32_t stride, uint32_t *count,
                                     crane_error *error) {
  return guarded(error, [&] {
    const crane_trajectory &source = required(trajectory, "trajectory");
    write_pieces(source.motion.pieces(), source.site.frame, pieces, capacity, stride, count);
  });
}
