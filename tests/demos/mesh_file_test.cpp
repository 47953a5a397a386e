#include "files/mesh/mesh_file.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>
#include <random>

#include "test_files.hpp"

namespace crane_demos {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Edits = std::vector<std::array<std::string, 3>>;  // from, to, and the message expected

// Each of these files holds the same triangle.
constexpr const char *kObj = "v 1 2 3\nv 4 5 6\nv 7 8 0\nf 1 2 3\n";
constexpr const char *kTextStl =
    "solid one\nfacet normal 0 0 1\nouter loop\nvertex 1 2 3\nvertex 4 5 6\nvertex 7 8 0\n"
    "endloop\nendfacet\nendsolid one\n";
constexpr const char *kGltf = R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
    "nodes": [{"mesh": 0}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
      {"bufferView": 0, "byteOffset": 36, "componentType": 5125, "count": 3, "type": "SCALAR"}],
    "bufferViews": [{"buffer": 0, "byteLength": 60}],
    "buffers": [{"byteLength": 60, "uri": "the%20data.bin"}]})";

template <typename Value>
std::string bytes_of(const Value &value) {
  return {reinterpret_cast<const char *>(&value), sizeof value};
}
std::string word(std::size_t value) { return bytes_of(static_cast<uint32_t>(value)); }

std::string corner_bytes(float first = 1) {
  return bytes_of(std::array<float, 9>{first, 2, 3, 4, 5, 6, 7, 8, 0});
}

// The second triangle, which the glTF file leaves out, has a bad index.
std::string buffer_bytes() {
  return corner_bytes() + bytes_of(std::array<uint32_t, 6>{0, 1, 2, 0, 1, 9});
}

std::string binary_stl(std::size_t declared, float first = 1) {
  return "solid" + std::string(75, ' ') + word(declared) + std::string(12, '\0') +
         corner_bytes(first) + std::string(2, '\0');
}

std::string glb() {
  std::string json = replaced(kGltf, R"(, "uri": "the%20data.bin")", "");
  json.resize((json.size() + 3) / 4 * 4, ' ');
  const std::string chunks =
      word(json.size()) + "JSON" + json + word(60) + std::string("BIN\0", 4) + buffer_bytes();
  return "glTF" + word(2) + word(12 + chunks.size()) + chunks;
}

class MeshFile : public testing::Test {
 protected:
  MeshFile() { folder.write("the data.bin", buffer_bytes()); }

  // x, y and z of each corner of each triangle.
  [[nodiscard]] std::vector<double> corners_in(const std::string &name,
                                               const std::string &bytes) const {
    const crane::ObstacleArrays mesh = read_mesh(folder.write(name, bytes));
    std::vector<double> corners;
    for (const std::size_t index : mesh.triangles) {
      for (const std::size_t axis : {0, 1, 2})
        corners.push_back(mesh.vertices.at(3 * index + axis));
    }
    return corners;
  }

  [[nodiscard]] std::string refusal(const std::string &name, const std::string &bytes) const {
    return refusal_of([&] { return corners_in(name, bytes); });
  }

  void expect_refusals(const std::string &name, const std::string &text, const Edits &edits) const {
    for (const auto &[from, to, message] : edits) {
      EXPECT_THAT(refusal(name, replaced(text, from, to)), HasSubstr(name + message));
    }
  }

  ScratchFolder folder;
};

