#include "files/mesh/mesh_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

#include "crane_planner.h"
#include "files/file_error.hpp"
#include "files/user_text.hpp"

namespace crane_demos {

void MeshText::add_words_of_line() {
  constexpr std::size_t kMaxWords = 1'000'000;
  const auto is_blank = [](char letter) { return letter == ' ' || letter == '\t'; };
  const std::string_view line = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
  ++line_;
  for (auto at = line.begin();;) {  // NOLINT(readability-qualified-auto): not always a pointer
    at = std::find_if_not(at, line.end(), is_blank);
    if (at == line.end() || *at == '#') return;
    if (words_.size() == kMaxWords) fail(fmt::format("more than the limit of {} words", kMaxWords));
    at = words_.emplace_back(at, std::find_if(at, line.end(), is_blank)).end();
  }
}

bool MeshText::next_statement() {
  words_.clear();
  while (words_.empty() && !rest_.empty()) add_words_of_line();
  if (words_.empty()) return false;
  keyword_ = lower_case(words_[0]);
  return true;
}

void MeshText::join_continued_lines() {
  while (words_.size() > 1 && words_.back().ends_with('\\')) {
    words_.back().remove_suffix(1);
    if (words_.back().empty()) words_.pop_back();
    add_words_of_line();
  }
}

void MeshText::fail(std::string_view cause) const {
  throw FileError(fmt::format("{}:{}: {}", name_, std::max<std::size_t>(line_, 1), cause));
}

void MeshText::add_vertex() {
  if (arguments().size() < 3) fail("a vertex needs three numbers");
  if (++vertices_ > CRANE_MAX_MESH_VERTICES) {
    fail(fmt::format("more than the limit of {} vertices", int{CRANE_MAX_MESH_VERTICES}));
  }
  obj_ += 'v';
  for (const std::string_view word : arguments().first(3)) {
    const std::optional<double> number = parse_number(word);
    if (!number || std::abs(*number) > std::numeric_limits<float>::max()) {
      fail(fmt::format("{} must be a finite number with a decimal point", quote(word)));
    }
    fmt::format_to(std::back_inserter(obj_), " {}", static_cast<float>(*number));
  }
  obj_ += '\n';
}

void MeshText::add_face(std::span<const std::size_t> corners) {
  if (corners.size() < 3) fail("a face needs three corners or more");
  triangles_ += corners.size() - 2;
  if (triangles_ > CRANE_MAX_TRIANGLES) {
    fail(fmt::format("more than the limit of {} triangles", int{CRANE_MAX_TRIANGLES}));
  }
  obj_ += 'f';
  for (const std::size_t corner : corners) (obj_ += ' ') += fmt::format_int(corner).c_str();
  obj_ += '\n';
}

CheckedMesh MeshText::finish() && {
  if (triangles_ == 0) fail("the file ends without any face");
  return {std::move(obj_), "obj"};
}

}  // namespace crane_demos
