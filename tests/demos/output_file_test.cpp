#include "files/output_file.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#include "test_files.hpp"

namespace crane_demos {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

TEST(OutputFile, ReplacesAFileAndKeepsItsLinkAndPermissions) {
  ScratchFolder folder;
  const std::string file = folder.write("plan", "old and longer");
  const fs::perms private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(file, private_file);
  fs::create_symlink("plan", folder / "link");
  write_files({{folder / "link", "new"}});
  EXPECT_EQ(contents_of(file), "new");
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(fs::status(file).permissions(), private_file);
  EXPECT_EQ(folder.file_count(), 2);
}

// A cap on file size makes a write fail half way, as a full disk does.
TEST(OutputFile, ChangesNothingWhenOneWriteFails) {
  ScratchFolder folder;
  const std::string small = folder.write("small", "old");
  const std::string large = folder.write("large", "old");
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &before), 0);
  const rlimit capped{1000, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &capped), 0);
  const std::string message = refusal_of([&] {
    write_files({{small, "new"}, {large, std::string(2000, 'x')}});
  });
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);

  EXPECT_EQ(message, "cannot write " + large + ": File too large");
  EXPECT_EQ(contents_of(small), "old");
  EXPECT_EQ(contents_of(large), "old");
  EXPECT_EQ(folder.file_count(), 2);
}

TEST(OutputFile, WritesIntoAPipe) {
  const ScratchFolder folder;
  const std::string pipe = folder / "pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), S_IRUSR | S_IWUSR), 0);
  const int reader = open(pipe.c_str(), O_RDONLY | O_NONBLOCK);
  write_files({{pipe, "text"}});
  std::string received(4, ' ');
  EXPECT_EQ(read(reader, received.data(), received.size()), 4);
  close(reader);
  EXPECT_EQ(received, "text");
}

TEST(OutputPaths, MayNotLeadToAnInput) {
  ScratchFolder folder;
  const std::string scene = folder.write("scene", "{}");
  fs::create_symlink(scene, folder / "soft");
  fs::create_hard_link(scene, folder / "hard");
  for (const char *name : {"scene", "./scene", "soft", "hard"}) {
    EXPECT_THAT(refusal_of([&] {
                  check_output_paths({"", scene}, {"", folder / name});
                }),
                HasSubstr("would overwrite the input"));
  }
  EXPECT_NO_THROW(check_output_paths({"", scene}, {"", "", folder / "new"}));
}

TEST(OutputPaths, MustBeDistinctAndWritable) {
  const ScratchFolder folder;
  const auto refusal = [&](const char *second) {
    return refusal_of([&] { check_output_paths({}, {folder / "a", folder / second}); });
  };
  EXPECT_THAT(refusal("./a"), HasSubstr("are the same file"));
  EXPECT_THAT(refusal("absent/b"), HasSubstr("No such file or directory"));
  EXPECT_THAT(refusal("."), HasSubstr("Is a directory"));
}

}  // namespace
}  // namespace crane_demos
