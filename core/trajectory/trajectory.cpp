#include "trajectory/trajectory.hpp"

namespace crane_core {

Trajectory::Trajectory(std::span<const Piece> pieces) {
  reserve(pieces.size());
  for (const Piece &piece : pieces) append(piece);
}

void Trajectory::reserve(size_t pieces) {
  pieces_.reserve(pieces);
  ends_.reserve(pieces);
}

void Trajectory::append(const Piece &piece) {
  ends_.push_back(duration() + piece.duration);
  pieces_.push_back(piece);
}

void Trajectory::append(const Trajectory &other) {
  for (const Piece &piece : other.pieces_) append(piece);
}

double Trajectory::cost(double snap_weight) const {
  double effort = 0;
  for (const Piece &piece : pieces_) effort += piece.effort();
  return duration() + snap_weight / 2 * effort;
}

FlatState Trajectory::state(double time) const {
  const size_t piece = piece_at(time);
  return pieces_[piece].state(time_into(piece, time));
}

Vec3 Trajectory::position(double time) const {
  const size_t piece = piece_at(time);
  return pieces_[piece].position(time_into(piece, time));
}

Trajectory Trajectory::part(double from, double to) const {
  Trajectory result;
  if (empty() || !(from < to)) return result;
  // One more to either side, whatever the rounding.
  const size_t begin = std::max<size_t>(piece_at(from), 1) - 1;
  const size_t end = std::min(piece_at(to) + 2, pieces_.size());
  result.reserve(end - begin);
  for (size_t i = begin; i < end; ++i) {
    const double first = time_into(i, from);
    const double last = time_into(i, to);
    if (first < last)
      result.append(first > 0 ? pieces_[i].part(first, last) : Piece{last, pieces_[i].axes});
  }
  return result;
}

Trajectory Trajectory::rest_from(double time) const {
  const Trajectory rest = part(time, kInfinity);
  const Piece &last = pieces_.back();
  return rest.empty() ? Trajectory(last.part(last.duration, last.duration)) : rest;
}

Trajectory Trajectory::reversed() const {
  Trajectory result;
  for (size_t i = pieces_.size(); i-- > 0;) result.append(pieces_[i].reversed());
  return result;
}

Trajectory Trajectory::time_scaled(double factor) const {
  Trajectory result;
  for (const Piece &piece : pieces_) result.append(piece.time_scaled(factor));
  return result;
}

}  // namespace crane_core
