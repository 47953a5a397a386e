// Tower and boom cranes beside a gantry, and the scenes of cranes that slew or have parts.
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <numbers>
#include <set>

#include "files/scene_file.hpp"
#include "sections/sections.hpp"

namespace crane_compare {
namespace {

const std::filesystem::path kSceneFolder = CRANE_SOURCE_DIR "/demos/scenes";

Scene without_parts(Scene scene) {
  scene.config.part_count = 0;
  scene.config.parts = nullptr;
  return scene;
}

// The same load and move, unrolled: the bridge travels the slew's arc at the mean radius, and the
// trolley goes from the one radius to the other. The scene must be in still air.
Scene unrolled(const Scene &slewing) {
  const crane_config &from = slewing.config;
  const double *start = slewing.start.position, *target = slewing.target.position;
  const std::array radii{std::hypot(start[0], start[1]), std::hypot(target[0], target[1])};
  const double radius = (radii[0] + radii[1]) / 2;
  const double slew = std::atan2(start[0] * target[1] - start[1] * target[0],
                                 start[0] * target[0] + start[1] * target[1]);
  const auto scaled = [](double limit, double factor) {
    return limit == 0 ? kNever : limit * factor;
  };

  Scene scene = without_parts(slewing);
  crane_config &gantry = scene.config;
  gantry.type = CRANE_TYPE_GANTRY;
  gantry.load_chart = nullptr;
  gantry.load_chart_rows = 0;
  if (from.type == CRANE_TYPE_BOOM) {
    const auto radius_at = [&](double luff) {
      return from.boom_foot[0] + from.boom_length * std::cos(luff);
    };
    const double rise =
        std::sqrt(std::pow(from.boom_length, 2) - std::pow(radius - from.boom_foot[0], 2));
    gantry.rail_height = from.boom_foot[1] + rise;
    gantry.trolley_mass = from.payload_mass;
    gantry.trolley_range[0] = radius_at(from.luff_range[1]);
    gantry.trolley_range[1] = radius_at(from.luff_range[0]);
    gantry.trolley_max_speed = from.luff_max_speed * rise;
    gantry.trolley_max_acceleration = scaled(from.luff_max_acceleration, rise);
  }
  gantry.bridge_mass = gantry.trolley_mass + from.slew_inertia / (radius * radius);
  gantry.bridge_range[0] = -std::numbers::pi * radius;
  gantry.bridge_range[1] = std::numbers::pi * radius;
  gantry.bridge_max_speed = from.slew_max_speed * radius;
  gantry.bridge_max_acceleration = scaled(from.slew_max_acceleration, radius);
  gantry.bridge_max_force = scaled(from.slew_max_torque, 1 / radius);
  gantry.slew_max_speed = gantry.slew_max_acceleration = gantry.slew_inertia = 0;
  gantry.slew_max_torque = gantry.luff_max_speed = gantry.luff_max_acceleration = 0;
  gantry.boom_length = gantry.boom_foot[0] = gantry.boom_foot[1] = 0;
  gantry.luff_range[0] = gantry.luff_range[1] = 0;
  scene.start.position[0] = -slew * radius / 2;
  scene.start.position[1] = radii[0];
  scene.target.position[0] = slew * radius / 2;
  scene.target.position[1] = radii[1];
  return scene;
}

void compare_with_gantry(Suite &suite) {
  constexpr double kMostRatio = 3;
  std::vector<Row> rows{
      {"Scene", "Parts", "First plan (ms)", "The gantry's (ms)", "Ratio", "Target"}};
  for (const std::string name : {"tower-open", "boom-open"}) {
    Report::progress("cranes: " + name);
    const Scene scene = crane_demos::read_scene((kSceneFolder / (name + ".json")).string());
    const std::array scenes{without_parts(scene), scene, unrolled(scene)};
    std::array<Runs, 3> runs;
    // In turns, so that all meet the machine in the same mood.
    for (int seed = 1; seed <= suite.options.seeds; ++seed) {
      for (const int i : {0, 1, 2}) runs[i].push_back(timed_plan(scenes[i], seed, kFirstPlan));
    }
    const double gantry = unit_from(runs[2]);
    for (const int i : {0, 1}) {
      const double own = median(runs[i], &Run::seconds_to_plan);
      rows.push_back({name, std::to_string(scenes[i].config.part_count), figure(1e3 * own, 3),
                      figure(1e3 * gantry, 3), figure(own / gantry, 2),
                      suite.report.at_most(own / gantry, kMostRatio)});
    }
  }
  Report::table("First plans beside a gantry's",
                fmt::format("In open space. Medians of {} seeds.", suite.options.seeds), rows);
}

void measure_crane_scenes(Suite &suite) {
  std::vector<Row> rows{{"Scene", "First plan (ms)", "Its duration (s)", "Converged", "After (ms)",
                         "Duration (s)", "Worst seed"}};
  const int seeds = suite.options.route_seeds();
  const std::filesystem::directory_iterator folder(kSceneFolder);
  for (const auto &path : std::set<std::filesystem::path>(begin(folder), end(folder))) {
    if (path.extension() != ".json") continue;
    const Scene scene = crane_demos::read_scene(path.string());
    if (scene.config.type == CRANE_TYPE_GANTRY && scene.config.part_count == 0) continue;
    Report::progress("cranes: " + path.stem().string());
    const auto runs_within = [&](int count, double time_limit) {
      return over_seeds(count, [&](int seed) { return timed_plan(scene, seed, time_limit); });
    };
    const Runs first = runs_within(suite.fewer_seeds(), kFirstPlan);
    const Runs whole = runs_within(seeds, suite.options.route_seconds);
    rows.push_back({path.stem().string(), figure(1e3 * median(first, &Run::seconds_to_plan), 2),
                    figure(median(first, &Run::duration), 1),
                    out_of(std::ranges::count_if(whole, &Run::is_converged), whole.size()),
                    figure(1e3 * median(whole, &Run::seconds), 1),
                    figure(median(whole, &Run::duration), 1),
                    figure(quantile(whole, &Run::duration, 1), 1)});
  }
  Report::table("Cranes that slew or have parts",
                fmt::format("Medians of {} first plans, and of {} searches of up to {} s.",
                            suite.fewer_seeds(), seeds, suite.options.route_seconds),
                rows);
}

}  // namespace

void measure_cranes(Suite &suite) {
  compare_with_gantry(suite);
  measure_crane_scenes(suite);
}

}  // namespace crane_compare
