#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "files/json_document.hpp"

namespace crane_demos {

// A value with its place in a file. Whatever does not fit throws FileError with the file, line,
// key and cause. Keys and keywords match in any letter case: max_speed, MAX_SPEED or maxSpeed.
// The node and the file's name must outlive the field.
class JsonField {
 public:
  using Words = std::vector<std::string_view>;

  JsonField(const JsonNode &node, std::string_view file, std::string path = {})
      : node_(&node), file_(file), path_(std::move(path)) {}

  [[nodiscard]] const std::string &path() const { return path_; }  // such as obstacles[2].size
  [[nodiscard]] int line() const { return node_->line; }

  // `complaint` continues a sentence that begins with the path: "must be positive".
  [[noreturn]] void fail(std::string_view complaint) const;

  // ---- Objects
  void allow_keys(const Words &known) const;
  [[nodiscard]] std::optional<JsonField> find(std::string_view key) const;
  [[nodiscard]] JsonField at(std::string_view key) const;
  [[nodiscard]] double number_or(std::string_view key, double absent) const;
  void read_numbers_if_given(std::string_view key, std::span<double> numbers) const;
  [[nodiscard]] std::string text_or_empty(std::string_view key) const;

  // ---- Lists
  [[nodiscard]] std::vector<JsonField> items(std::size_t limit) const;
  void read_numbers(std::span<double> numbers) const;

  // ---- Single values; numbers and booleans may stand in quotes
  [[nodiscard]] double number() const;  // always finite
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] const std::string &text() const;
  [[nodiscard]] bool is_word(std::string_view word) const;
  [[nodiscard]] std::string_view one_of(const Words &choices) const;

 private:
  void expect(JsonNode::Kind kind, std::string_view wanted) const;
  [[nodiscard]] JsonField member(const JsonNode &child, std::string_view key) const;

  const JsonNode *node_;
  std::string_view file_;
  std::string path_;
};

// Refuses a document whose "format" is not one that this program reads. Absent means 1.
void check_format(const JsonField &document, int newest);

}  // namespace crane_demos
