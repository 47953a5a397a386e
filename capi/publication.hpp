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
  void publish(Snapshot trajectory) {
    const unsigned spare = 1 - current_;
    while (slots_[spare].readers != 0) std::this_thread::yield();
    slots_[spare].trajectory = std::move(trajectory);
    current_ = spare;
  }

  // Returns use(trajectory), which must be brief.
  template <class Use>
  auto read(Use use) const {
    while (true) {
      const unsigned index = current_;
      const Visit visit(slots_[index].readers);
      if (index != current_) continue;
      if (!slots_[index].trajectory) {
        throw Refusal(Cause::kOutOfOrder, "no plan has been published yet; plan first");
      }
      return use(*slots_[index].trajectory);
    }
  }

  Snapshot snapshot() const {
    return read([](crane_trajectory &trajectory) {
      ++trajectory.owners;
      return Snapshot(&trajectory);
    });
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
