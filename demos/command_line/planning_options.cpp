#include "command_line/planning_options.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>

#include "files/json_field.hpp"

namespace crane_demos {
namespace {

constexpr uint64_t kLargest = std::numeric_limits<uint64_t>::max();
constexpr uint64_t kMaxThreads = 64;

template <typename Number>
bool parse_whole_text(const std::string &text, Number &number) {
  const char *end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc() && stop == end;
}

}  // namespace

CLI::Validator positive_number() {
  return {[](const std::string &text) -> std::string {
            double number = 0;
            if (parse_whole_text(text, number) && std::isnormal(number) && number > 0) return {};
            return fmt::format("needs a number above 0, such as 2.5, not {}", quote(text));
          },
          ""};
}

CLI::Validator file_name() {
  return {[](const std::string &text) -> std::string {
            return text.empty() ? "needs a file name" : "";
          },
          ""};
}

CLI::Validator whole_number(uint64_t least, uint64_t most) {
  return {[=](std::string &text) -> std::string {
            uint64_t number = 0;
            if (!parse_whole_text(text, number) || number < least || number > most) {
              return fmt::format("needs a whole number from {} to {}, not {}", least, most,
                                 quote(text));
            }
            text = std::to_string(number);
            return {};
          },
          ""};
}

void add_planning_options(CLI::App &command, PlanningOptions &options) {
  const auto add = [&](const char *name, auto &value, const char *help) {
    return command.add_option(name, value, help)->type_name("N")->group("Planning");
  };
  CLI::Option *time = add("--time-ms", options.time_ms, "Hard deadline for the first request")
                          ->check(positive_number());
  CLI::Option *iterations =
      add("--iterations", options.iterations, "Reproducible budget for every request")
          ->transform(whole_number(1, kLargest))
          ->excludes(time);
  command.add_flag("--first", options.first, "Return the first certified plan of every request")
      ->group("Planning")
      ->excludes(time)
      ->excludes(iterations);
  add("--replan-ms", options.replan_ms, "Hard deadline for each later request")
      ->check(positive_number());
  add("--seed", options.seed, "Seed of the random search (default 1)")
      ->transform(whole_number(0, kLargest));
  add("--threads", options.threads, "Threads that grow the tree (default 1)")
      ->transform(whole_number(1, kMaxThreads));
  command
      .add_option_function<std::string>(
          "--method",
          [&options](const std::string &name) {
            options.method = name == "tree" ? CRANE_METHOD_TREE : CRANE_METHOD_REFINED;
          },
          "refined (default), or tree for flat-informed RRT* alone")
      ->transform(CLI::IsMember({"refined", "tree"}, CLI::ignore_case).description(""))
      ->type_name("NAME")
      ->group("Planning");
}

}  // namespace crane_demos