TEST_F(MeshFile, IsReadAsPeopleAndProgramsWriteIt) {
  const std::vector<std::array<std::string, 2>> files{
      {"a.obj", kObj},
      {"a.obj", "\xEF\xBB\xBF" + replaced(kObj, "\n", "\r\n")},
      {"a.obj", "# Latin-1: \xE4, in C:\\models\\\nmtllib lost.mtl\n" + std::string(kObj)},
      {"a.obj", replaced(kObj, "\n", " # a note\n\n  \t")},
      {"a.obj", replaced(kObj, "v 1 2 3", "V 1. +2 .3e1 0.5 0.5 0.5 1")},
      {"a.obj", replaced(kObj, "f 1 2 3\n", "vn 0 0 1\nf -3//1 \\\n2//1\\\n3//1")},
      {"a.stl", kTextStl},
      {"a.stl", replaced(replaced(kTextStl, "vertex", "\tVERTEX"), "\n", "\r")},
      {"a.stl", "solid none\nendsolid\n\n" + replaced(kTextStl, "0 0 1", "-1.#IND 0 0")},
      {"a.stl", binary_stl(1)},
      {"a.stl", binary_stl(1) + "\r\n"},
      {"a.gltf", kGltf},
      {"a.gltf", "\xEF\xBB\xBF" + std::string(kGltf)},
      {"a.glb", glb()}};
  for (const auto &[name, bytes] : files) {
    EXPECT_THAT(corners_in(name, bytes), ElementsAre(1, 2, 3, 4, 5, 6, 7, 8, 0)) << bytes;
  }
}

TEST_F(MeshFile, IsPlacedByEachOfItsNodes) {
  const std::string nodes = R"({"mesh": 0, "translation": [0.001953125, 0, 0], "children": [1]},
      {"mesh": 0, "scale": [1, -2, 1]})";
  const double shift = 0.001953125;
  EXPECT_THAT(corners_in("a.gltf", replaced(kGltf, R"({"mesh": 0})", nodes)),
              ElementsAre(1 + shift, 2, 3, 4 + shift, 5, 6, 7 + shift, 8, 0,  //
                          1 + shift, -4, 3, 4 + shift, -10, 6, 7 + shift, -16, 0));
  EXPECT_TRUE(has_y_up("a.GLB"));
}

TEST_F(MeshFile, KeepsCablesAndPoints) {
  EXPECT_THAT(corners_in("a.obj", replaced(kObj, "f 1 2 3", "l 1 2\np 3")),
              ElementsAre(1, 2, 3, 4, 5, 6, 4, 5, 6, 7, 8, 0, 7, 8, 0, 7, 8, 0));
}

TEST_F(MeshFile, KeepsTheAreaOfAStarAtAnySize) {
  constexpr int kCorners = 14;
  constexpr double kAngle = 2 * std::numbers::pi / kCorners;
  for (const double size : {1e-3, 1.0, 1e4}) {
    std::string vertices;
    std::string face = "f";
    for (int i = 0; i < kCorners; ++i) {
      const double radius = i % 2 == 0 ? size : size / 2;
      vertices +=
          fmt::format("v {} {} 0\n", radius * std::cos(i * kAngle), radius * std::sin(i * kAngle));
      face += fmt::format(" {}", i + 1);
    }
    const std::vector<double> c = corners_in("a.obj", vertices + face);
    double area = 0;
    for (std::size_t i = 0; i < c.size(); i += 9) {
      area += std::abs((c[i + 3] - c[i]) * (c[i + 7] - c[i + 1]) -
                       (c[i + 6] - c[i]) * (c[i + 4] - c[i + 1])) /
              2;
    }
    EXPECT_NEAR(area / (size * size), kCorners * std::sin(kAngle) / 4, 1e-5) << size;
  }
}

TEST_F(MeshFile, IsRefusedWithTheLineOfAFaultInText) {
  expect_refusals("a.obj", kObj,
                  {{"4 5 6", "4 5", ":2: a vertex needs three numbers"},
                   {"5", "nan", R"(:2: "nan" must be a finite number)"},
                   {"5", "1e99", R"(:2: "1e99" must be a finite number)"},
                   {"5", "5,5", R"(:2: "5,5" must be a finite number with a decimal point)"},
                   {"f 1 2 3\n", "f 1 2", ":4: a face needs three corners"},
                   {"f 1", "f 0", R"(:4: "0" is none of the 3 vertices)"},
                   {"f 1", "f 4294967297", R"(:4: "4294967297" is none of the 3 vertices)"},
                   {"f 1", "surf 1", R"(:4: "surf" is no statement)"},
                   {"f 1 2 3\n", "", ":3: the file ends without any face"}});
  expect_refusals(
      "a.stl", kTextStl,
      {{"endsolid one\n", "endsolid\nsolid two\n", ":10: the file ends before endsolid"},
       {"vertex 4 5 6\n", "", ":6: a face needs three corners"},
       {"endloop\n", "", ":7: endloop is missing"},
       {"loop\nvertex", "loop vertex", R"(:3: "outer" is followed by too many)"},
       {"solid one", "ply", R"(:1: "ply" is no statement)"}});
}

