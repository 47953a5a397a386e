// Pieces that were lately proven to keep all of a machine's limits. A replan or a check shares most
// of its pieces with earlier plans. It saves work and never changes a verdict.
#pragma once

#include <bit>
#include <cstdint>
#include <memory>
#include <vector>

#include "machine/machine.hpp"

namespace crane_core {

// For one thread at a time.
class LimitCache {
 public:
  // Forgets what was proven for any other machine.
  void use_for(const std::shared_ptr<const Machine> &machine) {
    if (machine == machine_) return;
    // An empty slot equals no piece.
    slots_.assign(size_t{1} << kSlotBits, {std::numeric_limits<double>::quiet_NaN(), {}});
    machine_ = machine;
  }

  bool contains(const Piece &piece) const { return slots_[slot_of(piece)] == piece; }
  // May push out another.
  void add(const Piece &piece) { slots_[slot_of(piece)] = piece; }

 private:
  // Room for a few refined plans, in 50 kB.
  static constexpr unsigned kSlotBits = 8;

  static size_t slot_of(const Piece &piece) {
    const double mix = piece.duration + piece.axes[0][0] + piece.axes[1][0] + piece.axes[2][0];
    return std::bit_cast<uint64_t>(mix) * 0x9e3779b97f4a7c15U >> (64 - kSlotBits);
  }

  std::shared_ptr<const Machine> machine_;
  std::vector<Piece> slots_;
};

}  // namespace crane_core
