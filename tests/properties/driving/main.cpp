// Random shifts at the controls of a driver, on random cranes. No command may pass a limit, the
// plan must stay certified, the load must hit nothing, and the last goal must be reached.
#include <fmt/core.h>

#include <cstdio>
#include <stdexcept>

#include "options.hpp"
#include "shift.hpp"

namespace crane_properties {
namespace {

constexpr const char *kShiftUsage = R"(usage: driving_test [options]
  --count N      shifts to work (default 1000)
  --case N       only this shift, with a line for each order and change of state)";

bool work_shifts(const Options &options) {
  const uint64_t first = options.only_case.value_or(0);
  const uint64_t count = options.only_case ? 1 : options.count;
  uint64_t passed = 0;
  for (uint64_t number = first; number < first + count; ++number) {
    const std::string fault = work_shift(options, number);
    if (fault.empty()) {
      ++passed;
      continue;
    }
    fmt::print("--seed {} --case {}: {}\n", options.seed, number, fault);
    std::fflush(stdout);
  }
  fmt::print("{} of {} shifts passed\n", passed, count);
  return passed == count;
}

}  // namespace
}  // namespace crane_properties

int main(int argc, char **argv) {
  using namespace crane_properties;
  try {
    const Options options = options_of(argc, argv, kShiftUsage);
    if (!options.kinds.empty()) throw std::runtime_error(kShiftUsage);
    return work_shifts(options) ? 0 : 1;
  } catch (const std::exception &error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  }
}
