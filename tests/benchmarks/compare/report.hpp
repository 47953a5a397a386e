// Markdown on standard output, and progress on standard error.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace crane_compare {

using Row = std::vector<std::string>;

class Report {
 public:
  // The first row is the header.
  static void table(const std::string &title, const std::string &caption,
                    const std::vector<Row> &rows);
  // A list below a table: what is judged, and its cell from at_most or at_least.
  using Verdicts = std::vector<std::pair<std::string, std::string>>;
  static void targets(const Verdicts &verdicts);
  static void progress(const std::string &what);

  // Each counts a target, and returns a cell such as "at most 3 U: met". Unknown figures are not
  // counted.
  std::string at_most(double measured, double bound, const std::string &unit = {});
  std::string at_least(double measured, double bound, const std::string &unit = {});

  [[nodiscard]] std::string tally() const;

 private:
  std::string judge(double measured, bool met, const std::string &target);

  int targets_ = 0;
  int met_ = 0;
};

// "none" for kNever and a dash for kUnknown.
std::string figure(double value, int decimals, const std::string &unit = {});
std::string milliseconds(double seconds);
std::string mebibytes(double bytes);
std::string out_of(std::size_t count, std::size_t total);

inline double percent_over(double value, double reference) { return 100 * (value / reference - 1); }

}  // namespace crane_compare
