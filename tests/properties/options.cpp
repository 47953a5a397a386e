#include "options.hpp"

#include <fmt/core.h>
#include <getopt.h>

#include <charconv>
#include <stdexcept>

namespace crane_properties {
namespace {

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
                                 {"fixed-ropes", required_argument, nullptr, 'f'},
                                 {"case", required_argument, nullptr, 'c'},
                                 {"scene", required_argument, nullptr, 'o'},
                                 {}};
  Options options;
  for (int key = 0; (key = getopt_long(argc, argv, "", kOptions, nullptr)) != -1;) {
    if (key == 'n') options.count = number_of(optarg);
    if (key == 's') options.seed = number_of(optarg);
    if (key == 'k') options.kinds.emplace_back(optarg);
    if (key == 'p') options.patience = number_of(optarg);
    if (key == 'f') options.fixed_ropes = number_of(optarg);
    if (key == 'c') options.only_case = number_of(optarg);
    if (key == 'o') options.scene = optarg;
    if (key == '?') throw std::runtime_error(usage);
  }
  if (optind < argc || options.count == 0 || options.patience == 0 ||
      (!options.scene.empty() && !options.only_case)) {
    throw std::runtime_error(usage);
  }
  return options;
}

}  // namespace crane_properties
