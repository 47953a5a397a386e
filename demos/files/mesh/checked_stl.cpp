#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "crane_planner.h"
#include "files/file_error.hpp"
#include "files/mesh/checked_mesh.hpp"
#include "files/mesh/mesh_text.hpp"
#include "files/user_text.hpp"

namespace crane_demos {
namespace {

constexpr std::size_t kCountOffset = 80;
constexpr std::size_t kHeaderBytes = 84;
constexpr std::size_t kTriangleBytes = 50;

struct Statement {
  std::string_view keyword;
  std::size_t most_arguments;  // more would be further statements on the same line
};
constexpr std::array<Statement, 7> kStatements{{{"solid", SIZE_MAX},
                                                {"facet", 4},
                                                {"outer", 1},
                                                {"vertex", 3},
                                                {"endloop", 0},
                                                {"endfacet", 0},
                                                {"endsolid", SIZE_MAX}}};

CheckedMesh checked_text(std::string_view contents, const std::string &name) {
  MeshText text(contents, name);
  std::vector<std::size_t> corners;
  while (text.next_statement()) {
    const std::string_view keyword = text.keyword();
    const auto *statement = std::ranges::find(kStatements, keyword, &Statement::keyword);
    if (statement == kStatements.end()) text.fail(quote(keyword) + " is no statement of STL");
    if (text.arguments().size() > statement->most_arguments) {
      text.fail(quote(keyword) + " is followed by too many words");
    }
    if (keyword == "vertex") {
      text.add_vertex();
      corners.push_back(text.vertex_count());
    } else if (keyword == "endloop") {
      text.add_face(corners);
      corners.clear();
    } else if (!corners.empty()) {
      text.fail("endloop is missing");
    }
  }
  if (text.keyword() != "endsolid") text.fail("the file ends before endsolid; it is cut off");
  return std::move(text).finish();
}

// Binary files may begin with "solid" too. Zero bytes give them away, unless the text is wide.
bool is_text(std::string_view bytes) {
  const std::string_view head = bytes.substr(0, kHeaderBytes + kTriangleBytes);
  return head.find('\0') == std::string_view::npos || head.starts_with("\xFF\xFE") ||
         head.starts_with("\xFE\xFF");
}

}  // namespace

CheckedMesh checked_stl(const std::filesystem::path &path) {
  const std::string name = path.string();
  std::string bytes = read_file(name, kMaxMeshFileBytes);
  const std::size_t count = word_at(bytes, kCountOffset);
  const std::size_t held = (std::max(bytes.size(), kHeaderBytes) - kHeaderBytes) / kTriangleBytes;
  if (count != held || count == 0) {
    if (is_text(bytes)) return checked_text(decode_text(std::move(bytes), name), name);
    throw FileError(fmt::format("{}: the file declares {} triangles and holds {}; export it again",
                                name, count, held));
  }
  if (count > CRANE_MAX_TRIANGLES) {
    throw FileError(
        fmt::format("{}: more than the limit of {} triangles", name, int{CRANE_MAX_TRIANGLES}));
  }
  bytes.resize(kHeaderBytes + count * kTriangleBytes);
  return {std::move(bytes), "stl"};
}

}  // namespace crane_demos
