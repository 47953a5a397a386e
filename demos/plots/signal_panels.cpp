#include "plots/signal_panels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <string_view>

#include "files/crane_limits.hpp"

namespace crane_demos {
namespace {

const char *colour_of(std::string_view part) {
  // An angle has the colour of the drive that causes it.
  if (part == "trolley" || part == "luff" || part == "alpha") return chart::kPalette[1];
  return part == "hoist" ? chart::kPalette[2] : chart::kPalette[0];
}

const char *measure_of(const Limit &limit) {
  switch (limit.quantity) {
    case Quantity::kSpeed:
      return "speed";
    case Quantity::kAcceleration:
      return "acceleration";
    case Quantity::kForce:
      return limit.part == "slew" ? "torque" : "force";
    case Quantity::kSway:
      return "angle";
    case Quantity::kLoadShare:
      return "share";
    case Quantity::kPosition:
      break;
  }
  return limit.unit.symbol == "deg" ? "angle" : "distance";
}

chart::Panel signal_panel(const std::string &title, std::initializer_list<std::string_view> columns,
                          const crane_config &config, double speed_scale, const Table &samples) {
  chart::Panel panel{.title = title, .x_label = "time (s)"};
  std::vector<Limit> limits = planned_limits(config, speed_scale);
  std::erase_if(limits,
                [&](const Limit &limit) { return std::ranges::count(columns, limit.column) == 0; });
  if (const double share = planned_share(limits.front().quantity, config, speed_scale); share < 1) {
    panel.x_label += fmt::format("; limits at {:.3g} % of the crane's", 100 * share);
  }
  const Unit unit = limits.front().unit;
  panel.y_label = fmt::format("{} ({})", measure_of(limits.front()), unit.symbol);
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

std::vector<chart::Row> gantry_rows(const crane_config &config, double speed_scale,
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

// Each drive has a row, since degrees and metres cannot share an axis.
std::vector<chart::Row> slewing_rows(const crane_config &config, double speed_scale,
                                     const Table &samples) {
  constexpr double kRowHeight = 200;  // px
  const auto panel = [&](const std::string &column) {
    std::string title = column == "hoist" ? "rope length" : column;
    std::ranges::replace(title, '_', ' ');
    title[0] = static_cast<char>(std::toupper(title[0]));
    return signal_panel(title, {column}, config, speed_scale, samples);
  };
  const std::array<CraneDrive, 3> drives = drives_of(config);
  const bool all_have_forces = std::ranges::all_of(drives, &CraneDrive::has_force);
  std::vector<chart::Row> rows;
  chart::Row last{.height = kRowHeight};
  for (const CraneDrive &drive : drives) {
    chart::Row row{.height = kRowHeight};
    for (const Quantity quantity :
         {Quantity::kPosition, Quantity::kSpeed, Quantity::kAcceleration}) {
      row.panels.push_back(panel(drive.column(quantity)));
    }
    if (drive.has_force)
      (all_have_forces ? row : last).panels.push_back(panel(drive.column(Quantity::kForce)));
    rows.push_back(std::move(row));
  }
  last.panels.push_back(panel("sway"));
  if (config.load_chart_rows > 0) {
    last.panels.push_back(
        signal_panel("Use of the load chart", {"load_share"}, config, speed_scale, samples));
  }
  rows.push_back(std::move(last));
  return rows;
}

}  // namespace

std::vector<chart::Row> signal_rows(const crane_config &config, double speed_scale,
                                    const Table &samples) {
  return (slews(config) ? slewing_rows : gantry_rows)(config, speed_scale, samples);
}

}  // namespace crane_demos
