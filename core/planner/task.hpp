// Work that can be paused, so that a search is written straight through and still runs in slices.
// Inside a Task, `co_await kPause` ends an iteration, and `co_await other_task()` runs that task
// and gives its result. Keep `co_await` out of conditions, which GCC 12 miscompiles.
#pragma once

#include <coroutine>
#include <exception>
#include <optional>
#include <type_traits>
#include <utility>

namespace crane_core {

inline constexpr std::suspend_always kPause;

struct PromiseBase;

// Owns a coroutine, whatever its result.
class AnyTask {
 public:
  AnyTask() = default;
  AnyTask(std::coroutine_handle<> handle, PromiseBase &promise)
      : handle_(handle), promise_(&promise) {}
  AnyTask(AnyTask &&other) noexcept
      : handle_(std::exchange(other.handle_, {})), promise_(other.promise_) {}
  AnyTask &operator=(AnyTask &&other) noexcept {
    std::swap(handle_, other.handle_);
    std::swap(promise_, other.promise_);
    return *this;
  }
  ~AnyTask() {
    if (handle_) handle_.destroy();
  }

  // Runs up to the next pause. False once there is nothing left to do.
  bool step();

  PromiseBase &promise() const { return *promise_; }

 private:
  std::coroutine_handle<> handle_;
  PromiseBase *promise_ = nullptr;
};

template <class Result>
struct Promise;

template <class Result = void>
class [[nodiscard]] Task : public AnyTask {
 public:
  using promise_type = Promise<Result>;
  using AnyTask::AnyTask;
};

struct PromiseBase {
  template <class Result>
  struct Awaiter : std::suspend_always {
    AnyTask &awaited;

    Result await_resume() const {
      const AnyTask finished = std::move(awaited);
      if constexpr (!std::is_void_v<Result>) {
        return std::move(*static_cast<Promise<Result> &>(finished.promise()).result);
      }
    }
  };

  AnyTask inner;  // the task that this one awaits, if any
  std::exception_ptr error;

  static std::suspend_always initial_suspend() noexcept { return {}; }
  static std::suspend_always final_suspend() noexcept { return {}; }
  void unhandled_exception() { error = std::current_exception(); }

  static std::suspend_always await_transform(std::suspend_always pause) { return pause; }
  template <class Result>
  Awaiter<Result> await_transform(Task<Result> &&task) {
    inner = std::move(task);
    return {{}, inner};
  }
};

template <class Result>
struct Promise : PromiseBase {
  std::optional<Result> result;

  Task<Result> get_return_object() {
    return {std::coroutine_handle<Promise>::from_promise(*this), *this};
  }
  void return_value(Result value) { result = std::move(value); }
};

template <>
struct Promise<void> : PromiseBase {
  Task<> get_return_object() {
    return {std::coroutine_handle<Promise>::from_promise(*this), *this};
  }
  static void return_void() {}
};

inline bool AnyTask::step() {
  if (!handle_ || handle_.done()) return false;
  do {
    if (promise_->inner.step()) return true;
    handle_.resume();
    if (promise_->error) std::rethrow_exception(promise_->error);
  } while (promise_->inner.handle_);
  return !handle_.done();
}

}  // namespace crane_core
