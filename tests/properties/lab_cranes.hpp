// The laboratory with a crane of any type in it.
#pragma once

#include "lab.hpp"

extern "C" {
#include "cranes.h"
#include "sites.h"
}

namespace crane_lab {

// As for the lab's own crane.
inline std::string fault_of_answer(const crane::Planner &planner, const crane_state &start,
                                   const crane_state &target, const crane_config &crane) {
  using namespace crane_properties;
  const auto &[x, y, z] = start.position;
  const auto &[to_x, to_y, to_z] = target.position;
  const Demand demand{at_rest({x, y, z}), at_rest({to_x, to_y, to_z})};
  return fault_of(crane, {kWalls, kWalls + kWallCount}, demand, planner.trajectory().pieces(), 200);
}

}  // namespace crane_lab
