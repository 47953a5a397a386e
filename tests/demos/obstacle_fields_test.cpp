// The obstacles that take arrays, from a scene file to its figure.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>

#include "crane_planner.hpp"
#include "plots/relief.hpp"
#include "small_scene.hpp"

namespace crane_demos {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

class SceneObstacles : public testing::Test {
 protected:
  // They come before the small scene's own. The scene lasts until the next call.
  const crane_obstacle &read(const std::string &obstacles) {
    const std::string text = replaced(kSmallScene, R"({"type")", obstacles + R"(, {"type")");
    scene = read_scene(folder.write("s.json", text));
    return scene.obstacles.at(0);
  }

  ScratchFolder folder;
  Scene scene;
};

TEST_F(SceneObstacles, ScaleAndStandUpAFileAndShareIt) {
  folder.write("Säule 1.OBJ", "v 1 2 3\nv 4 5 6\nv 7 8 0\nf 1 2 3\nf 3 2 1\n");
  const crane_obstacle &mesh =
      read(R"({"type": "mesh", "file": "Säule 1.OBJ", "scale": 2, "up": "y"},
      {"type": "mesh", "file": ".\\Säule 1.OBJ"}, {"type": "mesh", "file": "./Säule 1.OBJ"},
      {"type": "hull", "file": "./Säule 1.OBJ"})");
  EXPECT_THAT(std::vector(mesh.vertices, mesh.vertices + 9),
              ElementsAre(2, -6, 4, 8, -12, 10, 14, 0, 16));
  EXPECT_EQ(scene.obstacles[1].vertices, scene.obstacles[2].vertices);
  EXPECT_EQ(scene.obstacles[3].vertex_count, 3U);
  EXPECT_EQ(nearness(scene.obstacles[3], View::kTop), 6);
}

TEST_F(SceneObstacles, AreRefusedWithTheirCause) {
  std::filesystem::create_directory(folder / "folder.obj");
  const std::vector<std::array<std::string, 2>> cases{
      {R"("mesh", "file": "lost.obj")", "13: obstacles[0].file is refused: cannot read "},
      {R"("mesh", "file": "a.blend")", "must end in .obj"},
      {R"("mesh", "file": "models\tank.obj")", "write / between folders"},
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
