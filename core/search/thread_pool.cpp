#include "search/thread_pool.hpp"

#include <utility>

namespace crane_core {

ThreadPool::ThreadPool(unsigned threads, std::function<void(int)> job) : job_(std::move(job)) {
  try {
    for (unsigned i = 1; i < threads; ++i) workers_.emplace_back([this] { serve(); });
  } catch (...) {
    dismiss();
    throw;
  }
}

void ThreadPool::dismiss() {
  dismissed_ = true;
  ++batch_;
  batch_.notify_all();
  for (std::thread &worker : workers_) worker.join();
}

void ThreadPool::take_jobs() {
  int left = unclaimed_;
  while (left > 0) {
    if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
    job_(left - 1);
    --unfinished_;
    left = unclaimed_;
  }
}

void ThreadPool::serve() {
  // Batches of one search follow within microseconds; waking from sleep takes longer than that.
  constexpr int kSpins = 2000;
  for (uint32_t seen = 0; !dismissed_;) {
    for (int spin = 0; spin < kSpins && batch_ == seen; ++spin) std::this_thread::yield();
    batch_.wait(seen);
    seen = batch_;
    take_jobs();
  }
}

void ThreadPool::run(int count) {
  unfinished_ = count;
  unclaimed_ = count;
  if (!workers_.empty()) {
    ++batch_;
    batch_.notify_all();
  }
  take_jobs();
  while (unfinished_ > 0) std::this_thread::yield();
}

}  // namespace crane_core
