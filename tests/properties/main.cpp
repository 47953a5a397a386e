// Random problems through the C ABI. Every plan must pass the dense check, and every problem with
// a known solution must be solved.
#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <map>

#include "kinds.hpp"
#include "options.hpp"
#include "scene_text.hpp"
#include "variety.hpp"

namespace crane_properties {
namespace {

constexpr const char *kUsage = R"(usage: property_test [options]
  --count N      cases to run (default 1000)
  --kind NAME    only this kind; may be repeated
  --patience N   iterations within which a known solution must be found (default 20000)
  --polish N     most iterations after a first plan, unless its duration is judged (default 1000)
  --case N       only this case, with a line for each request)";

constexpr std::array kVerdictNames = {"solved", "open", "unsolved", "wrong"};

void require_known(std::string_view name) {
  std::string names;
  for (const Kind &kind : all_kinds()) {
    if (kind.name == name) return;
    names += fmt::format(" {}", kind.name);
  }
  throw std::runtime_error(fmt::format("'{}' is none of the kinds:{}", name, names));
}

const Kind &kind_of(uint64_t number) { return all_kinds()[number % all_kinds().size()]; }

void print_way(const Site &site) {
  fmt::print("the drives along the known way:");
  Poses poses;
  for (const Point &place : site.way) {
    append(site.crane, poses, pose_at(site.crane, at_rest(place)));
    const Point &drives = poses.back().drives;
    fmt::print(" ({:.4g}, {:.4g}, {:.4g})", drives[0], drives[1], drives[2]);
  }
  fmt::print("\n");
}

Trial play(uint64_t number, const Options &options) {
  const Kind &kind = kind_of(number);
  Dice dice(options.seed, number);
  const Variety variety(options, number);
  Crane crane =
      variety.crane(kind.needs_gantry ? uint32_t{CRANE_TYPE_GANTRY} : variety.type(), dice);
  if (kind.adapt != nullptr) kind.adapt(crane, dice);
  // Dice of its own, so that a case in still air does not depend on these draws.
  Dice weather(~options.seed, number);
  if (weather.chance(0.4)) add_air_and_reserve(crane, weather);
  Site site = variety.site(crane, dice);
  Trial trial(site.crane, variety.level(crane), options.patience, options.polish);
  kind.play(trial, site, dice);
  if (options.only_case) print_way(site);
  return trial;
}

const char *name_of(Verdict verdict) { return kVerdictNames[static_cast<int>(verdict)]; }

// A case ends with the first request that is not solved.
bool has_failed(const Trial &trial) { return trial.record().back().verdict >= Verdict::kUnsolved; }

bool run_one(uint64_t number, const Options &options) {
  const Trial trial = play(number, options);
  fmt::print("{} ({}), planner seed {}\n", kind_of(number).name, description_of(trial.crane()),
             trial.crane().seed);
  for (const Exchange &exchange : trial.record()) {
    const crane_result &result = exchange.result;
    fmt::print("{}: {} iterations, {:.1f} ms, duration {:.6g}, cost {:.6g} (at least {:.6g}) {}\n",
               name_of(exchange.verdict), result.iterations, 1000 * result.planning_time,
               result.duration, result.cost, result.cost_lower_bound, exchange.remark);
  }
  if (!options.scene.empty()) {
    write_scene(options.scene, trial.crane(), trial.record());
    if (!trial.has_only_added_obstacles()) {
      fmt::print("the scene leaves out that obstacles were replaced or removed\n");
    }
  }
  return !has_failed(trial);
}

struct Tally {
  std::array<uint64_t, kVerdictNames.size()> requests{};
  uint64_t cases = 0;
  std::clock_t clocks = 0;

  void count(const Trial &trial, std::clock_t spent) {
    clocks += spent;
    ++cases;
    for (const Exchange &each : trial.record()) ++requests[static_cast<int>(each.verdict)];
  }

  void print(std::string_view name) const {
    const auto [solved, open, unsolved, wrong] = requests;
    fmt::print("{:15}{:6} cases:{:6} solved,{:4} unsolved,{:4} wrong,{:5} open; {:.1f} ms a case\n",
               name, cases, solved, unsolved, wrong, open,
               1000.0 * clocks / CLOCKS_PER_SEC / cases);
  }
};

bool run_batch(const Options &options) {
  std::map<std::string_view, Tally> tallies;
  std::array<Tally, kTypeNames.size()> by_type;
  bool has_passed = true;
  for (uint64_t number = 0, done = 0; done < options.count; ++number) {
    const std::string_view kind = kind_of(number).name;
    if (!options.kinds.empty() && std::ranges::count(options.kinds, kind) == 0) continue;
    const std::clock_t began = std::clock();
    const Trial trial = play(number, options);
    const std::clock_t clocks = std::clock() - began;
    tallies[kind].count(trial, clocks);
    by_type.at(trial.crane().type).count(trial, clocks);
    ++done;
    if (!has_failed(trial)) continue;
    has_passed = false;
    const Exchange &last = trial.record().back();
    fmt::print("--seed {} --case {}: {} ({}), request {} is {}: {}\n", options.seed, number, kind,
               description_of(trial.crane()), trial.record().size() - 1, name_of(last.verdict),
               last.remark);
    std::fflush(stdout);
  }
  for (const auto &[kind, tally] : tallies) {
    const auto [solved, open, unsolved, wrong] = tally.requests;
    tally.print(kind);
    // Where no solution is known, a planner that never finds one would otherwise pass.
    constexpr uint64_t kEnoughToJudge = 10;
    if (open < kEnoughToJudge || 3 * solved >= open) continue;
    fmt::print("{} leaves over three quarters of its requests open\n", kind);
    has_passed = false;
  }
  for (std::size_t type = 0; type < by_type.size(); ++type) {
    if (by_type[type].cases > 0) by_type[type].print(kTypeNames[type]);
  }
  return has_passed;
}

}  // namespace
}  // namespace crane_properties

int main(int argc, char **argv) {
  using namespace crane_properties;
  try {
    const Options options = options_of(argc, argv, kUsage);
    std::ranges::for_each(options.kinds, require_known);
    return (options.only_case ? run_one(*options.only_case, options) : run_batch(options)) ? 0 : 1;
  } catch (const std::exception &error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  }
}
