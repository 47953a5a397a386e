#include "certification/limit_proof.hpp"

#include <algorithm>
#include <cmath>

namespace crane_core {
namespace {

// Each round splits an interval into one part per lane.
constexpr int kDeepest = 9;
// A proof that needs more rounds than this is given up, which counts as a fault.
constexpr int kMostRounds = 4096;

// Position through snap on [middle - reach, middle + reach].
CRANE_INLINE std::array<TaylorModel, 5> enclose(const Polynomial<kPieceSize> &axis, double middle,
                                                double reach) {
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

struct Round {
  Lanes unproven;  // 0 where the limits are proven
  Lanes breach;    // positive where the part's middle is beyond a limit
};

CRANE_INLINE Round examine(const Crane &crane, const Limits &limits, const Piece &piece,
                           double from, double width) {
  Round round;
  CRANE_EACH_LANE {
    const double middle = from + (kLaneNumber[lane] + 0.5) * width;
    const Motion<TaylorModel> motion = {enclose(piece.axes[0], middle, width / 2),
                                        enclose(piece.axes[1], middle, width / 2),
                                        enclose(piece.axes[2], middle, width / 2)};
    const Signals<TaylorModel> signals = signals_of(crane, motion);
    double unproven = 0;
    double breach = -1;
    CRANE_UNROLL
    for (int i = 0; i < kSignalCount; ++i) {
      // Written so that a NaN is a doubt.
      unproven += signals[i].lowest() >= limits.low[i] ? 0.0 : 1.0;
      unproven += signals[i].highest() <= limits.high[i] ? 0.0 : 1.0;
      breach = greater(breach, limits.excess(i, signals[i].value));
    }
    round.unproven[lane] = unproven;
    round.breach[lane] = breach;
  }
  return round;
}

class Proof {
 public:
  Proof(const Crane &crane, const Limits &limits, const Piece &piece, Seek seek,
        InstructionSet instructions)
      : crane_(crane), limits_(limits), piece_(piece), seek_(seek), instructions_(instructions) {}

  std::optional<double> search(double from, double length, int depth) {
    const double width = length / kLanes;
    const Round round = run_vectorised(
        instructions_, [&] { return examine(crane_, limits_, piece_, from, width); });
    ++rounds_;
    for (int lane = 0; lane < kLanes && seek_ == Seek::kAnyFault; ++lane) {
      if (round.breach[lane] > 0) return from + (lane + 0.5) * width;
    }
    const bool backwards = seek_ == Seek::kLastFault;
    for (int i = 0; i < kLanes; ++i) {
      const int lane = backwards ? kLanes - 1 - i : i;
      if (round.unproven[lane] == 0) continue;
      const double start = from + lane * width;
      if (depth == kDeepest || rounds_ >= kMostRounds) return backwards ? start + width : start;
      if (const auto fault = search(start, width, depth + 1)) return fault;
    }
    return std::nullopt;
  }

 private:
  const Crane &crane_;
  const Limits &limits_;
  const Piece &piece_;
  Seek seek_;
  InstructionSet instructions_;
  int rounds_ = 0;
};

}  // namespace

std::optional<double> find_limit_fault(const Crane &crane, const Limits &limits, const Piece &piece,
                                       Seek seek, InstructionSet instructions) {
  return Proof(crane, limits, piece, seek, instructions).search(0, piece.duration, 1);
}

}  // namespace crane_core
