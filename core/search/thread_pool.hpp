// Threads that share out the numbered jobs of a batch, and between batches work ahead on errands.
#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <thread>
#include <vector>

namespace crane_core {

// One thread at a time may call it, which counts as one of its threads.
class ThreadPool {
 public:
  // Work in short steps. The thread that takes its first step takes all of them, so that its data
  // stay in one cache.
  class Errand {
   public:
    Errand() = default;
    Errand(const Errand &) = delete;
    Errand &operator=(const Errand &) = delete;
    virtual ~Errand() = default;

    // False after the last.
    virtual bool step() noexcept = 0;

   private:
    friend ThreadPool;
    enum class Holder { kNone, kCaller, kWorker, kOver };

    std::atomic<Holder> holder_ = Holder::kNone;
    std::atomic<bool> is_withdrawn_ = false;
  };

  explicit ThreadPool(unsigned threads);
  ThreadPool(const ThreadPool &) = delete;
  ThreadPool &operator=(const ThreadPool &) = delete;
  // No errand may be posted any more.
  ~ThreadPool() { shut_down(); }

  bool has_workers() const { return !workers_.empty(); }

  // Returns once job(0) to job(count - 1) have all run. `job` must not throw.
  template <class Job>
  void run(int count, const Job &job) {
    job_ = &job;
    call_ = [](const void *erased, int number) { (*static_cast<const Job *>(erased))(number); };
    run_batch(count);
  }

  // Workers take errands in this order, also after the caller has turned to other things.
  void post(Errand &errand);
  // Takes one step of a posted errand. If a worker has it, takes one of another, or just yields.
  void help_with(Errand &errand);
  // Returns once no worker touches the errand, which takes one of its steps at most.
  void withdraw(Errand &errand);

 private:
  void run_batch(int count);
  void wake_workers();
  void serve();
  void take_jobs();
  Errand *claim(Errand::Holder holder);
  bool run_errand();
  void shut_down();

  // Not a std::function, which may allocate.
  const void *job_ = nullptr;
  void (*call_)(const void *, int) = nullptr;
  std::vector<std::thread> workers_;
  std::atomic<uint32_t> calls_ = 0;  // counts the times that there was new work
  std::atomic<int> unclaimed_ = 0;
  std::atomic<int> unfinished_ = 0;
  std::atomic<bool> is_shut_down_ = false;
  std::mutex mutex_;  // guards the list
  std::vector<Errand *> errands_;
};

}  // namespace crane_core
