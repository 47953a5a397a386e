// The published trajectory: one thread replaces it while any number read it without waiting.
#pragma once

#include <array>
#include <atomic>
#include <thread>

#include "boundary.hpp"
#include "snapshot.hpp"

namespace crane_abi {

// Readers announce themselves at one of two slots, and the writer only ever fills the other one,
// once its last reader has left.
class Publication {
 public:
  static constexpr const char *kNothingYet = "no plan has been published yet; plan first";

  void publish(Snapshot trajectory) {
    const unsigned spare = 1 - current_;
    while (slots_[spare].readers != 0) std::this_thread::yield();
    slots_[spare].trajectory = std::move(trajectory);
    current_ = spare;
  }

  // Calls use(trajectory), which must be brief. False if there is none.
  template <class Use>
  bool read(Use use) const {
    while (true) {
      const unsigned index = current_;
      const Visit visit(slots_[index].readers);
      if (index != current_) continue;
      if (!slots_[index].trajectory) return false;
      use(*slots_[index].trajectory);
      return true;
    }
  }

  Snapshot snapshot() const {
    Snapshot taken;
    const auto take = [&](crane_trajectory &trajectory) {
      ++trajectory.owners;
      taken.reset(&trajectory);
    };
    if (!read(take)) throw Refusal(Cause::kOutOfOrder, kNothingYet);
    return taken;
  }

 private:
  struct Slot {
    Snapshot trajectory;
    mutable std::atomic<unsigned> readers = 0;
  };

  class Visit {
   public:
    explicit Visit(std::atomic<unsigned> &readers) : readers_(readers) { ++readers_; }
    Visit(const Visit &) = delete;
    Visit &operator=(const Visit &) = delete;
    ~Visit() { --readers_; }

   private:
    std::atomic<unsigned> &readers_;
  };

  std::array<Slot, 2> slots_;
  std::atomic<unsigned> current_ = 0;
};

}  // namespace crane_abi
