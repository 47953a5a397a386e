#pragma once

#include <stdexcept>

namespace crane_demos {

// A file that cannot be read, understood or written. what() is a whole message for the user.
class FileError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace crane_demos
