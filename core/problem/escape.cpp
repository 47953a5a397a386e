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
  if (reach != EscapeReach::kNear) {
    add(easing_of_everything(rule.world, start.position(), place, rule.clearance));
  }
  if (reach == EscapeReach::kAll && !machine.parts().empty()) {
    std::ranges::for_each(
        easings_of_all_parts(machine, rule.world, start.position(), place, rule.clearance), add);
  }
  return escape;
}

Escape no_deeper_than(const Escape &under_way, Escape escape) {
  // Of the start's gap, should noise have put that below the earlier bound.
  constexpr double kMostShare = 0.95;
  for (Easing &easing : escape.easings) {
    if (easing.place != EasedPlace::kEscape || easing.scope == Easing::Scope::kEverything) continue;
    double bound = kMostShare / kEscapeShare * easing.gap;
    for (const Easing &old : under_way.easings) {
      if ((old.bodies & easing.bodies) == 0) continue;
      if (is_part(old.obstacle) || is_part(easing.obstacle)) {
        if (old.obstacle == easing.obstacle) bound = std::min(bound, old.gap);
        continue;
      }
      const bool is_same_surface =
          old.obstacle == easing.obstacle && old.normal.dot(easing.normal) > 0;
      if (is_same_surface || old.scope == Easing::Scope::kEverything)
        bound = std::min(bound, old.gap);
    }
    easing.gap = std::max(easing.gap, bound);
  }
  return escape;
}

}  // namespace crane_core
