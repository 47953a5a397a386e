#include "boundary.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <new>
#include <system_error>

#include "utf8.hpp"

namespace crane_abi {
namespace {

crane_status status_of(Cause cause) {
  switch (cause) {
    case Cause::kArgument:
      return CRANE_INVALID_ARGUMENT;
    case Cause::kStart:
      return CRANE_INVALID_START;
    case Cause::kTarget:
      return CRANE_INVALID_TARGET;
    case Cause::kUnknownObstacle:
      return CRANE_UNKNOWN_OBSTACLE;
    case Cause::kOutOfOrder:
      return CRANE_OUT_OF_ORDER;
    case Cause::kSmallBuffer:
      return CRANE_BUFFER_TOO_SMALL;
    case Cause::kBadData:
      return CRANE_BAD_DATA;
  }
  return CRANE_INTERNAL_ERROR;
}

}  // namespace

crane_status report(crane_error *error, crane_status status, const char *message) noexcept {
  constexpr size_t kHeader = offsetof(crane_error, message);
  if (error == nullptr || error->struct_size <= kHeader) return status;
  const size_t room = std::min<size_t>(error->struct_size, sizeof *error) - kHeader - 1;
  // A part's name must not be cut within a character.
  const size_t length = utf8_prefix_size({message, std::min(std::strlen(message), room)});
  error->status = status;
  std::memcpy(error->message, message, length);
  error->message[length] = '\0';
  return status;
}

crane_status report_exception(crane_error *error) noexcept {
  try {
    throw;
  } catch (const Refusal &refusal) {
    return report(error, status_of(refusal.cause()), refusal.what());
  } catch (const std::bad_alloc &) {
    return report(error, CRANE_OUT_OF_MEMORY, "out of memory");
  } catch (const std::system_error &) {
    return report(error, CRANE_OUT_OF_MEMORY, "cannot start a thread; lower config.threads");
  } catch (const std::exception &exception) {
    return report(error, CRANE_INTERNAL_ERROR, exception.what());
  } catch (...) {
    return report(error, CRANE_INTERNAL_ERROR, "unknown exception");
  }
}

}  // namespace crane_abi

uint32_t crane_version(void) { return CRANE_VERSION; }

const char *crane_status_name(crane_status status) {
  static constexpr std::array kNames = {"ok",
                                        "in_progress",
                                        "no_plan",
                                        "cancelled",
                                        "invalid_argument",
                                        "invalid_start",
                                        "invalid_target",
                                        "unknown_obstacle",
                                        "out_of_order",
                                        "buffer_too_small",
                                        "bad_data",
                                        "out_of_memory",
                                        "internal_error"};
  return static_cast<size_t>(status) < kNames.size() ? kNames[status] : "unknown_status";
}
