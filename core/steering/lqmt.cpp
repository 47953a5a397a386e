#include "steering/lqmt.hpp"

#include <algorithm>
#include <cmath>

#include "maths/roots.hpp"

namespace crane_core {
namespace {

using Table = std::array<std::array<double, 4>, 4>;

// Per end condition, the inverse of the unit-time controllability Gramian over the orders to meet.
constexpr std::array<Table, 3> kInverseGramian = {
    Table{{{100800, -50400, 10080, -840},
           {-50400, 25920, -5400, 480},
           {10080, -5400, 1200, -120},
           {-840, 480, -120, 16}}},
    Table{{{9072, -2520, 0, 0}, {-2520, 720, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}}},
    Table{{{0, 0, 0, 0}, {0, 720, -360, 60}, {0, -360, 192, -36}, {0, 60, -36, 9}}}};

constexpr double gramian(int i, int j) {
  return 1 / (kFactorial[3 - i] * kFactorial[3 - j] * (7 - i - j));
}

// miss[i][k] multiplies T^k in T^i times what coasting for T would miss in order i.
Table coasting_miss(const FlatState &from, const FlatState &to, int axis) {
  const double v = from.velocity()[axis];
  const double a = from.acceleration()[axis];
  const double j = from.jerk()[axis];
  return {{{to.position()[axis] - from.position()[axis], -v, -a / 2, -j / 6},
           {0, to.velocity()[axis] - v, -a, -j / 2},
           {0, 0, to.acceleration()[axis] - a, -j},
           {0, 0, 0, to.jerk()[axis] - j}}};
}

}  // namespace

LqmtMoves::LqmtMoves(const FlatState &from, const FlatState &to, double snap_weight,
                     EndCondition condition)
    : from_(from), to_(to), condition_(condition) {
  const Table &weight = kInverseGramian[static_cast<int>(condition)];
  for (int axis = 0; axis < 3; ++axis) {
    const Table miss = coasting_miss(from, to, axis);
    CRANE_UNROLL
    for (int i = 0; i < 4; ++i) {
      CRANE_UNROLL
      for (int k = 0; k < 4; ++k) {
        double weighted = 0;
        for (int j = 0; j <= k; ++j) weighted += weight[i][j] * miss[j][k];
        for (int m = i; m < 4; ++m) penalty_[m + k] += miss[i][m] * weighted;
      }
    }
  }
  for (double &coefficient : penalty_) coefficient *= snap_weight / 2;
}

double LqmtMoves::cost(double duration) const {
  const double seventh_power = duration * square(duration * duration * duration);
  return duration + std::max(0.0, evaluate(penalty_, duration)) / seventh_power;
}

double LqmtMoves::best_duration(double shortest) const {
  constexpr double kInstant = 1e-9;  // s; the cost divides by the duration
  shortest = std::max(shortest, kInstant);
  // T^8 times the cost's derivative, about `shortest`.
  Polynomial<9> slope{};
  for (int k = 0; k < 7; ++k) slope[k] = (k - 7) * penalty_[k];
  slope[8] = 1;
  shift_origin<9>(slope, shortest);
  if (sign_changes(slope) == 0) return shortest;

  // A move costs at least its duration, so any known cost bounds the best duration. The guess is
  // exact from rest to rest.
  const double guess = std::sqrt(std::sqrt(std::sqrt(7 * penalty_[0])));
  double best = shortest;
  double least = cost(shortest);
  const double longest = std::min({least, cost(shortest + guess), cost(shortest + 1)});
  // A little beyond that, so that a root at the very bound is found.
  for (const double root : roots_below(slope, 1.001 * longest - shortest)) {
    const double there = cost(shortest + root);
    if (there < least) {
      least = there;
      best = shortest + root;
    }
  }
  return best;
}

FlatState LqmtMoves::end(double duration) const {
  if (condition_ == EndCondition::kWholeState) return to_;
  const Table &weight = kInverseGramian[static_cast<int>(condition_)];
  const std::array<double, 4> power = {1, duration, square(duration), duration * square(duration)};
  FlatState result = to_;
  for (int axis = 0; axis < 3; ++axis) {
    const Table table = coasting_miss(from_, to_, axis);
    std::array<double, 4> miss{};
    for (int i = 0; i < 4; ++i) miss[i] = evaluate(table[i], duration);
    std::array<double, 4> costate{};
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < 4; ++j) costate[i] += weight[i][j] * miss[j];
    }
    for (int order = 0; order < 4; ++order) {
      if (weight[order][order] != 0) continue;
      double made_up = 0;
      for (int i = 0; i < 4; ++i) made_up += gramian(order, i) * costate[i];
      result.orders[order][axis] += (made_up - miss[order]) / power[order];
    }
  }
  return result;
}

}  // namespace crane_core
