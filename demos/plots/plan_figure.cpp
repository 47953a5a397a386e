#include "plots/plan_figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>

#include "files/drives.hpp"
#include "files/exemptions.hpp"
#include "files/sample_table.hpp"
#include "files/scene_names.hpp"
#include "plots/crane_marks.hpp"
#include "plots/rule_marks.hpp"
#include "plots/scene_map.hpp"
#include "plots/signal_panels.hpp"
#include "plots/slewing_panels.hpp"

namespace crane_demos {
namespace {

constexpr int kPayloadSteps = 10;
constexpr double kDiagramHeight = 330;  // px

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

std::vector<chart::Row> planned_rows(const Scene &scene, std::size_t request, const Plan &plan,
                                     chart::Panel top, chart::Panel side, double width) {
  const Rules &rules = scene.rules_for(request);
  const crane::Trajectory trajectory(scene.config, plan.pieces);
  const Table samples = limit_table(scene.config, trajectory, plan.start_slew);
  std::vector<crane_sample> moments;
  for (int step = 0; step <= kPayloadSteps; ++step) {
    moments.push_back(trajectory.sample(trajectory.duration() * step / kPayloadSteps));
  }
  const std::vector<ExemptInterval> intervals = exempt_intervals(plan.result);
  add_lift_and_set_down(side, rules, moments.front().position, moments.back().position);
  for (const auto &[map, view] : {std::pair(&top, View::kTop), std::pair(&side, View::kSide)}) {
    add_crane_at_ends(*map, view, scene.config, moments.front().drive_position,
                      moments.back().drive_position);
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
  if (slews(scene.config)) {
    const std::vector<crane_sample> way = trajectory.sample_many(samples.column("t"));
    rows.push_back({radius_panels(scene, request, way), kDiagramHeight});
    rows.back().panels.push_back(sway_rose(scene.config, way));
  }
  for (chart::Row &row : signal_rows(scene.config, rules.speed_scale, samples)) {
    for (chart::Panel &signal : row.panels) {
      for (const ExemptInterval &interval : intervals) add_band(signal, interval);
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

crane_sample at_rest(const crane_config &config, const crane_state &end) {
  auto sample = crane::make<crane_sample>();
  std::ranges::copy(end.position, std::begin(sample.position));
  std::ranges::copy(drives_at_rest(config, end.position), std::begin(sample.drive_position));
  return sample;
}

// Only the first request's ends are known without a plan.
std::vector<chart::Row> failed_rows(const Scene &scene, std::size_t request,
                                    const crane_result &result, chart::Panel top, chart::Panel side,
                                    double width) {
  const crane_config &config = scene.config;
  const std::vector<crane_sample> ends{at_rest(config, scene.start), at_rest(config, scene.target)};
  for (const auto &[map, view] : {std::pair(&top, View::kTop), std::pair(&side, View::kSide)}) {
    if (const crane_obstacle_id id = result.blocking_obstacle; id != 0) {
      add_blocking(*map, view, config, scene.obstacles_for(request).at(id - 1),
                   "blocking obstacle");
    }
    if (request > 0) continue;
    add_crane_at_ends(*map, view, config, ends[0].drive_position, ends[1].drive_position);
    for (const crane_sample &end : ends) {
      if (result.blocking_part == 0) break;
      const crane_part &part = scene.crane_arrays->parts.at(result.blocking_part - 1);
      add_blocking(*map, view, config, posed_part(config, part, end.drive_position),
                   "blocking part");
    }
    if (view == View::kSide)
      add_lift_and_set_down(side, scene.rules, ends[0].position, ends[1].position);
    add_ends(*map, view, ends[0].position, ends[1].position);
  }
  std::vector<chart::Row> rows = map_rows(std::move(top), std::move(side), width);
  if (request == 0 && slews(config))
    rows.push_back({radius_panels(scene, request, ends), kDiagramHeight});
  return rows;
}

std::string subtitle_of(const Scene &scene, const crane_result &result) {
  std::string text = fmt::format("Duration {:.2f} s, cost {:.2f} (lower bound {:.2f})",
                                 result.duration, result.cost, result.cost_lower_bound);
  if (scene.config.quickest != 0) text += ", quickest";
  if (has_least_gap(result)) text += fmt::format(", least gap {:.3f} m", result.least_gap);
  if (result.nearest_part != 0)
    text.append(" ").append(gap_ends(scene, result.nearest_obstacle, result.nearest_part));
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
    figure.subtitle = subtitle_of(scene, plan.result);
    figure.rows = planned_rows(scene, request, plan, std::move(top), std::move(side), figure.width);
    return figure;
  }
  figure.subtitle = plan.message;
  figure.rows =
      failed_rows(scene, request, plan.result, std::move(top), std::move(side), figure.width);
  return figure;
}

}  // namespace crane_demos
