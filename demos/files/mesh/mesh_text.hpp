#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "files/mesh/checked_mesh.hpp"

namespace crane_demos {

// Reads a mesh in text line by line, and makes of it an OBJ with nothing but vertices and faces.
class MeshText {
 public:
  // The text must outlive this.
  MeshText(std::string_view text, std::string name) : rest_(text), name_(std::move(name)) {}

  // Goes to the next line with words outside a comment; false at the end.
  bool next_statement();
  // Takes in the following lines, for as long as a backslash ends the statement.
  void join_continued_lines();
  [[nodiscard]] const std::string &keyword() const { return keyword_; }  // in lower case
  [[nodiscard]] std::span<const std::string_view> arguments() const {
    return std::span(words_).subspan(1);
  }
  [[noreturn]] void fail(std::string_view cause) const;

  // From the first three arguments.
  void add_vertex();
  [[nodiscard]] std::size_t vertex_count() const { return vertices_; }
  // Three or more vertices, counted from 1.
  void add_face(std::span<const std::size_t> corners);
  [[nodiscard]] CheckedMesh finish() &&;

 private:
  void add_words_of_line();

  std::string_view rest_;
  std::string name_;
  std::size_t line_ = 0;
  std::vector<std::string_view> words_;
  std::string keyword_;
  std::string obj_;
  std::size_t vertices_ = 0;
  std::size_t triangles_ = 0;
};

}  // namespace crane_demos
