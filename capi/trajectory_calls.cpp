// Trajectories from pieces and back, and their lifetime.
#include <algorithm>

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

}  // namespace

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
    Trajectory motion;
    for (uint32_t i = 0; i < count; ++i) {
      const Piece piece = piece_of(read_element(pieces, i, stride, "pieces"), site.frame, i);
      const double jump = i == 0 ? 0 : motion.pieces().back().end().difference(piece.start());
      if (!(jump <= site.joint_tolerance())) {
        throw Refusal(Cause::kArgument, "pieces[", i, "] starts ", jump,
                      " away from the end of the piece before; they must join through jerk");
      }
      motion.append(piece);
    }
    *trajectory = new crane_trajectory(site, std::move(motion));
  });
}

void crane_trajectory_release(crane_trajectory *trajectory) {
  if (trajectory != nullptr && --trajectory->owners == 0) delete trajectory;
}

double crane_trajectory_duration(const crane_trajectory *trajectory) {
  return trajectory == nullptr ? 0 : trajectory->motion.duration();
}

crane_status crane_trajectory_pieces(const crane_trajectory *trajectory, crane_piece *pieces,
                                     uint32_t capacity, uint32_t stride, uint32_t *count,
                                     crane_error *error) {
  return guarded(error, [&] {
    const crane_trajectory &source = required(trajectory, "trajectory");
    write_pieces(source.motion.pieces(), source.site.frame, pieces, capacity, stride, count);
  });
}
