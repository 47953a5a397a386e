// Turns whatever happens inside a call into a status and a message.
#pragma once

#include <type_traits>

#include "crane_planner.h"
#include "float_mode.hpp"
#include "planner/refusal.hpp"

namespace crane_abi {

using crane_core::Cause;
using crane_core::Refusal;

// Returns `status`.
crane_status report(crane_error *error, crane_status status, const char *message) noexcept;
// To be called inside a catch block.
crane_status report_exception(crane_error *error) noexcept;

// Runs `call`, which returns a status or nothing.
template <class Call>
crane_status guarded(crane_error *error, Call call) noexcept {
  const DefaultFloatMode float_mode;
  try {
    if constexpr (std::is_void_v<decltype(call())>) {
      call();
      return CRANE_OK;
    } else {
      return call();
    }
  } catch (...) {
    return report_exception(error);
  }
}

template <class Type>
Type &required(Type *pointer, const char *name) {
  if (pointer == nullptr) throw Refusal(Cause::kArgument, name, " is NULL");
  return *pointer;
}

}  // namespace crane_abi
