#include "search/thread_pool.hpp"

namespace crane_core {

ThreadPool::ThreadPool(unsigned threads) {
  try {
    for (unsigned i = 1; i < threads; ++i) workers_.emplace_back([this] { serve(); });
  } catch (...) {
    shut_down();
    throw;
  }
}

void ThreadPool::shut_down() {
  is_shut_down_ = true;
  ++batch_;
  batch_.notify_all();
  for (std::thread &worker : workers_) worker.join();
}

void ThreadPool::take_jobs() {
  int left = unclaimed_;
  while (left > 0) {
    if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
    call_(job_, left - 1);
    --unfinished_;
    left = unclaimed_;
  }
}

void ThreadPool::serve() {
  // Batches of one search follow within microseconds; waking from sleep takes longer than that.
  // More spins would burn a core for longer after the search has ended.
  constexpr int kSpins = 2000;
  for (uint32_t seen = 0; !is_shut_down_;) {
    for (int spin = 0; spin < kSpins && batch_ == seen; ++spin) std::this_thread::yield();
    batch_.wait(seen);
    seen = batch_;
    take_jobs();
  }
}

void ThreadPool::run_batch(int count) {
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
