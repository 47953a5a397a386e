#include "simulate/driven_figure.hpp"

#include <cmath>
#include <string>

namespace crane_demos {
namespace {

using driven::Frame;

class Curves {
 public:
  Curves(const driven::Record &record, std::size_t stride) : record_(&record), stride_(stride) {}

  template <typename Value>
  void add(chart::Panel &panel, const char *colour, std::string label, const Value &value) const {
    chart::Mark line{.style = {.stroke = colour}, .label = std::move(label)};
    for (std::size_t i = 0; i < record_->frames.size(); i += stride_) {
      line.points.push_back({record_->frames[i].time, value(record_->frames[i])});
    }
    panel.marks.push_back(std::move(line));
  }

 private:
  const driven::Record *record_;
  std::size_t stride_;
};

chart::Panel command_panel(const crane_config &config, const Curves &curves) {
  chart::Panel panel = speed_axes(config, "Speeds that the driver commands");
  for (const CraneDrive &drive : drives_of(config)) {
    const double factor = speed_factor(config, drive);
    curves.add(panel, chart::kPalette.at(drive.index), std::string(drive.name),
               [&](const Frame &frame) { return factor * frame.commanded_speed.at(drive.index); });
  }
  return panel;
}

chart::Panel use_panel(const Curves &curves) {
  constexpr std::array kLimits{"speed", "acceleration", "force"};
  chart::Panel panel{
      .title = "Most use of a limit by any drive", .x_label = "time (s)", .y_label = "%"};
  panel.add_limit(100, chart::kInk);
  for (std::size_t i = 0; i < kLimits.size(); ++i) {
    curves.add(panel, chart::kPalette.at(3 + i), kLimits.at(i),
               [&](const Frame &frame) { return 100 * frame.limit_use.at(i); });
  }
  return panel;
}

chart::Panel wind_panel(const Curves &curves) {
  chart::Panel panel{
      .title = "Wind learnt beyond the scene's", .x_label = "time (s)", .y_label = "N"};
  for (const std::size_t axis : {0, 1}) {
    curves.add(panel, chart::kPalette.at(axis), axis == 0 ? "along x" : "along y",
               [&](const Frame &frame) { return frame.learnt_wind.at(axis); });
  }
  return panel;
}

chart::Panel rope_panel(double real_error, const Curves &curves) {
  chart::Panel panel{
      .title = "Rope error learnt (dashed: real)", .x_label = "time (s)", .y_label = "mm"};
  panel.add_limit(1000 * real_error, chart::kInk);
  // From 0 and to 0.1 mm, or the axis would blow up rounding noise.
  panel.marks.push_back({.kind = chart::Mark::Kind::kLevel,
                         .points = {{0, 0}},
                         .style = {.stroke = chart::kMutedInk, .width = 0.5}});
  curves.add(panel, chart::kPalette[2], {},
             [](const Frame &frame) { return std::round(1e4 * frame.learnt_rope_error) / 10; });
  return panel;
}

}  // namespace

chart::Panel speed_axes(const crane_config &config, const char *title) {
  chart::Panel panel{
      .title = title, .x_label = "time (s)", .y_label = slews(config) ? "% of the limit" : "m/s"};
  for (const CraneDrive &drive : drives_of(config)) {
    const char *colour = slews(config) ? chart::kInk : chart::kPalette.at(drive.index);
    for (const double side : {-1, 1}) {
      panel.add_limit(side * speed_factor(config, drive) * drive.max_speed, colour);
    }
  }
  return panel;
}

double speed_factor(const crane_config &config, const CraneDrive &drive) {
  return slews(config) ? 100 / drive.max_speed : 1;
}

std::vector<chart::Row> driven_rows(const DrivenMove &move, std::size_t stride) {
  const Curves curves(move.record, stride);
  std::vector<chart::Row> rows{
      {{command_panel(move.conditions.config, curves), use_panel(curves)}}};
  if (move.conditions.feedback) {
    rows.push_back({{wind_panel(curves), rope_panel(move.conditions.rope_error, curves)}});
  }
  return rows;
}

void add_driver_events(chart::Panel &panel, const driven::Record &record) {
  for (const driven::Event &event : record.events) {
    const bool is_replan = event.kind == driven::Event::Kind::kReplan;
    panel.marks.push_back({.kind = chart::Mark::Kind::kDots,
                           .points = {{event.time, 0}},
                           .style = {.stroke = "white",
                                     .width = 1.2,
                                     .fill = is_replan ? chart::kInk : chart::kPalette[1]},
                           .label = is_replan ? "driver replans" : "off its plan"});
  }
}

}  // namespace crane_demos
