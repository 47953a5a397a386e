// Pieces whose limits were proven lately. A replan shares most of its pieces with earlier plans.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "trajectory/piece.hpp"

namespace crane_core {

class ProvenPieces {
 public:
  bool contains(const Piece &piece) const {
    return !slots_.empty() && slots_[slot_of(piece)] == piece;
  }
  // May push out another.
  void add(const Piece &piece) {
    if (slots_.empty()) slots_.assign(size_t{1} << kSlotBits, {kInfinity, {}});
    slots_[slot_of(piece)] = piece;
  }
  void clear() { slots_.clear(); }

 private:
  static constexpr unsigned kSlotBits = 8;

  static size_t slot_of(const Piece &piece) {
    const double mix = piece.duration + piece.axes[0][0] + piece.axes[1][0] + piece.axes[2][0];
    return std::bit_cast<uint64_t>(mix) * 0x9e3779b97f4a7c15U >> (64 - kSlotBits);
  }

  std::vector<Piece> slots_;
};

}  // namespace crane_core
