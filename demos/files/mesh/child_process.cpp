#include "files/mesh/child_process.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <fstream>
#include <system_error>

#include "files/file_error.hpp"

namespace crane_demos {
namespace {

void lower_limit(int resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_cur, most);
  setrlimit(resource, &limit);
}

// Nothing may unwind into the parent's code, nor run its exit handlers.
[[noreturn]] void be_child(const ChildProcess::Allowance &allowance,
                           const std::function<void(std::FILE *)> &work, int descriptor) noexcept {
  if (std::size_t pages = 0; std::ifstream("/proc/self/statm") >> pages) {
    lower_limit(RLIMIT_AS, pages * static_cast<rlim_t>(sysconf(_SC_PAGESIZE)) + allowance.bytes);
  }
  lower_limit(RLIMIT_CPU, allowance.cpu_seconds);
  lower_limit(RLIMIT_CORE, 0);
  std::FILE *answer = fdopen(descriptor, "wb");
  if (answer == nullptr) _exit(1);
  work(answer);
  _exit(std::fclose(answer) == 0 ? 0 : 1);
}

[[noreturn]] void refuse_start(int error_number) {
  throw FileError("cannot start a process: " + std::generic_category().message(error_number));
}

}  // namespace

ChildProcess::ChildProcess(const Allowance &allowance,
                           const std::function<void(std::FILE *)> &work) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) refuse_start(errno);
  answer_ = fdopen(ends[0], "rb");
  if (answer_ != nullptr) id_ = fork();
  if (id_ == 0) {
    close(ends[0]);
    be_child(allowance, work, ends[1]);
  }
  const int failure = errno;
  close(ends[1]);
  if (id_ > 0) return;
  static_cast<void>(answer_ != nullptr ? std::fclose(answer_) : close(ends[0]));
  refuse_start(failure);
}

ChildProcess::~ChildProcess() {
  kill(id_, SIGKILL);
  static_cast<void>(std::fclose(answer_));
  while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

}  // namespace crane_demos
