#include "report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "measuring.hpp"

namespace crane_compare {
namespace {

std::string spaced(const std::string &unit) { return unit.empty() ? "" : " " + unit; }

void print_row(const Row &row, const std::vector<std::size_t> &widths) {
  for (std::size_t i = 0; i < widths.size(); ++i) {
    fmt::print("| {:<{}} ", i < row.size() ? row[i] : "", widths[i]);
  }
  fmt::print("|\n");
}

}  // namespace

void Report::table(const std::string &title, const std::string &caption,
                   const std::vector<Row> &rows) {
  std::vector<std::size_t> widths(rows.front().size(), 3);
  for (const Row &row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths.at(i) = std::max(widths[i], row[i].size());
  }
  Row rule;
  for (const std::size_t width : widths) rule.emplace_back(width, '-');

  fmt::print("## {}\n\n{}\n\n", title, caption);
  print_row(rows.front(), widths);
  print_row(rule, widths);
  for (std::size_t i = 1; i < rows.size(); ++i) print_row(rows[i], widths);
  fmt::print("\n");
  std::fflush(stdout);
}

void Report::targets(const Verdicts &verdicts) {
  for (const auto &[subject, verdict] : verdicts) fmt::print("- {}, {}\n", subject, verdict);
  fmt::print("\n");
  std::fflush(stdout);
}

void Report::progress(const std::string &what) {
  static const Stopwatch kSinceStart;
  fmt::print(stderr, "[{:4.0f} s] {}\n", kSinceStart.seconds(), what);
}

std::string Report::at_most(double measured, double bound, const std::string &unit) {
  return judge(measured, measured <= bound, fmt::format("at most {:g}{}", bound, spaced(unit)));
}

std::string Report::at_least(double measured, double bound, const std::string &unit) {
  return judge(measured, measured >= bound, fmt::format("at least {:g}{}", bound, spaced(unit)));
}

std::string Report::judge(double measured, bool met, const std::string &target) {
  if (std::isnan(measured)) return target + ": not measured";
  ++targets_;
  met_ += met ? 1 : 0;
  return target + (met ? ": met" : ": **missed**");
}

std::string Report::tally() const { return fmt::format("{} of {} targets met.", met_, targets_); }

std::string figure(double value, int decimals, const std::string &unit) {
  if (std::isnan(value)) return "-";
  if (std::isinf(value)) return "none";
  return fmt::format("{:.{}f}{}", value, decimals, spaced(unit));
}

std::string milliseconds(double seconds) {
  return figure(seconds * 1e3, seconds < 1e-3 ? 3 : 2, "ms");
}

std::string mebibytes(double bytes) { return figure(bytes / kMebibyte, 1, "MiB"); }

std::string out_of(std::size_t count, std::size_t total) {
  return fmt::format("{}/{}", count, total);
}

}  // namespace crane_compare
