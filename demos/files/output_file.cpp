#include "files/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <list>
#include <random>
#include <string_view>
#include <system_error>

#include "files/file_error.hpp"

namespace crane_demos {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const std::string &path, int error_number) {
  throw FileError(
      fmt::format("cannot write {}: {}", path, std::generic_category().message(error_number)));
}

bool is_stream(const std::string &path) {
  std::error_code ignored;
  return fs::is_other(path, ignored) || is_standard_output(path);
}

// Follows links, dangling ones too, so that the file is replaced and a link to it stays a link.
fs::path destination_of(const std::string &path) {
  constexpr int kMaxLinks = 40;
  std::error_code error;
  fs::path destination = fs::absolute(path, error);
  for (int links = 0; links < kMaxLinks && fs::is_symlink(destination, error); ++links) {
    destination = destination.parent_path() / fs::read_symlink(destination, error);
  }
  destination = fs::weakly_canonical(destination, error);
  if (error) refuse(path, error.value());
  return destination;
}

bool is_same_file(const std::string &output, const std::string &other) {
  if (other.empty()) return false;
  std::error_code ignored;
  if (fs::exists(other, ignored)) return fs::equivalent(output, other, ignored);
  return destination_of(output) == destination_of(other);
}

void check_writable(const std::string &path) {
  const fs::path destination = destination_of(path);
  std::error_code ignored;
  if (fs::is_directory(destination, ignored)) refuse(path, EISDIR);
  if (access(destination.parent_path().c_str(), W_OK) != 0) refuse(path, errno);
  if (access(destination.c_str(), W_OK) != 0 && errno != ENOENT) refuse(path, errno);
}

// Closes the descriptor. Returns 0 or the first error's number.
int write_and_close(int descriptor, std::string_view contents, bool to_disk) {
  if (descriptor < 0) return errno;
  int failure = 0;
  while (!contents.empty() && failure == 0) {
    const ssize_t written = write(descriptor, contents.data(), contents.size());
    if (written >= 0) {
      contents.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      failure = errno;
    }
  }
  if (failure == 0 && to_disk && fsync(descriptor) != 0) failure = errno;
  if (close(descriptor) != 0 && failure == 0) failure = errno;
  return failure;
}

void write_stream(const OutputFile &file) {
  const int descriptor = is_standard_output(file.path)
                             ? dup(STDOUT_FILENO)
                             : open(file.path.c_str(), O_WRONLY | O_CLOEXEC);
  if (const int failure = write_and_close(descriptor, file.contents, false)) {
    refuse(file.path, failure);
  }
}

// A finished copy beside its destination, which is removed unless it is committed.
class StagedFile {
 public:
  explicit StagedFile(const OutputFile &file)
      : path_(file.path),
        destination_(destination_of(file.path)),
        staged_(destination_.parent_path() /
                fmt::format(".crane-planner-{:08x}.tmp", std::random_device()())) {
    constexpr mode_t kBeforeUmask = 0666;
    check_writable(path_);
    const int descriptor =
        open(staged_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kBeforeUmask);
    if (descriptor < 0) refuse(path_, errno);
    struct stat old {};
    if (stat(destination_.c_str(), &old) == 0) fchmod(descriptor, old.st_mode & kBeforeUmask);
    if (const int failure = write_and_close(descriptor, file.contents, true)) {
      unlink(staged_.c_str());
      refuse(path_, failure);
    }
  }
  StagedFile(const StagedFile &) = delete;
  StagedFile &operator=(const StagedFile &) = delete;
  ~StagedFile() { unlink(staged_.c_str()); }

  void commit() const {
    std::error_code error;
    fs::rename(staged_, destination_, error);
    if (error) refuse(path_, error.value());
  }

 private:
  std::string path_;
  fs::path destination_;
  fs::path staged_;
};

}  // namespace

void check_output_paths(const std::vector<std::string> &inputs,
                        const std::vector<std::string> &outputs) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (output->empty()) continue;
    for (const std::string &input : inputs) {
      if (is_same_file(*output, input)) {
        throw FileError(fmt::format("the output {} would overwrite the input {}", *output, input));
      }
    }
    if (is_stream(*output)) continue;
    check_writable(*output);
    for (auto earlier = outputs.begin(); earlier != output; ++earlier) {
      if (is_same_file(*output, *earlier)) {
        throw FileError(fmt::format("the outputs {} and {} are the same file", *earlier, *output));
      }
    }
  }
}

void write_files(const std::vector<OutputFile> &files) {
  std::list<StagedFile> staged;
  for (const OutputFile &file : files) {
    if (!is_stream(file.path)) staged.emplace_back(file);
  }
  for (const OutputFile &file : files) {
    if (is_stream(file.path)) write_stream(file);
  }
  for (const StagedFile &file : staged) file.commit();
}

bool is_standard_output(const std::string &path) {
  struct stat named {};
  struct stat standard {};
  return stat(path.c_str(), &named) == 0 && fstat(STDOUT_FILENO, &standard) == 0 &&
         named.st_dev == standard.st_dev && named.st_ino == standard.st_ino;
}

}  // namespace crane_demos
