// What was lately proven of single pieces. A replan or a check shares most of its pieces with
// earlier plans. It saves work and never changes a verdict.
#pragma once

#include <bit>
#include <cstdint>
#include <memory>
#include <vector>

#include "problem/clearance_rule.hpp"

namespace crane_core {

// For one thread at a time, and for the revisions of one world.
class ProofCache {
 public:
  // Forgets what was proven for any other machine.
  void use_for(const std::shared_ptr<const Machine> &machine) {
    if (machine == machine_) return;
    // An empty slot equals no piece.
    slots_.assign(size_t{1} << kSlotBits, {{std::numeric_limits<double>::quiet_NaN(), {}}});
    machine_ = machine;
  }

  bool keeps_limits(const Piece &piece) const { return slots_[slot_of(piece)].piece == piece; }
  // May push out another.
  void note_limits(const Piece &piece) { slots_[slot_of(piece)] = {piece}; }

  bool keeps_clear(const ClearanceRule &rule, const Piece &piece) const {
    const Slot &slot = slots_[slot_of(piece)];
    return slot.world_revision == rule.world.revision() && slot.clearance >= rule.clearance &&
           slot.nominal == rule.nominal && slot.piece == piece;
  }
  // Only of a piece that is known to keep the limits, and far from all easings.
  void note_clear(const ClearanceRule &rule, const Piece &piece) {
    Slot &slot = slots_[slot_of(piece)];
    if (slot.piece != piece) return;
    for (const Easing &easing : rule.easings) {
      if (easing.zone_meets(piece.bounds())) return;
    }
    slot.world_revision = rule.world.revision();
    slot.clearance = rule.clearance;
    slot.nominal = rule.nominal;
  }

 private:
  // Room for a few refined plans, in 57 kB.
  static constexpr unsigned kSlotBits = 8;

  struct Slot {
    Piece piece;
    uint64_t world_revision = 0;
    double clearance = -kInfinity;
    double nominal = 0;
  };

  static size_t slot_of(const Piece &piece) {
    const double mix = piece.duration + piece.axes[0][0] + piece.axes[1][0] + piece.axes[2][0];
    return std::bit_cast<uint64_t>(mix) * 0x9e3779b97f4a7c15U >> (64 - kSlotBits);
  }

  std::shared_ptr<const Machine> machine_;
  std::vector<Slot> slots_;
};

}  // namespace crane_core
