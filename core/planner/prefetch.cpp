#include "planner/prefetch.hpp"

#include <utility>

namespace crane_core {

Prefetch::Prefetch(ThreadPool *threads, Task<> task)
    : threads_(threads != nullptr && threads->has_workers() ? threads : nullptr),
      task_(std::move(task)) {
  if (threads_ != nullptr) threads_->post(*this);
}

Prefetch::~Prefetch() {
  if (threads_ != nullptr) threads_->withdraw(*this);
}

bool Prefetch::step() noexcept {
  try {
    if (task_.step()) {
      ++pauses_;
      return true;
    }
  } catch (...) {
    error_ = std::current_exception();
  }
  has_ended_ = true;
  return false;
}

bool Prefetch::reaches_pause(int number) {
  while (pauses_ < number && !has_ended_) {
    if (threads_ != nullptr) {
      threads_->help_with(*this);
    } else {
      step();
    }
  }
  return pauses_ >= number;
}

Task<> Prefetch::join() {
  for (int pause = 1; reaches_pause(pause); ++pause) co_await kPause;
  if (error_) std::rethrow_exception(error_);
}

}  // namespace crane_core
