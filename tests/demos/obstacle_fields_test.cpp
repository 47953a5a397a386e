// The obstacles that take arrays, from a scene file to its figure.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "crane_planner.hpp"
#include "plots/relief.hpp"
#include "small_scene.hpp"

namespace crane_demos {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

constexpr const char *kTextStl =
    "solid one\r\nfacet normal 0 0 1\r\nouter loop\r\nvertex 1 2 3\r\nvertex 4 5 6\r\n"
    "vertex 7 8 0\r\nendloop\r\nendfacet\r\nendsolid one\r\n";

std::string triangle_bytes() {
  const std::array<float, 9> corners{1, 2, 3, 4, 5, 6, 7, 8, 0};
  std::string bytes(sizeof corners, '\0');
  std::memcpy(bytes.data(), corners.data(), sizeof corners);
  return bytes;
}

std::string word(uint32_t value) { return {reinterpret_cast<const char *>(&value), sizeof value}; }

// One triangle under a node that lifts it by 10 along y.
std::string gltf_with(const std::string &buffer) {
  return R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
    "nodes": [{"mesh": 0, "translation": [0, 10, 0]}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
    "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"byteLength": 36)" +
         buffer + "}]}";
}

class SceneObstacles : public testing::Test {
 protected:
  // They come before the small scene's own. The scene lasts until the next call.
  const crane_obstacle &read(const std::string &obstacles) {
    const std::string text = replaced(kSmallScene, R"({"type")", obstacles + R"(, {"type")");
    scene = read_scene(folder.write("s.json", text));
    return scene.obstacles.at(0);
  }

  std::vector<double> vertices_in(const std::string &name, const std::string &bytes,
                                  const std::string &keys = "") {
    folder.write(name, bytes);
    const crane_obstacle &mesh = read(R"({"type": "mesh", "file": ")" + name + "\"" + keys + "}");
    std::vector<double> corners;
    for (const uint32_t index : std::span(mesh.triangles, 3 * mesh.triangle_count)) {
      corners.insert(corners.end(), mesh.vertices + 3 * index, mesh.vertices + 3 * index + 3);
    }
    return corners;
  }

  ScratchFolder folder;
  Scene scene;
};

TEST_F(SceneObstacles, ComeFromEveryMeshFormat) {
  const auto as_given = ElementsAre(1, 2, 3, 4, 5, 6, 7, 8, 0);
  const std::string obj =
      "# Latin-1: \xE4\nmtllib lost.mtl\nv 1 2 3\nv 4 5 6\nv 7 8 0\nusemtl steel\nf -3 -2 -1\n";
  EXPECT_THAT(vertices_in("Säule 1.OBJ", obj), as_given);
  EXPECT_THAT(vertices_in("marked.obj", "\xEF\xBB\xBFv 1 2 3\nv 4 5 6\nv 7 8 0\nf 1 2 3"),
              as_given);
  EXPECT_THAT(vertices_in("text.stl", kTextStl), as_given);
  const std::string binary = "solid" + std::string(75, ' ') + word(1) + std::string(12, '\0') +
                             triangle_bytes() + std::string(2, '\0');
  EXPECT_THAT(vertices_in("binary.stl", binary), as_given);
  EXPECT_THAT(vertices_in("a.obj", obj, R"(, "scale": 2, "up": "y")"),
              ElementsAre(2, -6, 4, 8, -12, 10, 14, 0, 16));

  const auto stood_up = ElementsAre(1, -3, 12, 4, -6, 15, 7, 0, 18);
  folder.write("points.bin", triangle_bytes());
  EXPECT_THAT(vertices_in("a.gltf", gltf_with(R"(, "uri": "points.bin")")), stood_up);
  std::string json = gltf_with("");
  json.resize((json.size() + 3) / 4 * 4, ' ');
  const std::string chunks =
      word(json.size()) + "JSON" + json + word(36) + std::string("BIN\0", 4) + triangle_bytes();
  EXPECT_THAT(vertices_in("a.glb", "glTF" + word(2) + word(12 + chunks.size()) + chunks), stood_up);
}

TEST_F(SceneObstacles, KeepQuadsAndCablesAndShareAFile) {
  folder.write("a.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 0 5\nf 1 2 3 4\nl 1 5\n");
  read(
      R"({"type": "mesh", "file": ".\\a.obj"}, {"type": "hull", "file": "./a.obj", "center": [9, 0, 0]})");
  EXPECT_EQ(scene.obstacles[0].triangle_count, 3U);
  EXPECT_EQ(scene.obstacles[0].vertices, scene.obstacles[1].vertices);
  EXPECT_EQ(nearness(scene.obstacles[1], View::kTop), 5);
}

TEST_F(SceneObstacles, AreRefusedWithTheirCause) {
  folder.write("cut.stl", replaced(kTextStl, "endsolid one\r\n", ""));
  folder.write("index.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nf 1 2 9\n");
  folder.write("empty.glb", "");
  std::filesystem::create_directory(folder / "folder.obj");
  const std::vector<std::array<std::string, 2>> cases{
      {R"("mesh", "file": "lost.obj")",
       R"(13: obstacles[0].file "lost.obj" cannot be read: No such)"},
      {R"("mesh", "file": "a.blend")", "must end in .obj"},
      {R"("mesh", "file": "cut.stl")", "ends before endsolid"},
      {R"("mesh", "file": "index.obj")", "index out of range"},
      {R"("mesh", "file": "empty.glb")", "cannot be read"},
      {R"("mesh", "file": "folder.obj")", "directory"},
      {R"("mesh", "file": "a.obj", "scale": 0)", "scale must be above 0"},
      {R"("mesh")", R"(needs a "file" or "vertices")"},
      {R"("hull", "file": "a.obj", "vertices": [])", "together with file"},
      {R"("hull", "vertices": [[0, 0, 0]], "scale": 2)", "only to a file"},
      {R"("mesh", "vertices": [[0, 0, 0]], "triangles": [[0, 0, 1]])",
       "triangles[0] has the index 1"},
      {R"("plane", "normal": [0, 0, 0])", "normal must not be zero"},
      {R"("height_field", "spacing": [1, 1], "heights": [[0, 0], [0]])", "heights[1]"},
      {R"("height_field", "spacing": [1, 0], "heights": [])", "spacing must be above 0"},
      {R"("voxels", "spacing": [1, 1, 1], "layers": [["#.", "#"]])", "layers[0][1] has 1 voxels"},
      {R"("voxels", "spacing": [1, 1, 1], "layers": [["#"], ["#", "#"]])", "has 2 rows"},
      {R"("voxels", "spacing": [1, 1, 1], "layers": [["#x"]])", "must consist of"}};
  for (const auto &entry : cases) {
    EXPECT_THAT(refusal_of([&] { read(R"({"type": )" + entry[0] + "}"); }), HasSubstr(entry[1]));
  }
}

constexpr Window kWindow{{-3, -3, -3}, {3, 3, 3}};

TEST_F(SceneObstacles, PlanesAreSolidBehindTheirNormal) {
  for (const std::array<double, 3> normal : {std::array{0.6, 0.0, -0.8}, {0, 0, -1}, {0, -1, 0}}) {
    const crane_obstacle &plane =
        read(fmt::format(R"({{"type": "plane", "normal": [{}]}})", fmt::join(normal, ",")));
    EXPECT_THAT(placed(plane, {0, 0, 1}), Pointwise(DoubleNear(1e-12), normal));
  }
  const crane_obstacle &floor = read(R"({"type": "plane", "center": [0, 0, -1]})");
  EXPECT_THAT(section(floor, View::kTop, kWindow), testing::IsEmpty());
  EXPECT_NEAR(std::ranges::max(section(floor, View::kSide, kWindow), {}, &chart::Point::y).y, -1,
              1e-12);
}

// The top of the patch at a point, or -9 where there is none.
double top_at(const std::vector<Patch> &patches, double x, double y) {
  for (const auto &[corners, top] : patches) {
    if (x >= corners[0].x && x < corners[2].x && y >= corners[0].y && y < corners[2].y) return top;
  }
  return -9;
}

TEST_F(SceneObstacles, GridsRunAlongXThenYThenZ) {
  read(R"({"type": "voxels", "spacing": [1, 0.5, 2], "layers": [["##.", "..."], ["#..", "..#"]]})");
  const std::vector<Patch> voxels = relief(scene.obstacles, View::kTop, kWindow);
  EXPECT_EQ(top_at(voxels, -1, -0.25), 2);
  EXPECT_EQ(top_at(voxels, 0, -0.25), 0);
  EXPECT_EQ(top_at(voxels, 1, -0.25), -9);
  EXPECT_EQ(top_at(voxels, 1, 0.25), 2);
  EXPECT_EQ(top_at(relief(scene.obstacles, View::kSide, kWindow), 1, -1), -9);

  read(R"({"type": "height_field", "spacing": [2, 1], "heights": [[0, 0, 0], [0, 2, 2]]})");
  const std::vector<Patch> ground = relief(scene.obstacles, View::kTop, kWindow);
  EXPECT_EQ(top_at(ground, 1, 0), 1);
  EXPECT_EQ(top_at(ground, -1.9, 0.4), 0);
  EXPECT_EQ(top_at(ground, 0, 1), -9);
}

TEST_F(SceneObstacles, AMapShowsWallsThatHaveNoThicknessButNoRoof) {
  read(
      R"({"type": "mesh", "triangles": [[0, 1, 2], [3, 4, 5]], "vertices": [[-1e9, 1.005, 2], [1e9, 1.005, 2], [0, 1.005, 0], [-9, -9, 4], [9, -9, 4], [0, 9, 4]]})");
  const std::vector<Patch> patches = relief(scene.obstacles, View::kTop, kWindow);
  EXPECT_EQ(top_at(patches, 2, 1.005), 2);
  EXPECT_EQ(top_at(patches, 0, 0), -9);
}

}  // namespace
}  // namespace crane_demos
