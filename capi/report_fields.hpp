// The fields in which crane_result and crane_check alike say what a trajectory gets away with.
#pragma once

#include <cstddef>

#include "certification/report.hpp"
#include "crane_planner.h"

namespace crane_abi {

// Names a body and what it meets as the host knows them. A part's stand-in is no obstacle there.
inline void write_pair(int body, crane_core::ObstacleId met, uint32_t &part,
                       crane_obstacle_id &obstacle) {
  part = static_cast<uint32_t>(crane_core::part_number(body, met));
  obstacle = crane_core::is_part(met) ? 0 : met;
}

// A program whose struct ends before them does not pay for working them out.
template <class Struct>
bool has_room_for_report(const Struct *output) {
  return output != nullptr && output->struct_size > offsetof(Struct, exemptions);
}

template <class Struct>
void write_report(const crane_core::Report &report, Struct &output) {
  using crane_core::EasedPlace;
  const auto set = [&](bool is_used, uint32_t flag) { output.exemptions |= is_used ? flag : 0; };
  const auto is_eased = [&](EasedPlace at) { return report.is_eased_at[static_cast<int>(at)]; };
  set(is_eased(EasedPlace::kStart), CRANE_EXEMPT_NEAR_START);
  set(is_eased(EasedPlace::kTarget), CRANE_EXEMPT_NEAR_TARGET);
  set(is_eased(EasedPlace::kLanding), CRANE_EXEMPT_NEAR_LANDING);
  set(report.limits_hold_from > 0, CRANE_EXEMPT_RECOVERY);
  set(report.overtops_rope, CRANE_EXEMPT_ABOVE_RAIL);
  set(report.lacks_stop, CRANE_EXEMPT_NO_STOP);
  set(is_eased(EasedPlace::kEscape), CRANE_EXEMPT_ESCAPE);
  output.limits_hold_from = report.limits_hold_from;
  output.clearance_holds_from = report.clearance_holds_from;
  output.least_gap = report.least_gap.metres;
  write_pair(report.least_gap.body, report.least_gap.obstacle, output.nearest_part,
             output.nearest_obstacle);
}

}  // namespace crane_abi
