// Worlds where the route is hard to find, beside Recast and Detour. Time counts from `create` on.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>

#include "peers/navmesh.hpp"
#include "sections/sections.hpp"
#include "worlds/catalogue.hpp"
#include "worlds/parts.hpp"

namespace crane_compare {
namespace {

using Names = std::vector<std::string>;
using Figures = std::vector<double>;

const Names kRouteWorlds{"maze",
                         "maze-with-loops",
                         "maze-1000",
                         "loops-1000",
                         "grid-maze-32",
                         "grid-maze-64",
                         "grid-rooms-32",
                         "grid-rooms-64",
                         "grid-clutter-32",
                         "grid-clutter-64",
                         "clutter-100",
                         "clutter-1000",
                         "low-walls",
                         "low-clutter",
                         "overhangs",
                         "box-load",
                         "mesh"};

// Those of --worlds that suit the section, if any were named.
Names worlds_for(const Suite &suite, const Names &usual, bool cut_off = false) {
  Names names = suite.options.worlds.empty() ? usual : suite.options.worlds;
  std::erase_if(names, [&](const std::string &name) { return is_cut_off(name) != cut_off; });
  return names;
}

double worst(const Figures &figures) { return quantile(figures, 1); }

void append(Figures &all, const Figures &more) { all.insert(all.end(), more.begin(), more.end()); }

// The scene's move with the planner's set-up counted, against the time limit too.
Run from_create(const Scene &scene, int seed, double time_limit) {
  constexpr double kLeastLimit = 1e-6;
  const Stopwatch stopwatch;
  crane::Planner planner = planner_for(scene, seed);
  if (time_limit != kFirstPlan)
    time_limit = std::max(time_limit - stopwatch.seconds(), kLeastLimit);
  Run run = timed(planner, fresh_request(scene, time_limit));
  run.seconds = stopwatch.seconds();
  return run;
}

// The time to move a crate onto the published plan and replan; nothing if the plan passes over it.
std::optional<double> after_blocking(crane::Planner &planner, crane_obstacle_id crate,
                                     const Scene &scene) {
  constexpr double kHighest = 4.5;  // m; so that the load can always be hoisted over it
  const crane::Trajectory plan = planner.trajectory();
  crane_sample halfway = plan.sample(plan.duration() / 2);
  halfway.position[2] = std::min(halfway.position[2], kHighest);
  const Stopwatch stopwatch;
  planner.move_obstacle(crate, halfway.position);
  const Run run = timed(planner, request_for(&scene.start, &scene.target, kFirstPlan));
  const double seconds = run.solved() ? stopwatch.seconds() : kNever;
  if (planner.check(plan).verdict == CRANE_VERDICT_CLEAR) return std::nullopt;
  return seconds;
}

}  // namespace

void measure_routes(Suite &suite) {
  constexpr double kBudget = 5;  // D
  std::vector<Row> rows{{"World", "Obstacles", "D (ms)", "Solved", "First plan (D)", "Worst",
                         "Detour's route (s)", "Our move after 5 D, over that", "Worst"}};
  Runs all_first_plans;
  Figures all_times;
  Figures all_durations;
  for (const std::string &name : worlds_for(suite, kRouteWorlds)) {
    Report::progress("routes: " + name);
    Runs peer;
    Runs first_plans;
    Figures obstacles;
    Figures times;
    Figures durations;
    for (int seed = 1; seed <= suite.options.route_seeds(); ++seed) {
      const Scene scene = world_named(name, seed).scene;
      obstacles.push_back(static_cast<double>(scene.obstacles.size()));
      const Run detour = peer.emplace_back(run_detour(scene));
      first_plans.push_back(from_create(scene, seed, kFirstPlan));
      if (!detour.solved()) continue;
      times.push_back(first_plans.back().seconds_to_plan() / detour.seconds);
      durations.push_back(from_create(scene, seed, kBudget * detour.seconds).duration /
                          detour.duration);
    }
    rows.push_back({name, figure(median(obstacles), 0), figure(unit_from(peer) * 1e3, 1),
                    out_of(solved_count(first_plans), first_plans.size()), figure(median(times), 2),
                    figure(worst(times), 2), figure(median(peer, &Run::duration), 0),
                    figure(median(durations), 3), figure(worst(durations), 3)});
    all_first_plans.insert(all_first_plans.end(), first_plans.begin(), first_plans.end());
    append(all_times, times);
    append(all_durations, durations);
  }
  Report::table("Routes",
                fmt::format("{} seeds, each with a world of its own. D is Recast's build and "
                            "Detour's query in that world. Its route is driven at top speeds.",
                            suite.options.route_seeds()),
                rows);
  Report::targets(
      {{"First plans", suite.report.at_most(failed_count(all_first_plans), 0, "failed")},
       {"Worst first plan", suite.report.at_most(worst(all_times), 1, "D")},
       {"Worst move after 5 D", suite.report.at_most(worst(all_durations), 1.08)}});
}

void measure_later_requests(Suite &suite) {
  std::vector<Row> rows{{"World", "First request (ms)", "Between random places (ms)", "Worst",
                         "After a crate is moved into the way (ms)", "Worst"}};
  Figures all_later;
  for (const std::string &name : worlds_for(suite, kRouteWorlds)) {
    Report::progress("routes-again: " + name);
    Figures first;
    Figures later;
    Figures repaired;
    for (int seed = 1; seed <= suite.options.route_seeds(); ++seed) {
      auto [scene, places] = world_named(name, seed);
      scene.obstacles.push_back(standing_box(-10, -10, {1, 1, 1}));
      const Stopwatch stopwatch;
      crane::Planner planner = planner_for(scene, seed);
      const bool is_solved = timed(planner, fresh_request(scene, kFirstPlan)).solved();
      first.push_back(is_solved ? 1e3 * stopwatch.seconds() : kNever);
      if (!is_solved) continue;
      for (std::size_t i = 0; i + 1 < places.size(); i += 2) {
        const crane_request request = request_for(&places[i], &places[i + 1], kFirstPlan);
        later.push_back(1e3 * timed(planner, request).seconds_to_plan());
      }
      if (!timed(planner, request_for(&scene.start, &scene.target, kFirstPlan)).solved()) {
        later.push_back(kNever);
        continue;
      }
      if (const auto seconds = after_blocking(planner, scene.obstacles.size(), scene)) {
        repaired.push_back(1e3 * *seconds);
      }
    }
    rows.push_back({name, figure(median(first), 2), figure(median(later), 2),
                    figure(worst(later), 2), figure(median(repaired), 2),
                    figure(worst(repaired), 2)});
    append(all_later, later);
  }
  Report::table("Routes: later requests",
                fmt::format("First plans on one planner in each of {} worlds: across it, between "
                            "five pairs of places, and across it after a crate is put on the plan.",
                            suite.options.route_seeds()),
                rows);
  Report::targets(
      {{"Worst between random places", suite.report.at_most(worst(all_later), 2, "ms")}});
}

void measure_converged_routes(Suite &suite) {
  const Names usual{"maze-with-loops", "grid-rooms-32", "grid-clutter-32", "clutter-100",
                    "clutter-1000",    "low-walls",     "low-clutter",     "overhangs",
                    "hall-100",        "hall-200",      "hall-300"};
  const int worlds = (suite.options.route_seeds() + 1) / 2;
  const int seeds = suite.options.route_seeds() + 1;
  std::vector<Row> rows{{"World", "Converged", "After (ms)", "Over the best (%)", "Worst"}};
  Figures all_excesses;
  for (const std::string &name : worlds_for(suite, usual)) {
    Report::progress("routes-converged: " + name);
    Figures times;
    Figures excesses;
    for (int world = 1; world <= worlds; ++world) {
      Scene scene = world_named(name, world).scene;
      const Runs runs = over_seeds(seeds, [&](int seed) {
        // The way back costs the same, and does not share the search's blind spots.
        if (seed > 1) std::swap(scene.start, scene.target);
        return from_create(scene, seed, suite.options.route_seconds);
      });
      for (const Run &run : runs) {
        if (!run.is_converged) continue;
        times.push_back(1e3 * run.seconds);
        excesses.push_back(percent_over(run.cost, quantile(runs, &Run::cost, 0)));
      }
    }
    rows.push_back({name, out_of(times.size(), worlds * seeds), figure(median(times), 0),
                    figure(median(excesses), 2), figure(worst(excesses), 2)});
    append(all_excesses, excesses);
  }
  Report::table("Routes: converged",
                fmt::format("{} searches of up to {:g} s in each of {} worlds, every other one "
                            "backwards. The best is the least cost of any in that world.",
                            seeds, suite.options.route_seconds, worlds),
                rows);
  Report::targets({{"Worst over the best", suite.report.at_most(worst(all_excesses), 2, "%")}});
}

void measure_route_sizes(Suite &suite) {
  const Names usual{"maze-100",    "maze-1000",   "maze-10000",   "loops-100",    "loops-1000",
                    "loops-10000", "clutter-100", "clutter-1000", "clutter-10000"};
  std::vector<Row> rows{{"World", "Obstacles", "Recast's build (ms)", "First plan (ms)",
                         "For each obstacle (us)", "Peak memory (MiB)", "For each obstacle (KiB)"}};
  for (const std::string &name : worlds_for(suite, usual)) {
    Report::progress("routes-size: " + name);
    const Scene scene = world_named(name, 1).scene;
    const auto count = static_cast<double>(scene.obstacles.size());
    const auto attempt = [&](int seed) { return from_create(scene, seed, kFirstPlan); };
    const double bytes = peak_bytes([&] { attempt(0); });
    const double seconds =
        median(over_seeds(suite.options.route_seeds(), attempt), &Run::seconds_to_plan);
    rows.push_back({name, figure(count, 0),
                    figure(1e3 * Navmesh(scene, scene.start.position[2]).build_seconds(), 1),
                    figure(1e3 * seconds, 1), figure(1e6 * seconds / count, 1),
                    figure(bytes / kMebibyte, 1), figure(bytes / 1024 / count, 1)});
  }
  Report::table("Routes: size",
                "The site grows with its obstacles. Memory is up to the first plan.", rows);
}

void measure_cut_off_worlds(Suite &suite) {
  const Names usual{"cut-by-wall", "cut-by-beam", "cut-by-door", "cut-clutter"};
  std::vector<Row> rows{{"World", "D (ms)", "Proven", "No way after (D)", "Worst"}};
  Figures all_times;
  for (const std::string &name : worlds_for(suite, usual, true)) {
    Report::progress("routes-cut-off: " + name);
    Runs peer;
    Figures times;
    for (int seed = 1; seed <= suite.options.route_seeds(); ++seed) {
      const Scene scene = world_named(name, seed).scene;
      peer.push_back(run_detour(scene));
      const Run run = from_create(scene, seed, suite.options.route_seconds);
      if (run.solved() || peer.back().solved()) throw std::logic_error(name + " has a way");
      const bool is_proven = run.cause == CRANE_CAUSE_CUT_OFF ||
                             run.cause == CRANE_CAUSE_TOO_NARROW || run.cause == CRANE_CAUSE_ROPE;
      times.push_back(is_proven ? run.seconds / peer.back().seconds : kNever);
    }
    rows.push_back({name, figure(1e3 * median(peer, &Run::seconds), 1),
                    out_of(times.size() - std::ranges::count(times, kNever), times.size()),
                    figure(median(times), 2), figure(worst(times), 2)});
    append(all_times, times);
  }
  Report::table("Routes: no way",
                fmt::format("The time until a request of up to {:g} s ends with a proven cause.",
                            suite.options.route_seconds),
                rows);
  Report::targets({{"Worst answer", suite.report.at_most(worst(all_times), 1, "D")}});
}

void measure_route_threads(Suite &suite) {
  constexpr double kNearFinal = 1.01;
  const Names usual{"maze", "maze-with-loops", "loops-1000", "grid-clutter-32", "clutter-1000"};
  std::vector<Row> rows{{"World", "One thread (ms)", "Two threads (ms)", "Speed-up"}};
  Figures medians;
  for (const std::string &name : worlds_for(suite, usual)) {
    Report::progress("routes-threads: " + name);
    std::array<Figures, 2> times;
    Figures speed_ups;
    for (int seed = 1; seed <= suite.options.route_seeds(); ++seed) {
      const Scene scene = world_named(name, seed).scene;
      const double cost = kNearFinal * from_create(scene, seed, suite.options.route_seconds).cost;
      if (cost == kNever) continue;
      for (const uint32_t threads : {1, 2}) {
        const Stopwatch stopwatch;
        crane::Planner planner = planner_for(scene, seed, CRANE_METHOD_REFINED, threads);
        const double set_up = stopwatch.seconds();
        const Trace trace(planner, fresh_request(scene, 2 * suite.options.route_seconds), cost);
        times[threads - 1].push_back(1e3 * (set_up + trace.seconds_to_reach(cost)));
      }
      if (times[0].back() < kNever) speed_ups.push_back(times[0].back() / times[1].back());
    }
    rows.push_back({name, figure(median(times[0]), 1), figure(median(times[1]), 1),
                    figure(median(speed_ups), 2)});
    if (!speed_ups.empty()) medians.push_back(median(speed_ups));
  }
  Report::table("Routes: two threads",
                fmt::format("The default method's time to come within 1 % of the cost that one "
                            "thread ends with in up to {:g} s.",
                            suite.options.route_seconds),
                rows);
  Report::targets({{"Least speed-up", suite.report.at_least(quantile(medians, 0), 1.6)}});
}

}  // namespace crane_compare
