// Work that can be paused, so that a search is written straight through and still runs in slices.
#pragma once

#include <coroutine>
#include <exception>
#include <utility>

namespace crane_core {

// Inside a Task, `co_await kPause` ends an iteration and `co_await other_task()` runs that task.
inline constexpr std::suspend_always kPause;

class [[nodiscard]] Task {
 public:
  struct Promise;
  using promise_type = Promise;

  Task() = default;
  explicit Task(std::coroutine_handle<Promise> handle) : handle_(handle) {}
  Task(Task &&other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Task &operator=(Task &&other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Task() {
    if (handle_) handle_.destroy();
  }

  // Runs up to the next pause. False once there is nothing left to do.
  bool step();

 private:
  std::coroutine_handle<Promise> handle_;
};

struct Task::Promise {
  Task inner;
  std::exception_ptr error;

  Task get_return_object() { return Task(std::coroutine_handle<Promise>::from_promise(*this)); }
  static std::suspend_always initial_suspend() noexcept { return {}; }
  static std::suspend_always final_suspend() noexcept { return {}; }
  static void return_void() {}
  void unhandled_exception() { error = std::current_exception(); }

  static std::suspend_always await_transform(std::suspend_always pause) { return pause; }
  std::suspend_always await_transform(Task &&task) {
    inner = std::move(task);
    return {};
  }
};

inline bool Task::step() {
  if (!handle_ || handle_.done()) return false;
  Promise &promise = handle_.promise();
  do {
    if (promise.inner.step()) return true;
    promise.inner = Task();
    handle_.resume();
    if (promise.error) std::rethrow_exception(promise.error);
  } while (promise.inner.handle_);
  return !handle_.done();
}

}  // namespace crane_core
