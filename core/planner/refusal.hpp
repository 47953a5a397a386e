// Input that cannot be served, with a message for the user.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <utility>

#include "maths/number_text.hpp"

namespace crane_core {

enum class Cause {
  kArgument,
  kStart,
  kTarget,
  kUnknownObstacle,
  kOutOfOrder,
  kSmallBuffer,
  kBadData
};

class Refusal : public std::runtime_error {
 public:
  template <class... Parts>
  explicit Refusal(Cause cause, const Parts &...parts)
      : std::runtime_error(text_of(parts...)), cause_(cause) {}

  Cause cause() const { return cause_; }
  // The one that blocks a start or target, or 0.
  uint64_t obstacle() const { return obstacle_; }
  // The crane's body that it blocks.
  int body() const { return body_; }
  Refusal by(uint64_t obstacle, int body = 0) && {
    obstacle_ = obstacle;
    body_ = body;
    return std::move(*this);
  }

 private:
  Cause cause_;
  uint64_t obstacle_ = 0;
  int body_ = 0;
};

}  // namespace crane_core
