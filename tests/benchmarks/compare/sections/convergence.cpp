// Cost against planning time, as a table and a plot.
#include <fmt/core.h>

#include <array>
#include <cmath>

#include "chart/figure.hpp"
#include "files/output_file.hpp"
#include "sections/sections.hpp"

namespace crane_compare {
namespace {

namespace chart = crane_demos::chart;

constexpr std::array kCheckpoints{0.3e-3, 1e-3, 3e-3, 10e-3, 30e-3, 100e-3};
constexpr double kPlotStart = 10e-6;
constexpr int kPlotPoints = 160;
constexpr std::size_t kPanelsInRow = 3;

double cost_at(const std::vector<Trace> &traces, double seconds, double fraction) {
  std::vector<double> costs;
  costs.reserve(traces.size());
  for (const Trace &trace : traces) costs.push_back(trace.cost_at(seconds));
  return quantile(costs, fraction);
}

double median_time_to(const std::vector<Trace> &traces, double cost) {
  std::vector<double> times;
  times.reserve(traces.size());
  for (const Trace &trace : traces) times.push_back(trace.seconds_to_reach(cost));
  return median(times);
}

double plotted_time(double seconds) { return std::log10(seconds * 1e3); }

chart::Mark curve(const std::vector<Trace> &traces, double fraction) {
  chart::Mark mark;
  for (int i = 0; i <= kPlotPoints; ++i) {
    const double seconds =
        kPlotStart * std::pow(kCheckpoints.back() / kPlotStart, double{1} * i / kPlotPoints);
    const double cost = cost_at(traces, seconds, fraction);
    if (cost < kNever) mark.points.push_back({plotted_time(seconds), cost});
  }
  return mark;
}

void draw(const std::vector<Trace> &traces, const std::string &label, const char *colour,
          chart::Panel &panel) {
  chart::Mark band = curve(traces, 0.1);
  const chart::Mark upper = curve(traces, 0.9);
  band.points.insert(band.points.end(), upper.points.rbegin(), upper.points.rend());
  band.kind = chart::Mark::Kind::kPolygon;
  band.style = {.stroke = "none", .fill = colour, .opacity = 0.15};
  band.sets_axes = false;
  panel.marks.push_back(band);

  chart::Mark middle = curve(traces, 0.5);
  middle.style.stroke = colour;
  middle.label = label;
  panel.marks.push_back(middle);
}

chart::Panel panel_with_references(const Problem &problem) {
  chart::Panel panel{problem.name, "log10 of the planning time in ms", "cost (s)"};
  const char *peer_colour = chart::kPalette[2];
  panel.marks.push_back({chart::Mark::Kind::kDots,
                         {{plotted_time(problem.unit()), median(problem.rrt_connect, &Run::cost)}},
                         {.stroke = peer_colour, .fill = peer_colour},
                         "RRTConnect"});
  panel.add_limit(problem.best_known_cost, chart::kInk);
  return panel;
}

}  // namespace

void measure_convergence(Suite &suite) {
  std::vector<Row> rows{{"Scene", "Planner"}};
  for (const double seconds : kCheckpoints)
    rows[0].push_back(fmt::format("{:g} ms", seconds * 1e3));
  rows[0].insert(rows[0].end(), {"Best known", "Within 3 % after", "Within 1 % after"});
  chart::Figure plot{"Cost against planning time",
                     fmt::format("Medians of {} seeds on one thread, with the 10th to 90th "
                                 "percentile shaded. The dashed line is the best known cost.",
                                 suite.fewer_seeds())};

  for (const std::string &name : suite.options.scenes) {
    Report::progress("convergence: " + name);
    const Problem &problem = suite.problem(name);
    chart::Panel panel = panel_with_references(problem);
    for (const uint32_t method : {CRANE_METHOD_REFINED, CRANE_METHOD_TREE}) {
      const std::string label = method == CRANE_METHOD_TREE ? "our tree alone" : "ours";
      const std::vector<Trace> traces = over_seeds(suite.fewer_seeds(), [&](int seed) {
        return Trace(planner_for(problem.scene, seed, method),
                     fresh_request(problem.scene, kCheckpoints.back()));
      });
      Row &row = rows.emplace_back(Row{problem.name, label});
      for (const double time : kCheckpoints) row.push_back(figure(cost_at(traces, time, 0.5), 2));
      row.push_back(figure(problem.best_known_cost, 2));
      for (const double factor : {1.03, 1.01}) {
        row.push_back(milliseconds(median_time_to(traces, factor * problem.best_known_cost)));
      }
      draw(traces, label, chart::kPalette.at(method), panel);
    }
    if (plot.rows.empty() || plot.rows.back().panels.size() == kPanelsInRow) {
      plot.rows.push_back({.height = 320});
    }
    plot.rows.back().panels.push_back(panel);
  }

  Report::table("Cost against time", fmt::format("Medians of {} seeds.", suite.fewer_seeds()),
                rows);
  if (!suite.options.plot.empty()) {
    crane_demos::write_files({{suite.options.plot, chart::to_svg(plot)}});
  }
}

}  // namespace crane_compare