TEST_F(MeshFile, IsRefusedIfItsBytesBelieItsHeader) {
  EXPECT_THAT(refusal("a.stl", binary_stl(2147483649)),
              HasSubstr("declares 2147483649 triangles and holds 1"));
  EXPECT_THAT(refusal("a.stl", binary_stl(0)), HasSubstr("declares 0 triangles and holds 1"));
  EXPECT_THAT(refusal("a.stl", binary_stl(1, NAN)), HasSubstr("a vertex is not a finite number"));
  EXPECT_THAT(refusal("a.glb", glb().substr(0, glb().size() - 1)), HasSubstr("cut off"));
  EXPECT_THAT(refusal("a.glb", kObj), HasSubstr("a.glb:1: "));
}

TEST_F(MeshFile, IsRefusedWhereAssimpWouldLoseOrGarbleFaces) {
  expect_refusals(
      "a.gltf", kGltf,
      {{R"(3, "type": "SCALAR")", R"(6, "type": "SCALAR")", ": some faces lack their vertices"},
       {R"(3, "type": "SCALAR")", R"(5, "type": "SCALAR")", ": some faces lack their vertices"},
       {"5126", "5122", ":4: accessors[0] holds positions"},
       {R"("scenes")", R"("extensionsRequired": ["EXT_meshopt_compression"], "scenes")",
        ":1: extensionsRequired[0]"},
       {R"("scenes")", R"("extensionsUsed": ["EXT_mesh_gpu_instancing"], "scenes")",
        ":1: extensionsUsed[0]"},
       {"2.0", "1.0", ":1: asset.version"},
       {"%20", "", R"(:7: buffers[0].uri "thedata.bin" cannot be read)"}});
}

// Assimp 5.2 overflows its stack on the first, and asks for 3 GiB on the second.
TEST_F(MeshFile, CannotCrashOrExhaustThisProcess) {
  constexpr int kDepth = 100'000;
  std::string chain;
  for (int i = 1; i < kDepth; ++i) chain += fmt::format(R"({{"children": [{}]}},)", i);
  EXPECT_THAT(refusal("a.gltf", replaced(kGltf, R"({"mesh")", chain + R"({"mesh")")),
              HasSubstr("the model is damaged"));

  auto sparse = nlohmann::json::parse(kGltf);
  sparse["accessors"][0] = R"({"componentType": 5126, "type": "VEC3", "count": 268435456,
      "sparse": {"count": 1, "values": {"bufferView": 0},
                 "indices": {"bufferView": 0, "byteOffset": 36, "componentType": 5125}}})"_json;
  EXPECT_THAT(refusal("a.gltf", sparse.dump()), HasSubstr("the model is damaged"));
}

TEST_F(MeshFile, IsReadOrRefusedByNameAfterAnyDamage) {
  std::mt19937 random(1);
  const std::vector<std::array<std::string, 2>> files{{"a.obj", kObj},
                                                      {"a.stl", kTextStl},
                                                      {"a.stl", binary_stl(1)},
                                                      {"a.gltf", kGltf},
                                                      {"a.glb", glb()}};
  for (int trial = 0; trial < 1000; ++trial) {
    auto [name, bytes] = files[trial % files.size()];
    bytes[random() % bytes.size()] =
        static_cast<char>(trial % 2 == 0 ? random() : '0' + random() % 10);
    if (trial % 3 == 0) bytes.resize(random() % bytes.size());
    EXPECT_THAT(refusal(name, bytes),
                testing::AnyOf(testing::StartsWith(folder / name + ":"), "nothing was refused"));
  }
}

}  // namespace
}  // namespace crane_demos
