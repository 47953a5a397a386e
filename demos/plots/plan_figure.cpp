#include "plots/plan_figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <string_view>

#include "files/crane_limits.hpp"
#include "files/exemptions.hpp"
#include "files/sample_table.hpp"
#include "plots/rule_marks.hpp"
#include "plots/scene_map.hpp"

namespace crane_demos {
namespace {

constexpr int kPayloadSteps = 10;

const char *colour_of(std::string_view part) {
  // An angle has the colour of the drive that causes it.
  if (part == "bridge" || part == "beta") return chart::kPalette[0];
  return part == "hoist" ? chart::kPalette[2] : chart::kPalette[1];
}

const char *name_of(Quantity quantity) {
  switch (quantity) {
    case Quantity::kSpeed:
      return "speed";
    case Quantity::kAcceleration:
      return "acceleration";
    case Quantity::kForce:
      return "force";
    case Quantity::kSway:
      return "angle";
    case Quantity::kPosition:
      break;
  }
  return "distance";
}

chart::Panel signal_panel(const char *title, std::initializer_list<std::string_view> columns,
                          const crane_config &config, double speed_scale, const Table &samples) {
  chart::Panel panel{.title = title, .x_label = "time (s)"};
  std::vector<Limit> limits = planned_limits(config, speed_scale);
  std::erase_if(limits,
                [&](const Limit &limit) { return std::ranges::count(columns, limit.column) == 0; });
  if (const double share = planned_share(limits.front().quantity, config, speed_scale); share < 1) {
    panel.x_label += fmt::format("; limits at {:.3g} % of the crane's", 100 * share);
  }
  const Unit unit = unit_of(limits.front().quantity, config);
  panel.y_label = fmt::format("{} ({})", name_of(limits.front().quantity), unit.symbol);
  for (const Limit &limit : limits) {
    for (const auto bound : {&Limit::low, &Limit::high}) {
      const bool is_shared = std::ranges::count(limits, limit.*bound, bound) > 1;
      panel.add_limit(limit.*bound * unit.factor,
                      is_shared ? chart::kMutedInk : colour_of(limit.part));
    }
  }
  for (const Limit &limit : limits) {
    panel.add_line(samples.column("t"), samples.column(limit.column),
                   {.stroke = colour_of(limit.part)}, limits.size() > 1 ? limit.part : "",
                   unit.factor);
  }
  return panel;
}

std::vector<chart::Row> signal_rows(const crane_config &config, double speed_scale,
                                    const Table &samples) {
  const auto panel = [&](const char *title, std::initializer_list<std::string_view> columns) {
    return signal_panel(title, columns, config, speed_scale, samples);
  };
  const bool limits_acceleration = std::ranges::any_of(limits_of(config), [](const Limit &limit) {
    return limit.quantity == Quantity::kAcceleration && std::isfinite(limit.high);
  });
  return {
      {{panel("Speed", {"bridge_speed", "trolley_speed", "hoist_speed"}),
        limits_acceleration ? panel("Acceleration", {"bridge_acceleration", "trolley_acceleration",
                                                     "hoist_acceleration"})
                            : panel("Travel", {"bridge", "trolley"}),
        panel("Sway", {"alpha", "beta"})}},
      {{panel("Drive force", {"bridge_force", "trolley_force"}),
        panel("Hoist force", {"hoist_force"}), panel("Rope length", {"hoist"})}}};
}

// A plan's first seconds, in which it is exempt from a rule.
struct ExemptInterval {
  const char *name;
  double until;  // s
  const char *colour;
};

std::vector<ExemptInterval> exempt_intervals(const crane_result &result) {
  std::vector<ExemptInterval> intervals{
      {"recovery", result.limits_hold_from, chart::kPalette[4]},
      {"escape", result.clearance_holds_from, chart::kPalette[3]}};
  std::erase_if(intervals, [](const ExemptInterval &interval) { return interval.until <= 0; });
  // The longer one goes below, so that both show.
  std::ranges::sort(intervals, std::greater(), &ExemptInterval::until);
  return intervals;
}

void highlight_path(chart::Panel &map, View view, const Table &samples,
                    const ExemptInterval &interval) {
  add_path(map, view, samples, {.stroke = interval.colour, .width = 9, .opacity = 0.6},
           view == View::kTop ? fmt::format("{}, to {:.2f} s", interval.name, interval.until) : "");
  const std::vector<double> &times = samples.column("t");
  map.marks.back().points.resize(std::ranges::upper_bound(times, interval.until) - times.begin());
}

void add_band(chart::Panel &signal, const ExemptInterval &interval) {
  signal.marks.insert(signal.marks.begin(),
                      {.kind = chart::Mark::Kind::kBand,
                       .points = {{0, 0}, {interval.until, 0}},
                       .style = {.stroke = "none", .fill = interval.colour, .opacity = 0.18},
                       .sets_axes = false});
}

std::vector<chart::Row> planned_rows(const Scene &scene, const Rules &rules, const Plan &plan,
                                     chart::Panel top, chart::Panel side, double width) {
  const crane::Trajectory trajectory(scene.config, plan.pieces);
  const Table samples = limit_table(scene.config, trajectory);
  std::vector<crane_sample> moments;
  for (int step = 0; step <= kPayloadSteps; ++step) {
    moments.push_back(trajectory.sample(trajectory.duration() * step / kPayloadSteps));
  }
  const std::vector<ExemptInterval> intervals = exempt_intervals(plan.result);
  add_lift_and_set_down(side, rules, moments.front().position, moments.back().position);
  for (const auto &[map, view] : {std::pair(&top, View::kTop), std::pair(&side, View::kSide)}) {
    add_payloads(*map, view, scene.config, moments);
    for (const ExemptInterval &interval : intervals) highlight_path(*map, view, samples, interval);
    add_path(*map, view, samples, {.stroke = chart::kPalette[0], .width = 2.4},
             view == View::kSide ? "path" : "");
    add_ends(*map, view, moments.front().position, moments.back().position);
    // Via points and names stay on top.
    std::ranges::stable_sort(map->marks, {}, [](const chart::Mark &mark) {
      return mark.kind == chart::Mark::Kind::kDots || mark.kind == chart::Mark::Kind::kText;
    });
  }
  for (const auto &[flag, end] : {std::pair(CRANE_EXEMPT_NEAR_START, &moments.front()),
                                  std::pair(CRANE_EXEMPT_NEAR_TARGET, &moments.back())}) {
    if ((plan.result.exemptions & flag) != 0)
      add_eased_zone(top, end->position, scene.config.clearance);
  }
  std::vector<chart::Row> rows = map_rows(std::move(top), std::move(side), width);
  for (chart::Row &row : signal_rows(scene.config, rules.speed_scale, samples)) {
    for (chart::Panel &signal : row.panels) {
      for (const ExemptInterval &interval : intervals) add_band(signal, interval);
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

std::string subtitle_of(const crane_config &config, const crane_result &result) {
  std::string text = fmt::format("Duration {:.2f} s, cost {:.2f} (lower bound {:.2f})",
                                 result.duration, result.cost, result.cost_lower_bound);
  if (config.quickest != 0) text += ", quickest";
  if (result.nearest_obstacle != 0) text += fmt::format(", least gap {:.3f} m", result.least_gap);
  if (result.exemptions != 0) {
    text += ". Exempt: " + list_exemptions(result.exemptions, &Exemption::key);
  }
  return text +
         fmt::format(". Payload every {:.2g} s; limits dashed.", result.duration / kPayloadSteps);
}

}  // namespace

chart::Figure plan_figure(const Scene &scene, std::size_t request, const Plan &plan,
                          const std::vector<crane_piece> &tree) {
  chart::Figure figure{.title = std::filesystem::path(scene.file).stem().string()};
  if (request > 0) figure.title += fmt::format(", request {}", request);
  if (!scene.description.empty()) figure.title += ": " + scene.description;

  chart::Panel top = scene_map(scene, request, View::kTop, tree);
  chart::Panel side = scene_map(scene, request, View::kSide, tree);
  if (plan.ok()) {
    figure.subtitle = subtitle_of(scene.config, plan.result);
    figure.rows = planned_rows(scene, scene.rules_for(request), plan, std::move(top),
                               std::move(side), figure.width);
    return figure;
  }
  figure.subtitle = plan.message;
  if (const crane_obstacle_id id = plan.result.blocking_obstacle; id != 0) {
    const crane_obstacle obstacle = scene.obstacles_for(request).at(id - 1);
    add_blocking_obstacle(top, View::kTop, scene.config, obstacle);
    add_blocking_obstacle(side, View::kSide, scene.config, obstacle);
  }
  if (request == 0) {
    add_lift_and_set_down(side, scene.rules, scene.start.position, scene.target.position);
    add_ends(top, View::kTop, scene.start.position, scene.target.position);
    add_ends(side, View::kSide, scene.start.position, scene.target.position);
  }
  figure.rows = map_rows(std::move(top), std::move(side), figure.width);
  return figure;
}

}  // namespace crane_demos
