// Threads that share out the numbered jobs of a batch.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <thread>
#include <vector>

namespace crane_core {

class ThreadPool {
 public:
  // The caller of run() counts as one of the threads. `job` must not throw.
  ThreadPool(unsigned threads, std::function<void(int)> job);
  ThreadPool(const ThreadPool &) = delete;
  ThreadPool &operator=(const ThreadPool &) = delete;
  ~ThreadPool() { dismiss(); }

  // Returns once job(0) to job(count - 1) have all run.
  void run(int count);

 private:
  void serve();
  void take_jobs();
  void dismiss();

  std::function<void(int)> job_;
  std::vector<std::thread> workers_;
  std::atomic<uint32_t> batch_ = 0;
  std::atomic<int> unclaimed_ = 0;
  std::atomic<int> unfinished_ = 0;
  std::atomic<bool> dismissed_ = false;
};

}  // namespace crane_core
