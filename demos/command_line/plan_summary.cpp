#include "command_line/plan_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "files/causes.hpp"
#include "files/crane_limits.hpp"
#include "files/exemptions.hpp"
#include "files/sample_table.hpp"
#include "files/scene_names.hpp"

namespace crane_demos {
namespace {

struct Extremes {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
};

std::string describe_gap(const Scene &scene, const crane_result &result) {
  if (!has_least_gap(result)) return {};
  return fmt::format("  least gap  {:.3f} m, {}\n", result.least_gap,
                     gap_ends(scene, result.nearest_obstacle, result.nearest_part));
}

std::string describe_cause(const Scene &scene, const crane_result &result) {
  if (result.cause == CRANE_CAUSE_NONE) return {};
  std::string text = fmt::format("  cause      {}", cause_name(result.cause));
  if (result.blocking_part != 0) {
    text += (result.blocking_obstacle == 0 ? ", at " : ", with ") +
            part_name(scene, result.blocking_part);
  }
  if (result.blocking_obstacle != 0)
    text += ", at " + obstacle_name(scene, result.blocking_obstacle);
  return text + '\n';
}

std::string describe_rules(const Rules &rules) {
  std::vector<std::string> parts;
  if (rules.lift > 0) parts.push_back(fmt::format("lift {:g} m", rules.lift));
  if (rules.travel_height) {
    parts.push_back(fmt::format("travel height {:g} m", *rules.travel_height));
  }
  if (const std::size_t count = rules.via_count(); count > 0) {
    parts.push_back(fmt::format("{} via point{}", count, count == 1 ? "" : "s"));
  }
  if (rules.set_down > 0) parts.push_back(fmt::format("set-down {:g} m", rules.set_down));
  if (rules.speed_scale < 1) parts.push_back(fmt::format("speed scale {:g}", rules.speed_scale));
  return parts.empty() ? "" : fmt::format("  rules      {}\n", fmt::join(parts, ", "));
}

std::string describe_air_and_reserve(const crane_config &config) {
  std::string text;
  if (config.payload_damping > 0) {
    text += fmt::format("  damping    {:g} /s\n", config.payload_damping);
  }
  if (const auto [x, y, z] = config.wind_force; x != 0 || y != 0 || z != 0) {
    const double lean = std::atan2(std::hypot(x, y), config.payload_mass * config.gravity - z);
    text +=
        fmt::format("  wind       ({:g}, {:g}, {:g}) N, so the rope leans by {:.3f} deg at rest\n",
                    x, y, z, lean * unit_of(Quantity::kSway, config).factor);
  }
  if (config.reserve > 0) {
    text += fmt::format("  reserve    {:g} % of each drive's speed, acceleration and force\n",
                        100 * config.reserve);
  }
  return text;
}

std::string describe_first(const Scene &scene, const Plan &plan) {
  const crane_result &result = plan.result;
  std::string text = describe_rules(scene.rules) + describe_air_and_reserve(scene.config);
  if (scene.config.quickest != 0 && result.snap_weight > 0) {
    text += fmt::format("  quickest   with a snap weight of {:.3g}\n", result.snap_weight);
  }
  std::string progress;
  if (plan.ok()) {
    text += fmt::format("  duration   {:.3f} s\n", result.duration);
    text += fmt::format("  cost       {:.3f} (lower bound {:.3f})\n", result.cost,
                        result.cost_lower_bound);
    progress = fmt::format(", first plan after {:.3f} ms{}", 1000 * result.first_plan_time,
                           (result.flags & CRANE_RESULT_CONVERGED) != 0 ? ", converged" : "");
  } else {
    text += fmt::format("  status     {}\n", plan.status) + describe_cause(scene, result);
  }
  text += fmt::format("  planning   {:.3f} ms{}\n", plan.planning_ms, progress);
  text += fmt::format("  tree       {} nodes, {} KiB, {} iterations\n", result.tree_nodes,
                      (result.tree_bytes + 1023) / 1024, result.iterations);
  text += describe_gap(scene, result);
  if (result.exemptions != 0) {
    text +=
        fmt::format("  exempt     {}\n", list_exemptions(result.exemptions, &Exemption::phrase));
  }
  if (result.limits_hold_from > 0) {
    text += fmt::format("  recovery   speed and sway limits hold from {:.3f} s on\n",
                        result.limits_hold_from);
  }
  if (result.clearance_holds_from > 0) {
    text += fmt::format("  escape     within the clearance until {:.3f} s\n",
                        result.clearance_holds_from);
  }
  return text;
}

std::string describe_requests(const std::vector<Plan> &plans) {
  std::string text = fmt::format("\n  {:>7}{:>12}{:>10}{:>13}{:>13}{:>15}{:>8}{:>13}  {}\n",
                                 "request", "duration s", "cost", "lower bound", "planning ms",
                                 "first plan ms", "nodes", "least gap m", "exempt");
  for (std::size_t i = 0; i < plans.size(); ++i) {
    const Plan &plan = plans[i];
    const crane_result &result = plan.result;
    if (!plan.ok()) {
      std::string status = plan.status;
      if (result.cause != CRANE_CAUSE_NONE) status += fmt::format(": {}", cause_name(result.cause));
      text += fmt::format("  {:>7}  {:<33}{:>13.3f}\n", i, status, plan.planning_ms);
      continue;
    }
    text += fmt::format("  {:>7}{:>12.3f}{:>10.3f}{:>13.3f}{:>13.3f}{:>15.3f}{:>8}{:>13.3f}", i,
                        result.duration, result.cost, result.cost_lower_bound, plan.planning_ms,
                        1000 * result.first_plan_time, result.tree_nodes, result.least_gap);
    if (result.exemptions != 0) text += "  " + list_exemptions(result.exemptions, &Exemption::key);
    text += '\n';
  }
  return text;
}

std::vector<Extremes> extremes_of(const Scene &scene, const std::vector<Plan> &plans,
                                  const std::vector<Limit> &limits) {
  std::vector<Extremes> extremes(limits.size());
  for (const Plan &plan : plans) {
    if (!plan.ok()) continue;
    const crane::Trajectory trajectory(scene.config, plan.pieces);
    const Table table = limit_table(scene.config, trajectory, plan.start_slew);
    for (std::size_t i = 0; i < limits.size(); ++i) {
      const auto [low, high] = std::ranges::minmax(table.column(limits[i].column));
      extremes[i] = {std::min(extremes[i].low, low), std::max(extremes[i].high, high)};
    }
  }
  return extremes;
}

// The share of the way from rest to a limit.
double use_of(const Limit &limit, const Extremes &reached) {
  const auto toward = [&](double bound, double value) {
    return bound == limit.at_rest ? 0 : (value - limit.at_rest) / (bound - limit.at_rest);
  };
  return std::max({0.0, toward(limit.low, reached.low), toward(limit.high, reached.high)});
}

std::string describe_bounds(const Limit &limit) {
  const auto &[symbol, factor] = limit.unit;
  if (std::isinf(limit.low)) {
    return std::isinf(limit.high) ? "endless, in " + symbol
                                  : fmt::format("up to {:g} {}", limit.high * factor, symbol);
  }
  if (limit.low == -limit.high && limit.quantity != Quantity::kPosition) {
    return fmt::format("±{:g} {}", limit.high * factor, symbol);
  }
  return fmt::format("{:.9g} to {:.9g} {}", limit.low * factor, limit.high * factor, symbol);
}

std::string describe_limit(const Limit &limit, const Extremes &reached) {
  const auto rounded = [&](double value) {
    return std::round(value * limit.unit.factor * 1000) / 1000 + 0.0;  // Never -0.
  };
  std::string name = limit.column;
  if (name == "alpha" || name == "beta") name.insert(0, "sway ");
  if (limit.quantity == Quantity::kLoadShare) name = "load chart";
  if (limit.quantity == Quantity::kPosition) name += " range";
  std::ranges::replace(name, '_', ' ');
  const std::string use = limit.quantity == Quantity::kPosition
                              ? ""
                              : fmt::format("{:.0f} %", 100 * use_of(limit, reached));
  return fmt::format("  {:<21}{:>10.3f} {:>10.3f}{:>10}  {}\n", name, rounded(reached.low),
                     rounded(reached.high), use, describe_bounds(limit));
}

std::string describe_limits(const Scene &scene, const std::vector<Plan> &plans) {
  // One table serves all plans, so it has the widest of their speed limits.
  double speed_scale = 0;
  for (std::size_t i = 0; i < plans.size(); ++i) {
    if (plans[i].ok()) speed_scale = std::max(speed_scale, scene.rules_for(i).speed_scale);
  }
  std::vector<Limit> limits = planned_limits(scene.config, speed_scale);
  std::erase_if(limits, [](const Limit &limit) {
    return limit.quantity != Quantity::kPosition && std::isinf(limit.low) && std::isinf(limit.high);
  });
  const std::vector<Extremes> extremes = extremes_of(scene, plans, limits);
  std::string text = fmt::format("\n  {:<21}{:>10} {:>10}{:>10}  {}\n",
                                 plans.size() > 1 ? "limit, all plans" : "limit", "lowest",
                                 "highest", "peak use", "allowed");
  for (std::size_t i = 0; i < limits.size(); ++i) {
    text += describe_limit(limits[i], extremes[i]);
  }
  return text;
}

}  // namespace

std::string summarize(const Scene &scene, const std::vector<Plan> &plans) {
  const auto planned = std::ranges::count_if(plans, &Plan::ok);
  std::string text = fmt::format("{}: {} of {} request{} planned\n", scene.file, planned,
                                 plans.size(), plans.size() == 1 ? "" : "s");
  text += describe_first(scene, plans.front());
  if (plans.size() > 1) text += describe_requests(plans);
  if (planned > 0) text += describe_limits(scene, plans);
  return text;
}

}  // namespace crane_demos
