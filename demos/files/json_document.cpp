#include "files/json_document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string_view>
#include <utility>

#include "files/file_error.hpp"

namespace crane_demos {
namespace {

using Json = nlohmann::json;
using Kind = JsonNode::Kind;

// The index of the last character of the string or comment that opens at `at`.
std::size_t end_of_span(std::string_view text, std::size_t at) {
  if (text[at] == '"') {
    for (++at; at < text.size() && text[at] != '"'; ++at) {
      if (text[at] == '\\') ++at;
    }
    return at;
  }
  if (text.substr(at, 2) == "/*") return std::min(text.find("*/", at + 2), text.size()) + 1;
  return std::min(text.find('\n', at), text.size());
}

// The parser skips comments, but has no switch for trailing commas.
void blank_trailing_commas(std::string &text) {
  char *comma = nullptr;
  char previous = '[';
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"' || letter == '/') at = end_of_span(text, at);
    if (letter == '/' || letter == ' ' || letter == '\t' || letter == '\n') continue;
    if (comma != nullptr && (letter == ']' || letter == '}')) *comma = ' ';
    comma = letter == ',' && previous != '[' && previous != '{' ? &text[at] : nullptr;
    previous = letter;
  }
}

// The parser's message without its prefix, and without its echo of the input, which has no bound.
std::string cause_of(const Json::exception &error) {
  constexpr int kNumberOverflow = 406;
  if (error.id == kNumberOverflow) return "a number is too large";
  std::string cause = error.what();
  if (const auto dash = cause.find(" - "); dash != std::string::npos) cause.erase(0, dash + 3);
  cause = cause.substr(0, cause.find("; last read"));
  if (cause.find("UTF-8") != std::string::npos)
    return "a text is not UTF-8; save the file as UTF-8";
  if (cause == "invalid literal") {
    return "unexpected character; keys and texts need straight double quotes, numbers a decimal "
           "point and no unit, and comments begin with //";
  }
  if (cause.starts_with("unexpected end of input")) {
    return "the file ends too soon; it is cut off, or a bracket is not closed";
  }
  if (cause.starts_with("unexpected number literal; expected string")) {
    return "a number stands where a key should; decimals take a point, not a comma";
  }
  if (cause.ends_with("expected '}'") || cause.ends_with("expected ']'")) {
    return cause + " or a comma before it";
  }
  return cause;
}

class DocumentBuilder : public Json::json_sax_t {
 public:
  DocumentBuilder(const std::string &text, std::string name)
      : text_(text), stream_(text), name_(std::move(name)) {}

  JsonNode build() {
    Json::sax_parse(stream_, this, Json::input_format_t::json, /*strict=*/true,
                    /*ignore_comments=*/true);
    return std::move(root_);
  }

  bool null() override { return add(Kind::kNull); }
  bool boolean(bool value) override { return add(Kind::kBoolean, value ? 1 : 0); }
  bool number_integer(number_integer_t value) override {
    return add(Kind::kNumber, static_cast<double>(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return add(Kind::kNumber, static_cast<double>(value));
  }
  bool number_float(number_float_t value, const string_t & /*digits*/) override {
    return add(Kind::kNumber, value);
  }
  bool string(string_t &value) override { return add(Kind::kText, 0, value); }
  bool binary(binary_t & /*value*/) override { fail("binary data is not JSON"); }
  bool key(string_t &value) override {
    key_ = value;
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return add(Kind::kObject); }
  bool start_array(std::size_t /*size*/) override { return add(Kind::kList); }
  bool end_object() override { return end_array(); }
  bool end_array() override {
    open_.pop_back();
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string & /*token*/,
                   const Json::exception &error) override {
    fail(cause_of(error));
  }

 private:
  // The last character read is left out: after a number, it may be the line's end.
  int current_line() {
    const std::streamoff read = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    for (; counted_ + 1 < static_cast<std::size_t>(read); ++counted_) {
      if (text_[counted_] == '\n') ++line_;
    }
    return line_;
  }

  [[noreturn]] void fail(const std::string &cause) {
    throw FileError(fmt::format("{}:{}: {}", name_, current_line(), cause));
  }

  bool add(Kind kind, double number = 0, std::string text = {}) {
    if (++values_ > kMaxJsonValues) {
      fail(fmt::format("more than the limit of {} values", kMaxJsonValues));
    }
    JsonNode &node = open_.empty() ? root_ : open_.back()->children.emplace_back();
    node = {kind, current_line(), number, std::move(text), std::exchange(key_, {}), {}};
    if (kind == Kind::kList || kind == Kind::kObject) open_.push_back(&node);
    if (open_.size() > kMaxJsonDepth) {
      fail(fmt::format("nested deeper than the limit of {} levels", kMaxJsonDepth));
    }
    return true;
  }

  std::string_view text_;
  std::istringstream stream_;
  std::string name_;
  JsonNode root_;
  std::vector<JsonNode *> open_;
  std::string key_;
  std::size_t values_ = 0;
  std::size_t counted_ = 0;
  int line_ = 1;
};

}  // namespace

JsonNode parse_json(std::string bytes, const std::string &name) {
  std::string text = decode_text(std::move(bytes), name);
  if (text.find_first_not_of(" \t\n") == std::string::npos) {
    throw FileError(fmt::format("{}:1: the file is empty", name));
  }
  blank_trailing_commas(text);
  return DocumentBuilder(text, name).build();
}

}  // namespace crane_demos
