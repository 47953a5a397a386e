// A task that other threads may run ahead of need.
#pragma once

#include <atomic>
#include <exception>

#include "planner/task.hpp"
#include "search/thread_pool.hpp"

namespace crane_core {

// Awaiting `join` is the same as awaiting the task itself, pause for pause, whichever thread did
// the work. So the number of threads changes no result of an iteration budget, and a task that is
// never joined costs a single thread nothing.
class Prefetch final : private ThreadPool::Errand {
 public:
  // Until it is joined, the task must write nothing that others use, and read nothing that they
  // write. `threads` may be null.
  Prefetch(ThreadPool *threads, Task<> task);
  ~Prefetch() override;

  // Call it once at most. It throws what the task has thrown.
  Task<> join();

 private:
  bool step() noexcept override;
  bool reaches_pause(int number);

  ThreadPool *threads_;
  Task<> task_;
  std::exception_ptr error_;
  std::atomic<int> pauses_ = 0;
  std::atomic<bool> has_ended_ = false;
};

}  // namespace crane_core
