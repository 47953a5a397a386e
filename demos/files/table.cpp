#include "files/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

namespace crane_demos {

Table::Table(std::vector<std::string> names) : names_(std::move(names)), columns_(names_.size()) {
  const auto needs_quotes = [](const std::string &name) {
    return name.find_first_of(",\"\r\n") != std::string::npos;
  };
  if (names_.empty() || std::ranges::any_of(names_, needs_quotes)) {
    throw std::invalid_argument("a table needs columns with plain names");
  }
}

void Table::add_row(const std::vector<double> &values) {
  if (values.size() != columns_.size()) {
    throw std::invalid_argument(
        fmt::format("a row has {} values for {} columns", values.size(), columns_.size()));
  }
  for (std::size_t i = 0; i < values.size(); ++i) columns_[i].push_back(values[i]);
}

void Table::add_column(std::string name, std::vector<double> values) {
  names_.push_back(std::move(name));
  columns_.push_back(std::move(values));
}

const std::vector<double> &Table::column(std::string_view name) const {
  const auto found = std::ranges::find(names_, name);
  if (found == names_.end()) throw std::invalid_argument(fmt::format("no column {}", name));
  return columns_[static_cast<std::size_t>(found - names_.begin())];
}

std::string Table::to_csv() const {
  std::string text = fmt::format("{}\n", fmt::join(names_, ","));
  for (std::size_t row = 0; row < columns_.front().size(); ++row) {
    for (const std::vector<double> &values : columns_) {
      fmt::format_to(std::back_inserter(text), "{},", values[row] + 0.0);  // Turns -0 into 0.
    }
    text.back() = '\n';
  }
  return text;
}

}  // namespace crane_demos
