#include "options.hpp"

#include <fmt/core.h>
#include <getopt.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace crane_properties {
namespace {

constexpr const char *kSharedUsage = R"(
  --scene FILE   with --case: also write it as a scene file
  --seed N       (default 1)
  --type NAME    only gantry, tower or boom cranes
  --fixed-ropes N, --parts N, --yaws N, --levels N
                 per cent of the cases with a fixed rope (default 15), with parts (50), with a
                 turned load (50), and in an engine's frame (30))";

uint32_t type_named(std::string_view name) {
  const auto *const found = std::ranges::find(kTypeNames, name);
  if (found != kTypeNames.end()) return static_cast<uint32_t>(found - kTypeNames.begin());
  throw std::runtime_error(fmt::format("'{}' is not gantry, tower or boom", name));
}

uint64_t number_of(std::string_view text) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc() && end == text.data() + text.size()) return number;
  throw std::runtime_error(fmt::format("'{}' is not a whole number", text));
}

}  // namespace

Options options_of(int argc, char **argv, const char *usage) {
  constexpr option kOptions[] = {{"count", required_argument, nullptr, 'n'},
                                 {"seed", required_argument, nullptr, 's'},
                                 {"kind", required_argument, nullptr, 'k'},
                                 {"patience", required_argument, nullptr, 'p'},
                                 {"polish", required_argument, nullptr, 'i'},
                                 {"fixed-ropes", required_argument, nullptr, 'f'},
                                 {"type", required_argument, nullptr, 't'},
                                 {"parts", required_argument, nullptr, 'a'},
                                 {"yaws", required_argument, nullptr, 'y'},
                                 {"levels", required_argument, nullptr, 'l'},
                                 {"case", required_argument, nullptr, 'c'},
                                 {"scene", required_argument, nullptr, 'o'},
                                 {}};
  Options options;
  for (int key = 0; (key = getopt_long(argc, argv, "", kOptions, nullptr)) != -1;) {
    if (key == 'n') options.count = number_of(optarg);
    if (key == 's') options.seed = number_of(optarg);
    if (key == 'k') options.kinds.emplace_back(optarg);
    if (key == 'p') options.patience = number_of(optarg);
    if (key == 'i') options.polish = number_of(optarg);
    if (key == 'f') options.fixed_ropes = number_of(optarg);
    if (key == 't') options.type = type_named(optarg);
    if (key == 'a') options.parts = number_of(optarg);
    if (key == 'y') options.yaws = number_of(optarg);
    if (key == 'l') options.levels = number_of(optarg);
    if (key == 'c') options.only_case = number_of(optarg);
    if (key == 'o') options.scene = optarg;
    if (key == '?') throw std::runtime_error(std::string(usage) + kSharedUsage);
  }
  if (optind < argc || options.count == 0 || options.patience == 0 ||
      (!options.scene.empty() && !options.only_case)) {
    throw std::runtime_error(std::string(usage) + kSharedUsage);
  }
  return options;
}

}  // namespace crane_properties
