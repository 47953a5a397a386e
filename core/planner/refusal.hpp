// Input that cannot be served, with a message for the user.
#pragma once

#include <stdexcept>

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

 private:
  Cause cause_;
};

}  // namespace crane_core
