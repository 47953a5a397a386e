// The laboratory of the ABI's tests, for C++ tests that judge its plans with the dense check.
#pragma once

#include <string>
#include <tuple>

#include "crane_planner.hpp"
#include "dense_check.hpp"

extern "C" {
#include "lab.h"
}
#undef fail  // cmocka's, which clashes with the streams'

namespace crane_lab {

inline crane::Planner walled_planner(const crane_config &config) {
  crane::Planner planner(config);
  planner.add_obstacles({kWalls, kWalls + kWallCount});
  return planner;
}

// Takes the pieces' own ends for the demanded ones. Empty if there is no fault.
inline std::string fault_between_walls(const crane_properties::Pieces &pieces, double hold_from) {
  using namespace crane_properties;
  const Demand demand{motion_at(pieces[0], 0), motion_at(pieces, INFINITY), hold_from};
  return fault_of(lab_config(), {kWalls, kWalls + kWallCount}, demand, pieces, 200);
}

// Of the published plan, which must lead from rest to rest.
inline std::string fault_of_answer(const crane::Planner &planner, const crane_state &start,
                                   const crane_state &target) {
  using namespace crane_properties;
  const auto rest = [](const double *at) { return at_rest({at[0], at[1], at[2]}); };
  return fault_of(lab_config(), {kWalls, kWalls + kWallCount},
                  {rest(start.position), rest(target.position)}, planner.trajectory().pieces(),
                  200);
}

}  // namespace crane_lab
