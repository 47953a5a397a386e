#pragma once

#include <string>
#include <vector>

namespace crane_demos {

struct OutputFile {
  std::string path;
  std::string contents;
};

// Throws FileError if an output is also an input or another output, or plainly cannot be written.
// Call it before the work, so that a slip costs no time. Empty paths are skipped.
void check_output_paths(const std::vector<std::string> &inputs,
                        const std::vector<std::string> &outputs);

// Replaces each file whole, and only once all are safely on disk; otherwise throws FileError.
// Devices and pipes, which cannot be replaced, are written in place.
void write_files(const std::vector<OutputFile> &files);

// Whether `path` leads to where standard output goes, as /dev/stdout does.
bool is_standard_output(const std::string &path);

}  // namespace crane_demos
