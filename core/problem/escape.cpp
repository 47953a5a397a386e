#include "problem/escape.hpp"

#include <algorithm>

#include "problem/recovery.hpp"

namespace crane_core {

Escape escape_from(const ClearanceRule &rule, const FlatState &start, EscapeReach reach) {
  constexpr double kNear = 2;  // clearances
  const Machine &machine = rule.machine;
  Escape escape{{rule.easings.begin(), rule.easings.end()}, deadline_from(machine, start)};
  const auto add = [&](Easing easing) {
    // A load that has sunk in by rounding must still get out.
    easing.gap = std::min(easing.gap, kEscapeShare * std::min(easing.gap, rule.clearance));
    easing.radius = kInfinity;
    escape.easings.push_back(easing);
  };
  const EasedPlace place = EasedPlace::kEscape;
  std::ranges::for_each(easings_at(machine, rule.world, kNear * rule.clearance, start, place), add);
  std::ranges::for_each(rope_easings_at(machine, rule.world, rule.clearance, start, place), add);
  if (reach == EscapeReach::kAll) {
    add(easing_of_everything(rule.world, start.position(), place, rule.clearance));
  }
  return escape;
}

}  // namespace crane_core
