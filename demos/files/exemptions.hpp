// The CRANE_EXEMPT_* flags, as plan files and people name them.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "crane_planner.h"

namespace crane_demos {

struct Exemption {
  uint32_t flag;
  const char *key;
  const char *phrase;
};

inline constexpr std::array<Exemption, 7> kExemptions{
    {{CRANE_EXEMPT_NEAR_START, "near_start", "within the clearance at its start"},
     {CRANE_EXEMPT_NEAR_TARGET, "near_target", "within the clearance at its target"},
     {CRANE_EXEMPT_NEAR_LANDING, "near_landing", "within the clearance at an earlier landing"},
     {CRANE_EXEMPT_RECOVERY, "recovery", "beyond a speed or sway limit at first"},
     {CRANE_EXEMPT_ABOVE_RAIL, "above_rail", "load's top above the rail"},
     {CRANE_EXEMPT_NO_STOP, "no_stop", "no certified stop after its end"},
     {CRANE_EXEMPT_ESCAPE, "escape", "within the clearance at first"}}};

// The keys or phrases of those that are set, with commas between; empty if none is.
inline std::string list_exemptions(uint32_t flags, const char *Exemption::*words) {
  std::string text;
  for (const Exemption &exemption : kExemptions) {
    if ((flags & exemption.flag) == 0) continue;
    if (!text.empty()) text += ", ";
    text += exemption.*words;
  }
  return text;
}

}  // namespace crane_demos
