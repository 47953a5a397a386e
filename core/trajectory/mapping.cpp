#include "trajectory/mapping.hpp"

namespace crane_core {
namespace {

// Its snap is right at both ends. Two halves leave just enough freedom in the state between them.
void append_halves(Trajectory &mapped, const Motion<double> &from, FlatState middle,
                   const Motion<double> &to, double half) {
  const FlatState start = state_in(from);
  const FlatState end = state_in(to);
  const Piece first = Piece::between(start, middle, half);
  const Piece second = Piece::between(middle, end, half);
  const Vec3 at_start = snap_in(from) - first.snap(0);
  const Vec3 at_end = snap_in(to) - second.snap(half);
  const Vec3 at_joint = second.snap(0) - first.snap(half);
  // These solve the three conditions, which are linear; see Piece::between for the factors.
  const Vec3 speed = (4 * (at_end - at_start) - at_joint) / 1920;
  middle.orders[1] += half * square(half) * speed;
  middle.orders[2] += square(half) * (at_start + at_end) / 120;
  middle.orders[3] += half * (at_joint - 960 * speed) / 32;
  mapped.append(Piece::between(start, middle, half));
  mapped.append(Piece::between(middle, end, half));
}

}  // namespace

FlatState state_in(const Motion<double> &motion) {
  FlatState state;
  for (int i = 0; i < 12; ++i) state.orders[i / 3][i % 3] = motion[i % 3][i / 3];
  return state;
}

Polynomial<kPieceSize> acceleration_between(const std::array<double, 5> &from,
                                            const std::array<double, 5> &to, double duration) {
  const double t = duration;
  // What coasting would miss in acceleration, jerk and snap, each scaled to an acceleration.
  const double a = to[2] - from[2] - t * (from[3] + t * from[4] / 2);
  const double j = t * (to[3] - (from[3] + t * from[4]));
  const double s = t * t * (to[4] - from[4]);
  Polynomial<kPieceSize> c;
  for (int order = 0; order < 5; ++order) c[order] = from[order] / kFactorial[order];
  c[5] = (10 * a - 4 * j + s / 2) / (20 * t * square(t));
  c[6] = (-15 * a + 7 * j - s) / (30 * square(square(t)));
  c[7] = (6 * a - 3 * j + s / 2) / (42 * t * square(square(t)));
  return c;
}

void append_mapped(Trajectory &mapped, const Piece &piece, int parts, const MotionMap &map,
                   double slack) {
  // s. Over less, the rounding of the acceleration would show in the snap.
  constexpr double kInstant = 1e-4;
  const double duration = piece.duration / parts;
  Motion<double> from = map(piece.motion(0));
  if (!(duration > kInstant)) {
    Piece instant = Piece::coasting(state_in(from), piece.duration);
    for (int axis = 0; axis < 3; ++axis) instant.axes[axis][4] = from[axis][4] / kFactorial[4];
    return mapped.append(instant);
  }
  for (int part = 0; part < parts; ++part) {
    const Motion<double> middle = map(piece.motion((part + 0.5) * duration));
    const Motion<double> to = map(piece.motion((part + 1) * duration));
    // A short part must do without its end's position, whose rounding would swamp the snap.
    Piece whole{duration, {}};
    for (int axis = 0; axis < 3; ++axis) {
      whole.axes[axis] = acceleration_between(from[axis], to[axis], duration);
    }
    if (whole.end().difference(state_in(to)) <= slack) {
      mapped.append(whole);
    } else {
      append_halves(mapped, from, state_in(middle), to, duration / 2);
    }
    from = to;
  }
}

}  // namespace crane_core
