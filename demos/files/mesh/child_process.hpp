#pragma once

#include <sys/types.h>

#include <cstddef>
#include <cstdio>
#include <functional>
#include <span>

namespace crane_demos {

// Does work that may crash or run away in a copy of this process, and takes its answer by a pipe.
class ChildProcess {
 public:
  struct Allowance {
    std::size_t bytes;  // beyond what this process has; enforced on Linux
    std::size_t cpu_seconds;
  };

  // `work` writes its answer to the stream. Throws FileError if no process can be started.
  ChildProcess(const Allowance &allowance, const std::function<void(std::FILE *)> &work);
  ChildProcess(const ChildProcess &) = delete;
  ChildProcess &operator=(const ChildProcess &) = delete;
  ~ChildProcess();

  // Fills `items` with the next part of the answer; false if the child ended before that.
  template <typename Item>
  [[nodiscard]] bool receive(std::span<Item> items) {
    return std::fread(items.data(), sizeof(Item), items.size(), answer_) == items.size();
  }

 private:
  pid_t id_ = -1;
  std::FILE *answer_ = nullptr;
};

}  // namespace crane_demos
