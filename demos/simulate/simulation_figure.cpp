#include "simulate/simulation_figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "files/drives.hpp"
#include "plots/crane_marks.hpp"
#include "plots/scene_map.hpp"
#include "simulate/driven_figure.hpp"
#include "simulate/flight_table.hpp"
#include "simulate/simulation_summary.hpp"

namespace crane_demos {
namespace {

using crane::bullet::FlightFrame;
using crane::bullet::FlightReport;

constexpr std::size_t kMaxDrawnSteps = 4000;
constexpr int kPayloadSteps = 10;
constexpr const char *kPlannedColour = chart::kPalette[0];
constexpr const char *kTrapezoidColour = chart::kPalette[4];

struct DrawnFlight {
  const FlightReport *report;
  Table table;
  const char *colour;
  const char *label;
};

std::size_t stride_for(const FlightReport &report) {
  return 1 + report.frames.size() / kMaxDrawnSteps;
}

DrawnFlight drawn(const crane_config &config, const FlownMove &move, const char *colour,
                  const char *label) {
  const std::size_t stride = stride_for(move.report);
  Table table = flight_table(config, move.report, stride);
  std::vector<double> sway;
  for (std::size_t i = 0; i < move.report.frames.size(); i += stride) {
    sway.push_back(crane::bullet::angle_from_vertical(move.report.frames[i].measurement));
  }
  table.add_column("sway", std::move(sway));
  return {&move.report, std::move(table), colour, label};
}

const FlightFrame &frame_at(const FlightReport &report, double time) {
  return *std::ranges::lower_bound(report.frames.begin(), report.frames.end() - 1, time, {},
                                   &FlightFrame::time);
}

crane_sample moment_at(const FlightReport &report, double time) {
  const FlightFrame &frame = frame_at(report, time);
  auto moment = crane::make<crane_sample>();
  crane::bullet::store(frame.payload, moment.position);
  std::ranges::copy(frame.measurement.drive_position, std::begin(moment.drive_position));
  return moment;
}

void add_event(chart::Panel &map, View view, const crane_sample &moment, const char *colour,
               const char *label) {
  map.marks.push_back({.kind = chart::Mark::Kind::kDots,
                       .points = {project(moment.position, view)},
                       .style = {.stroke = "white", .width = 1.2, .fill = colour},
                       .label = view == View::kTop ? label : ""});
}

chart::Panel map_of(const Scene &scene, const Simulation &simulation, View view,
                    const DrawnFlight &planned, const DrawnFlight &trapezoid) {
  const std::vector<Stage> &stages = simulation.stages;
  chart::Panel map = scene_map(scene, stages.back().request, view);
  std::vector<crane_sample> moments;
  for (int step = 0; step <= kPayloadSteps; ++step) {
    moments.push_back(moment_at(*planned.report, planned.report->duration * step / kPayloadSteps));
  }
  add_crane_at_ends(map, view, scene.config, moments.front().drive_position,
                    moments.back().drive_position);
  add_payloads(map, view, scene.config, moments);
  for (const DrawnFlight *flight : {&trapezoid, &planned}) {
    add_path(map, view, flight->table, {.stroke = flight->colour, .width = 2},
             view == View::kTop ? flight->label : "");
    for (const crane::bullet::Contact &contact : flight->report->touch.contacts) {
      add_event(map, view, moment_at(*flight->report, contact.time), "#d00000", "contact");
    }
  }
  for (auto stage = stages.begin() + 1; stage != stages.end(); ++stage) {
    add_event(map, view, moment_at(*planned.report, stage->begins),
              stage->push ? chart::kPalette[3] : chart::kInk, stage->push ? "push" : "replan");
  }
  // A driver may have stopped short of it.
  if (simulation.driven) crane::bullet::store(simulation.driven->target, moments.back().position);
  add_ends(map, view, moments.front().position, moments.back().position);
  return map;
}

chart::Panel angle_panel(const char *title, const char *column,
                         std::initializer_list<double> limits, const DrawnFlight &planned,
                         const DrawnFlight &trapezoid) {
  chart::Panel panel{.title = title, .x_label = "time (s)", .y_label = "degrees"};
  for (const double limit : limits) panel.add_limit(btDegrees(limit), chart::kInk);
  for (const DrawnFlight *flight : {&trapezoid, &planned}) {
    panel.add_line(flight->table.column("t"), flight->table.column(column),
                   {.stroke = flight->colour}, flight->label, btDegrees(1));
  }
  return panel;
}

chart::Row angle_row(const crane_config &config, const DrawnFlight &planned,
                     const DrawnFlight &trapezoid) {
  const double most = config.max_sway;
  if (slews(config)) {
    return {{angle_panel("Rope's angle from the vertical", "sway", {most}, planned, trapezoid),
             angle_panel("Slew", "slew", {}, planned, trapezoid)}};
  }
  return {{angle_panel("Sway along x (beta)", "beta", {-most, most}, planned, trapezoid),
           angle_panel("Sway along y (alpha)", "alpha", {-most, most}, planned, trapezoid)}};
}

chart::Panel error_panel(const Table &flight) {
  chart::Panel panel{
      .title = "Payload's distance from the plan", .x_label = "time (s)", .y_label = "mm"};
  panel.add_line(flight.column("t"), flight.column("tracking_error"), {.stroke = kPlannedColour},
                 {}, 1000);
  return panel;
}

chart::Panel speed_panel(const crane_config &config, const Table &flight) {
  chart::Panel panel = speed_axes(config, "Speeds of the planned move");
  for (const CraneDrive &drive : drives_of(config)) {
    panel.add_line(flight.column("t"), flight.column(drive.column(Quantity::kSpeed)),
                   {.stroke = chart::kPalette.at(drive.index)}, std::string(drive.name),
                   speed_factor(config, drive));
  }
  return panel;
}

}  // namespace

chart::Figure simulation_figure(const Scene &scene, const SimulationOptions &options,
                                const Simulation &simulation) {
  const DrawnFlight planned =
      drawn(scene.config, simulation.planned.value(), kPlannedColour, "planned");
  const DrawnFlight trapezoid =
      drawn(scene.config, simulation.trapezoid.value(), kTrapezoidColour, "trapezoid");
  chart::Figure figure{
      .title = fmt::format("{}, flown {}", std::filesystem::path(scene.file).stem().string(),
                           describe_setup(options)),
      .subtitle =
          fmt::format("Every curve is read back from Bullet. The planned move ends after "
                      "{:.2f} s, the trapezoid move after {:.2f} s. Dashed lines are limits.",
                      planned.report->duration, trapezoid.report->duration)};
  if (const std::string conditions = describe_conditions(options); !conditions.empty()) {
    figure.subtitle =
        fmt::format("{} The planned move ends after {:.2f} s. Dashed lines are limits.", conditions,
                    planned.report->duration);
  }
  figure.rows = map_rows(map_of(scene, simulation, View::kTop, planned, trapezoid),
                         map_of(scene, simulation, View::kSide, planned, trapezoid), figure.width);
  figure.rows.push_back(angle_row(scene.config, planned, trapezoid));
  figure.rows.push_back({{error_panel(planned.table), speed_panel(scene.config, planned.table)}});
  if (simulation.driven) {
    add_driver_events(figure.rows.back().panels.front(), simulation.driven->record);
    for (chart::Row &row : driven_rows(*simulation.driven, stride_for(*planned.report))) {
      figure.rows.push_back(std::move(row));
    }
  }
  return figure;
}

}  // namespace crane_demos
