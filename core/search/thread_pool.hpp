// Threads that share out the numbered jobs of a batch.
#pragma once

#include <atomic>
#include <cstdint>
#include <thread>
#include <vector>

namespace crane_core {

class ThreadPool {
 public:
  // The caller of run() counts as one of the threads.
  explicit ThreadPool(unsigned threads);
  ThreadPool(const ThreadPool &) = delete;
  ThreadPool &operator=(const ThreadPool &) = delete;
  ~ThreadPool() { shut_down(); }

  // Returns once job(0) to job(count - 1) have all run. `job` must not throw.
  template <class Job>
  void run(int count, const Job &job) {
    job_ = &job;
    call_ = [](const void *erased, int number) { (*static_cast<const Job *>(erased))(number); };
    run_batch(count);
  }

 private:
  void run_batch(int count);
  void serve();
  void take_jobs();
  void shut_down();

  // Not a std::function, which may allocate.
  const void *job_ = nullptr;
  void (*call_)(const void *, int) = nullptr;
  std::vector<std::thread> workers_;
  std::atomic<uint32_t> batch_ = 0;
  std::atomic<int> unclaimed_ = 0;
  std::atomic<int> unfinished_ = 0;
  std::atomic<bool> is_shut_down_ = false;
};

}  // namespace crane_core
