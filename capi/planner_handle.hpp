// The object behind a crane_planner handle.
#pragma once

#include "planner/planner.hpp"
#include "publication.hpp"
#include "site.hpp"

struct crane_planner {
  crane_planner(const crane_abi::Site &its_site, const crane_core::PlannerSettings &settings)
      : site(its_site), core(its_site.machine, settings) {}

  crane_abi::Site site;
  crane_core::Planner core;
  crane_abi::Publication published;
  uint32_t plan_count = 0;
  crane_abi::Maker identity = std::make_shared<char>();
};
