// The payload's flat state, and one polynomial piece of its motion.
#pragma once

#include <array>
#include <cmath>

#include "maths/polynomial.hpp"
#include "maths/taylor_model.hpp"
#include "maths/vector.hpp"

namespace crane_core {

struct FlatState {
  // Position, velocity, acceleration and jerk.
  std::array<Vec3, 4> orders = {Vec3::Zero(), Vec3::Zero(), Vec3::Zero(), Vec3::Zero()};

  static FlatState at_rest(const Vec3 &position) {
    FlatState state;
    state.orders[0] = position;
    return state;
  }

  const Vec3 &position() const { return orders[0]; }
  const Vec3 &velocity() const { return orders[1]; }
  const Vec3 &acceleration() const { return orders[2]; }
  const Vec3 &jerk() const { return orders[3]; }

  bool is_at_rest() const { return *this == at_rest(position()); }
  bool operator==(const FlatState &other) const { return orders == other.orders; }

  // The same instant with time running backwards.
  FlatState reversed() const { return {{orders[0], -orders[1], orders[2], -orders[3]}}; }
  // The largest difference in any component of any order.
  double difference(const FlatState &other) const;
};

// Position through snap, as [axis][order].
template <class Number>
using Motion = std::array<std::array<Number, 5>, 3>;

Motion<double> motion_of(const FlatState &state, const Vec3 &snap = Vec3::Zero());

inline constexpr int kPieceSize = 8;

// One axis's position through snap on [middle - reach, middle + reach].
CRANE_INLINE std::array<TaylorModel, 5> enclose_orders(const Polynomial<kPieceSize> &axis,
                                                       double middle, double reach) {
  Polynomial<kPieceSize> local;
  CRANE_UNROLL
  for (int i = 0; i < kPieceSize; ++i) local[i] = axis[i];
  shift_origin<kPieceSize>(local, middle);
  std::array<TaylorModel, 5> models;
  CRANE_UNROLL
  for (int order = 0; order < 5; ++order) {
    double rest = 0;
    CRANE_UNROLL
    for (int i = kPieceSize - 1; i >= 3; --i) {
      if (i + order < kPieceSize) {
        rest = rest * reach + kFactorial[i + order] / kFactorial[i] * std::abs(local[i + order]);
      }
    }
    models[order] = {kFactorial[order] * local[order],
                     kFactorial[order + 1] * local[order + 1] * reach,
                     kFactorial[order + 2] / 2 * local[order + 2] * (reach * reach),
                     rest * (reach * reach * reach)};
  }
  return models;
}

struct Piece {
  double duration = 0;
  std::array<Polynomial<kPieceSize>, 3> axes{};

  bool operator==(const Piece &) const = default;

  // The one piece of degree 7 that joins two states in the given time.
  static Piece between(const FlatState &from, const FlatState &to, double duration);
  // Continues a state with no snap.
  static Piece coasting(const FlatState &from, double duration);

  CRANE_INLINE Motion<double> motion(double time) const {
    Motion<double> result;
    CRANE_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      Polynomial<kPieceSize> local;
      CRANE_UNROLL
      for (int i = 0; i < kPieceSize; ++i) local[i] = axes[axis][i];
      shift_origin<5>(local, time);
      CRANE_UNROLL
      for (int order = 0; order < 5; ++order)
        result[axis][order] = kFactorial[order] * local[order];
    }
    return result;
  }

  // Position through snap, on the times from middle - reach to middle + reach.
  CRANE_INLINE Motion<TaylorModel> enclosure(double middle, double reach) const {
    return {enclose_orders(axes[0], middle, reach), enclose_orders(axes[1], middle, reach),
            enclose_orders(axes[2], middle, reach)};
  }

  Vec3 position(double time) const {
    return {evaluate(axes[0], time), evaluate(axes[1], time), evaluate(axes[2], time)};
  }
  Vec3 snap(double time) const;
  FlatState state(double time) const;
  FlatState start() const;
  FlatState end() const { return state(duration); }

  // The integral of squared snap.
  double effort() const;

  Piece part(double from, double to) const;
  Piece reversed() const;
  // The same path, taking `factor` times as long.
  Piece time_scaled(double factor) const;

  // Bernstein control points of position (order 0) or a derivative, whose hull holds the curve.
  std::array<Vec3, kPieceSize> control_points(int order) const;
  // A box that holds every position.
  Box bounds() const;
};

}  // namespace crane_core
