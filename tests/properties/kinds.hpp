// The kinds of problem, each a short script of requests to one planner.
#pragma once

#include <span>
#include <string_view>

#include "random_site.hpp"
#include "trial.hpp"

namespace crane_properties {

struct Kind {
  std::string_view name;
  void (*play)(Trial &trial, Site &site, Dice &dice);
  void (*adapt)(Crane &crane, Dice &dice) = nullptr;
  bool needs_gantry = false;
};

std::span<const Kind> all_kinds();

}  // namespace crane_properties
