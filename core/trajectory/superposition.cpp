#include "trajectory/superposition.hpp"

#include <algorithm>

namespace crane_core {
namespace {

// Hands out a trajectory from front to back, and its steady continuation after that.
class PieceReader {
 public:
  explicit PieceReader(const Trajectory &trajectory) : left_(trajectory.pieces()) { next(); }

  double until_joint() const { return piece_.duration - used_; }

  // No more than until_joint, but for rounding. A remainder below `sliver` is dropped.
  Piece take(double duration, double sliver) {
    Piece part = used_ > 0 ? piece_.part(used_, piece_.duration) : piece_;
    part.duration = duration;
    used_ += duration;
    if (until_joint() <= sliver) next();
    return part;
  }

 private:
  void next() {
    used_ = 0;
    if (left_.empty()) {
      const FlatState end = piece_.end();
      piece_ = Piece::coasting({{end.position(), end.velocity(), Vec3::Zero(), Vec3::Zero()}},
                               kInfinity);
    } else {
      piece_ = left_.front();
      left_ = left_.subspan(1);
    }
  }

  std::span<const Piece> left_;
  Piece piece_;
  double used_ = 0;
};

}  // namespace

Trajectory superposed(const Trajectory &a, const Trajectory &b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  // Joints that coincide but for rounding become one.
  const double sliver = 1e-13 * std::min(a.duration(), b.duration());
  PieceReader first(a);
  PieceReader second(b);
  Trajectory sum;
  sum.reserve(a.pieces().size() + b.pieces().size());
  while (true) {
    const double duration = std::min(first.until_joint(), second.until_joint());
    if (!(duration < kInfinity)) return sum;
    Piece piece = first.take(duration, sliver);
    const Piece more = second.take(duration, sliver);
    for (int k = 0; k < 3 * kPieceSize; ++k) piece.axes[k % 3][k / 3] += more.axes[k % 3][k / 3];
    if (duration > 0 || sum.empty()) sum.append(piece);
  }
}

}  // namespace crane_core
