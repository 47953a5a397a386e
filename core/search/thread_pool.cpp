#include "search/thread_pool.hpp"

#include <algorithm>
#include <span>

namespace crane_core {

ThreadPool::ThreadPool(unsigned threads) {
  try {
    for (unsigned i = 1; i < threads; ++i) workers_.emplace_back([this] { serve(); });
  } catch (...) {
    shut_down();
    throw;
  }
}

void ThreadPool::wake_workers() {
  if (!has_workers()) return;
  ++calls_;
  calls_.notify_all();
}

void ThreadPool::shut_down() {
  is_shut_down_ = true;
  wake_workers();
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
    for (int spin = 0; spin < kSpins && calls_ == seen; ++spin) std::this_thread::yield();
    calls_.wait(seen);
    seen = calls_;
    do {
      take_jobs();
    } while (run_errand());
  }
}

void ThreadPool::run_batch(int count) {
  unfinished_ = count;
  unclaimed_ = count;
  wake_workers();
  take_jobs();
  while (unfinished_ > 0) std::this_thread::yield();
}

void ThreadPool::post(Errand &errand) {
  const std::scoped_lock lock(mutex_);
  errands_.push_back(&errand);
  wake_workers();
}

ThreadPool::Errand *ThreadPool::claim(Errand::Holder holder) {
  // Errands for each thread. Fewer leave a thread idle behind a slow errand, and more keep the
  // workers busy for longer after a search has been cut short.
  constexpr size_t kAhead = 3;
  const std::scoped_lock lock(mutex_);
  if (errands_.empty()) return nullptr;
  const size_t count = std::min(errands_.size(), kAhead * (workers_.size() + 1));
  for (Errand *errand : std::span(errands_).first(count)) {
    Errand::Holder found = Errand::Holder::kNone;
    if (errand->holder_.compare_exchange_strong(found, holder)) return errand;
    if (found == holder && holder == Errand::Holder::kCaller) return errand;
  }
  return nullptr;
}

bool ThreadPool::run_errand() {
  Errand *errand = claim(Errand::Holder::kWorker);
  if (errand == nullptr) return false;
  while (!errand->is_withdrawn_ && errand->step()) continue;
  errand->holder_ = Errand::Holder::kOver;
  return true;
}

void ThreadPool::help_with(Errand &errand) {
  Errand::Holder found = Errand::Holder::kNone;
  const bool is_ours = errand.holder_.compare_exchange_strong(found, Errand::Holder::kCaller) ||
                       found == Errand::Holder::kCaller;
  Errand *next = is_ours ? &errand : claim(Errand::Holder::kCaller);
  if (next == nullptr) return std::this_thread::yield();
  if (!next->step()) next->holder_ = Errand::Holder::kOver;
}

void ThreadPool::withdraw(Errand &errand) {
  errand.is_withdrawn_ = true;
  {
    const std::scoped_lock lock(mutex_);
    std::erase(errands_, &errand);
    if (!errands_.empty()) wake_workers();
  }
  while (errand.holder_ == Errand::Holder::kWorker) std::this_thread::yield();
}

}  // namespace crane_core
