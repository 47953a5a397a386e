#include "window/picture/traces.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "bullet_sim/flight.hpp"
#include "files/crane_limits.hpp"
#include "window/picture/palette.hpp"

namespace crane_demos {
namespace {

constexpr std::array<std::uint32_t, 3> kAxisColours{0xffc247, 0x5db2ff, 0x8be28b};

using Channel = std::function<double(const Record &)>;

Limit limit_on(const crane_config &config, Quantity quantity, std::string_view part) {
  const std::vector<Limit> limits = limits_of(config);
  return *std::ranges::find_if(
      limits, [&](const Limit &limit) { return limit.quantity == quantity && limit.part == part; });
}

// Forces are drawn from their value at rest. A drive without a limit is scaled by its peak.
Trace trace_of(const LiveCrane &crane, const Limit &limit, std::string name, std::uint32_t rgb,
               const Channel &channel) {
  Trace trace{std::move(name), {}, rgb, {}};
  double peak = 1e-3 * crane.config().payload_mass;
  for (const Record &record : crane.history()) {
    peak = std::max(peak, std::abs(channel(record) - limit.at_rest));
  }
  double latest = limit.at_rest;
  for (const Record &record : crane.history()) {
    latest = channel(record);
    const double room = std::abs((latest < limit.at_rest ? limit.low : limit.high) - limit.at_rest);
    const double share =
        (latest - limit.at_rest) / (std::isfinite(room) && room > 0 ? room : 2 * peak);
    const double age = (crane.time() - record.time) / crane.history_span();
    trace.points.push_back({static_cast<float>(1 - age), static_cast<float>(share)});
  }
  const double shown = latest * limit.unit.factor;
  trace.value =
      fmt::format("{:.{}f}", std::abs(shown) < 0.005 ? 0 : shown, std::abs(shown) < 10 ? 2 : 0);
  return trace;
}

Strip titled(const char *title, Quantity quantity, const crane_config &config) {
  return {fmt::format("{}, {}", title, unit_of(quantity, config).symbol), "limit", {}};
}

Strip sway_strip(const Playground &playground) {
  const LiveCrane &crane = playground.crane();
  const bool is_whole = slews(crane.config());
  const Limit limit = limit_on(crane.config(), Quantity::kSway, is_whole ? "sway" : "alpha");
  Strip strip = titled("Sway", Quantity::kSway, crane.config());
  strip.limit = fmt::format("limit {:.3g}", limit.high * limit.unit.factor);
  strip.is_signed = !is_whole;
  const auto add = [&](const LiveCrane &of, const char *name, std::uint32_t rgb,
                       const Channel &channel) {
    strip.traces.push_back(trace_of(of, limit, name, rgb, channel));
  };
  const std::optional<Twin> &twin = playground.twin();
  if (is_whole) {
    const Channel lean = [](const Record &now) {
      return bullet::angle_from_vertical(now.measured);
    };
    if (twin) add(twin->crane(), "twin", palette::kTwin.rgb, lean);
    add(crane, "rope", kAxisColours[0], lean);
    return strip;
  }
  const Channel along = [](const Record &now) { return now.measured.beta; };
  const Channel across = [](const Record &now) { return now.measured.alpha; };
  if (twin) {
    add(twin->crane(), "twin x", palette::kTwin.rgb, along);
    add(twin->crane(), "twin y", 0x9d6bd1, across);
  }
  add(crane, "x", kAxisColours[0], along);
  add(crane, "y", kAxisColours[1], across);
  return strip;
}

Strip drive_strip(const LiveCrane &crane, const char *title, Quantity quantity) {
  Strip strip = titled(title, quantity, crane.config());
  for (const CraneDrive &drive : drives_of(crane.config())) {
    if (quantity == Quantity::kForce && !drive.has_force) continue;
    const Channel channel = [&](const Record &now) {
      return quantity == Quantity::kSpeed ? now.measured.drive_speed[drive.index]
                                          : now.forces[drive.index];
    };
    const Limit limit = limit_on(crane.config(), quantity, drive.name);
    if (!std::isfinite(limit.high)) strip.limit = "limit, if any";
    strip.traces.push_back(
        trace_of(crane, limit, std::string(drive.name), kAxisColours.at(drive.index), channel));
    if (drive.turns && drive.index == CRANE_SLEW) {
      strip.title = fmt::format("{}, {} and {}", title, limit.unit.symbol,
                                unit_of(quantity, crane.config()).symbol);
    }
  }
  return strip;
}

Strip planning_strip(const Playground &playground) {
  const double slice = playground.slice().seconds;
  Strip strip{"Driver, ms",
              fmt::format("slice {:.0f}", 1000 * slice),
              {{"now", {}, palette::kPlan.rgb, {}}},
              false};
  Trace &trace = strip.traces.front();
  const std::deque<double> &times = playground.tick_times();
  double place = Playground::kFramesRemembered - times.size();
  double peak = 0;
  for (const double spent : times) {
    const double share = slice > 0 ? spent / slice : 0;
    trace.points.push_back(
        {static_cast<float>(++place / Playground::kFramesRemembered), static_cast<float>(share)});
    peak = std::max(peak, spent);
  }
  if (times.empty()) return strip;
  trace.value = fmt::format("{:.2f}", 1000 * times.back());
  strip.traces.push_back({"peak", fmt::format("{:.1f}", 1000 * peak), palette::kPlan.rgb, {}});
  return strip;
}

}  // namespace

std::array<Strip, 4> strips_of(const Playground &playground) {
  return {sway_strip(playground), drive_strip(playground.crane(), "Speed", Quantity::kSpeed),
          drive_strip(playground.crane(), "Force", Quantity::kForce), planning_strip(playground)};
}

}  // namespace crane_demos
