// Random game loops through the C ABI. The load must be safe, have a stop in every frame, arrive in
// good time and stay.
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "game.hpp"
#include "options.hpp"

namespace crane_properties {
namespace {

constexpr const char *kLoopUsage = R"(usage: game_loop_test [options]
  --count N      games to play (default 1000)
  --case N       only this game, with a line for each frame)";

bool play_games(const Options &options) {
  const uint64_t first = options.only_case.value_or(0);
  const uint64_t count = options.only_case ? 1 : options.count;
  std::vector<double> lateness;
  GameRecord sum;
  for (uint64_t number = first; number < first + count; ++number) {
    const GameRecord record = play_game(options, number);
    sum.frames += record.frames;
    sum.noisy_stops.asked += record.noisy_stops.asked;
    sum.noisy_stops.refused += record.noisy_stops.refused;
    sum.noisy_stops.not_found += record.noisy_stops.not_found;
    if (record.fault.empty()) lateness.push_back(record.lateness);
    if (record.fault.empty() && !options.only_case) continue;
    fmt::print("--seed {} --case {} ({}): {}\n", options.seed, number, record.description,
               record.fault.empty() ? "passed" : record.fault);
    std::fflush(stdout);
  }
  fmt::print("{} of {} games passed, in {} frames\n", lateness.size(), count, sum.frames);
  if (lateness.empty()) return false;
  std::ranges::sort(lateness);
  const auto share = [&](size_t percent) {
    return lateness[(lateness.size() - 1) * percent / 100];
  };
  fmt::print("time over that of one plan: median {:.3f}, 90 % {:.3f}, 99 % {:.3f}, most {:.3f}\n",
             share(50), share(90), share(99), share(100));
  fmt::print("of {} stops from noise beyond the tolerance, {} were refused and {} not found\n",
             sum.noisy_stops.asked, sum.noisy_stops.refused, sum.noisy_stops.not_found);
  return lateness.size() == count;
}

}  // namespace
}  // namespace crane_properties

int main(int argc, char **argv) {
  using namespace crane_properties;
  try {
    const Options options = options_of(argc, argv, kLoopUsage);
    if (!options.kinds.empty()) throw std::runtime_error(kLoopUsage);
    return play_games(options) ? 0 : 1;
  } catch (const std::exception &error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  }
}
