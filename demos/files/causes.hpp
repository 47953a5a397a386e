// The CRANE_CAUSE_* values, as plan files and summaries name them.
#pragma once

#include <cstdint>

#include "crane_planner.h"

namespace crane_demos {

inline const char *cause_name(uint32_t cause) {
  switch (cause) {
    case CRANE_CAUSE_CUT_OFF:
      return "cut_off";
    case CRANE_CAUSE_TOO_NARROW:
      return "too_narrow";
    case CRANE_CAUSE_ROPE:
      return "rope";
    case CRANE_CAUSE_CANNOT_AVOID:
      return "cannot_avoid";
    case CRANE_CAUSE_CANNOT_STOP:
      return "cannot_stop";
    case CRANE_CAUSE_BUDGET:
      return "budget";
    case CRANE_CAUSE_EDIT:
      return "edit";
    case CRANE_CAUSE_CALL:
      return "call";
    case CRANE_CAUSE_TARGET:
      return "target";
    case CRANE_CAUSE_START:
      return "start";
    case CRANE_CAUSE_END_STOP:
      return "end_stop";
    case CRANE_CAUSE_OBSTACLE:
      return "obstacle";
    case CRANE_CAUSE_PART:
      return "part";
    default:
      return "unknown";  // from a newer library
  }
}

}  // namespace crane_demos
