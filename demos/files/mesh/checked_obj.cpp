#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "files/mesh/checked_mesh.hpp"
#include "files/mesh/mesh_text.hpp"
#include "files/user_text.hpp"

namespace crane_demos {
namespace {

constexpr auto kStatementsWithoutShape = std::to_array<std::string_view>(
    {"vt", "vn", "vp", "g", "o", "s", "mg", "mtllib", "usemtl", "maplib", "usemap", "bevel",
     "c_interp", "d_interp", "lod", "shadow_obj", "trace_obj"});

// The vertex of each word such as 7, -1 or 7/2/5. A negative one counts back from the latest.
void read_corners(const MeshText &text, std::vector<std::size_t> &corners) {
  const auto count = static_cast<int64_t>(text.vertex_count());
  corners.clear();
  for (const std::string_view word : text.arguments()) {
    int64_t index = 0;
    const char *end = word.data() + word.size();
    const char *stop = std::from_chars(word.data(), end, index).ptr;
    if (index < 0) index += count + 1;
    if ((stop != end && *stop != '/') || index < 1 || index > count) {
      text.fail(fmt::format("{} is none of the {} vertices so far, which count from 1", quote(word),
                            count));
    }
    corners.push_back(static_cast<std::size_t>(index));
  }
  if (corners.empty()) text.fail("the statement has no vertices");
}

}  // namespace

CheckedMesh checked_obj(const std::filesystem::path &path) {
  const std::string contents = decode_text(read_file(path, kMaxMeshFileBytes), path);
  MeshText text(contents, path);
  std::vector<std::size_t> corners;
  while (text.next_statement()) {
    const std::string_view keyword = text.keyword();
    if (std::ranges::count(kStatementsWithoutShape, keyword) > 0) continue;
    text.join_continued_lines();
    if (keyword == "v") {
      text.add_vertex();
    } else if (keyword == "f") {
      read_corners(text, corners);
      text.add_face(corners);
    } else if (keyword == "l" || keyword == "p") {
      read_corners(text, corners);
      const std::size_t reach = keyword == "l" && corners.size() > 1 ? 1 : 0;
      for (std::size_t i = reach; i < corners.size(); ++i) {
        text.add_face(std::array{corners[i - reach], corners[i], corners[i]});
      }
    } else {
      text.fail(fmt::format("{} is no statement of an OBJ of polygons; export the model as those",
                            quote(keyword)));
    }
  }
  return std::move(text).finish();
}

}  // namespace crane_demos
