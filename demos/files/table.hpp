#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace crane_demos {

// Named columns of numbers, all of one length.
class Table {
 public:
  explicit Table(std::vector<std::string> names);

  // One value for each name, in order.
  void add_row(const std::vector<double> &values);
  // One value for each row.
  void add_column(std::string name, std::vector<double> values);
  [[nodiscard]] const std::vector<double> &column(std::string_view name) const;

  // A header, then each number in the fewest digits that read back to the same bits.
  [[nodiscard]] std::string to_csv() const;

 private:
  std::vector<std::string> names_;
  std::vector<std::vector<double>> columns_;
};

}  // namespace crane_demos
