#include "certification/limit_proof.hpp"

namespace crane_core {
namespace {

class LimitProof {
 public:
  LimitProof(const Machine &machine, const Limits &limits, const Piece &piece, Seek seek)
      : machine_(machine), limits_(limits), piece_(piece), seek_(seek) {}

  // Each round splits an interval into one part per lane.
  std::optional<double> search(double from, double length, int depth) {
    const double width = length / kLanes;
    const LimitEnclosure round = machine_.enclose_signals(piece_, from, width, limits_);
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
  // Intervals are then 10^-8 of the piece, and an enclosure's width is all rounding.
  static constexpr int kDeepest = 9;
  // A proof that needs more rounds than this is given up, which counts as a fault. With fewer, a
  // signal that rides its limit for a whole piece would fail; more only cost time.
  static constexpr int kMostRounds = 4096;

  const Machine &machine_;
  const Limits &limits_;
  const Piece &piece_;
  Seek seek_;
  int rounds_ = 0;
};

}  // namespace

std::optional<double> find_limit_fault(const Machine &machine, const Limits &limits,
                                       const Piece &piece, Seek seek) {
  return LimitProof(machine, limits, piece, seek).search(0, piece.duration, 1);
}

}  // namespace crane_core
