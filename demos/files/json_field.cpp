#include "files/json_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "files/file_error.hpp"
#include "files/user_text.hpp"

namespace crane_demos {
namespace {

using Kind = JsonNode::Kind;

std::string fold(std::string_view word) {
  std::string folded = lower_case(word);
  std::erase_if(folded,
                [](char letter) { return letter == '_' || letter == '-' || letter == ' '; });
  return folded;
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
    }
  }
  return row.back();
}

// A known word that holds the given one, as max_speed holds speed, is nearer than any other.
std::string_view nearest(std::string_view word, const JsonField::Words &known) {
  const std::string folded = fold(word.substr(0, kMaxQuotedBytes));
  return *std::ranges::min_element(known, {}, [&](std::string_view candidate) {
    const std::string other = fold(candidate);
    return std::pair(other.find(folded) == std::string::npos, edit_distance(folded, other));
  });
}

std::string describe(const JsonNode &node) {
  switch (node.kind) {
    case Kind::kBoolean:
      return node.number == 0 ? "false" : "true";
    case Kind::kNumber:
      return fmt::format("{}", node.number);
    case Kind::kText:
      return quote(node.text);
    case Kind::kList:
      return "a list";
    case Kind::kObject:
      return "an object";
    case Kind::kNull:
      break;
  }
  return "null";
}

}  // namespace

void JsonField::fail(std::string_view complaint) const {
  throw FileError(
      fmt::format("{}:{}: {} {}", file_, line(), path_.empty() ? "the file" : path_, complaint));
}

void JsonField::expect(Kind kind, std::string_view wanted) const {
  if (node_->kind != kind) fail(fmt::format("must be {}, not {}", wanted, describe(*node_)));
}

JsonField JsonField::member(const JsonNode &child, std::string_view key) const {
  return {child, file_, fmt::format("{}{}{}", path_, path_.empty() ? "" : ".", key)};
}

void JsonField::allow_keys(const Words &known) const {
  expect(Kind::kObject, "an object in { }");
  for (const JsonNode &child : node_->children) {
    if (std::ranges::count(known, fold(child.key), fold) > 0) continue;
    JsonField(child, file_, path_)
        .fail(fmt::format("has the unknown key {}; the nearest known one is \"{}\" (all: {})",
                          quote(child.key), nearest(child.key, known), fmt::join(known, ", ")));
  }
}

std::optional<JsonField> JsonField::find(std::string_view key) const {
  expect(Kind::kObject, "an object in { }");
  const std::string wanted = fold(key);
  std::optional<JsonField> found;
  for (const JsonNode &child : node_->children) {
    if (fold(child.key) != wanted) continue;
    if (found) {
      member(child, key).fail(fmt::format("is given twice, first on line {}", found->line()));
    }
    found = member(child, key);
  }
  return found;
}

JsonField JsonField::at(std::string_view key) const {
  std::optional<JsonField> found = find(key);
  if (!found) fail(fmt::format("needs the key \"{}\"", key));
  return *std::move(found);
}

double JsonField::number_or(std::string_view key, double absent) const {
  const std::optional<JsonField> found = find(key);
  return found ? found->number() : absent;
}

void JsonField::read_numbers_if_given(std::string_view key, std::span<double> numbers) const {
  if (const std::optional<JsonField> found = find(key)) found->read_numbers(numbers);
}

std::string JsonField::text_or_empty(std::string_view key) const {
  const std::optional<JsonField> found = find(key);
  return found ? found->text() : std::string();
}

std::vector<JsonField> JsonField::items(std::size_t limit) const {
  expect(Kind::kList, "a list in [ ]");
  if (node_->children.size() > limit) {
    fail(fmt::format("has {} entries, more than the limit of {}", node_->children.size(), limit));
  }
  std::vector<JsonField> fields;
  fields.reserve(node_->children.size());
  for (const JsonNode &child : node_->children) {
    fields.emplace_back(child, file_, fmt::format("{}[{}]", path_, fields.size()));
  }
  return fields;
}

void JsonField::read_numbers(std::span<double> numbers) const {
  expect(Kind::kList, fmt::format("a list of {} numbers", numbers.size()));
  if (const std::size_t count = node_->children.size(); count != numbers.size()) {
    fail(fmt::format("must have {} numbers, not {}{}", numbers.size(), count,
                     count > numbers.size() ? "; decimals take a point, not a comma" : ""));
  }
  std::ranges::transform(items(numbers.size()), numbers.begin(), &JsonField::number);
}

double JsonField::number() const {
  if (node_->kind == Kind::kText) {
    if (const std::optional<double> value = parse_number(node_->text)) return *value;
    expect(Kind::kNumber, "a finite number with a decimal point and no unit");
  }
  expect(Kind::kNumber, "a number");
  return node_->number;
}

bool JsonField::boolean() const {
  if (is_word("true") || is_word("false")) return is_word("true");
  expect(Kind::kBoolean, "true or false");
  return node_->number != 0;
}

const std::string &JsonField::text() const {
  expect(Kind::kText, "a text in quotes");
  return node_->text;
}

bool JsonField::is_word(std::string_view word) const {
  return node_->kind == Kind::kText && fold(node_->text) == fold(word);
}

std::string_view JsonField::one_of(const Words &choices) const {
  for (const std::string_view choice : choices) {
    if (is_word(choice)) return choice;
  }
  fail(fmt::format("must be one of {}, not {}", fmt::join(choices, ", "), describe(*node_)));
}

void check_format(const JsonField &document, int newest) {
  const std::optional<JsonField> format = document.find("format");
  if (!format) return;
  const double number = format->number();
  if (number < 1 || number != std::floor(number)) {
    format->fail(fmt::format("must be a whole number from 1, not {}", number));
  }
  if (number > newest) {
    format->fail(fmt::format("is {}, but this crane-planner reads up to format {}; use a newer one",
                             number, newest));
  }
}

}  // namespace crane_demos
