#include "files/scene_file.hpp"

#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>
#include <random>

#include "files/json_document.hpp"
#include "small_scene.hpp"

namespace crane_demos {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;
using testing::StartsWith;

std::string refusal_of_text(const std::string &text) {
  return refusal_of([&] { parse_scene(text, "s.json"); });
}

void expect_small_scene(const std::string &text) {
  const Scene scene = parse_scene(text, "s.json");
  const crane_config &config = scene.config;
  EXPECT_EQ(config.rail_height, 1.1);
  EXPECT_DOUBLE_EQ(config.max_sway, std::numbers::pi / 90);
  EXPECT_THAT((std::array{config.payload_mass, config.payload_radius, config.clearance}),
              ElementsAre(2.16, 0.04, 0.01));
  EXPECT_THAT((std::array{config.bridge_mass, config.trolley_mass, config.hoist_mass}),
              ElementsAre(8.8, 3.9, 24));
  EXPECT_THAT(
      (std::array{config.bridge_max_speed, config.trolley_max_speed, config.hoist_max_speed}),
      ElementsAre(0.5, 0.4, 0.2));
  EXPECT_THAT(
      (std::array{config.bridge_max_force, config.trolley_max_force, config.hoist_max_force}),
      ElementsAre(3.2, INFINITY, 35));
  EXPECT_EQ(config.trolley_max_acceleration, 0.6);
  EXPECT_THAT(config.hoist_range, ElementsAre(0.35, 1));
  EXPECT_THAT(scene.obstacles.at(0).size, ElementsAre(0.3, 0.5, 0.4));
  EXPECT_THAT(scene.target.position, ElementsAre(2.5, 1, 0.2));
  EXPECT_EQ(scene.lines.at("target"), 16);
}

std::string widened(const std::u32string &text, int bytes, bool big_endian) {
  std::string result;
  for (const char32_t letter : text) {
    for (int i = 0; i < bytes; ++i) {
      result += static_cast<char>(letter >> (8 * (big_endian ? bytes - 1 - i : i)));
    }
  }
  return result;
}

TEST(SceneFile, ReadsValuesAndDefaults) {
  expect_small_scene(kSmallScene);
  const crane_config config = parse_scene(kSmallScene, "s.json").config;
  EXPECT_EQ(config.gravity, 9.81);
  EXPECT_EQ(config.snap_weight, 0.1);
  EXPECT_EQ(config.bridge_max_acceleration, INFINITY);
}

TEST(SceneFile, BoundsTheHoistForceFromBelowOnlyWhereAsked) {
  EXPECT_EQ(parse_scene(kSmallScene, "s.json").config.hoist_min_force, 0);
  EXPECT_EQ(edited_scene(R"(, "max_force": 35)", "").config.hoist_min_force, -INFINITY);
  EXPECT_EQ(edited_scene(R"("max_force": 35)", R"("min_force": 5)").config.hoist_min_force, 5);
}

TEST(SceneFile, ReadsFilesAsPeopleSaveThem) {
  const std::vector<std::pair<std::string, std::string>> edits{
      {"{\n  \"format\"", "\xEF\xBB\xBF{\n  \"format\""},
      {"\n", "\r\n"},
      {"\n", "\r"},
      {"\n", " // a \"note, ]\n"},
      {": ", ": /* \" ,} */ "},
      {"}", ",}"},
      {"]", ", /* last */ ]"},
      {"max_speed", "MAX_SPEED"},
      {"max_speed", "maxSpeed"},
      {"box", "Box"},
      {"0.5", "\" +5e-1 \""},
      {"\"format\": 1,", R"("$schema": "scene.schema.json",)"}};
  for (const auto &[from, to] : edits) {
    expect_small_scene(replaced(kSmallScene, from, to));
  }
}

TEST(SceneFile, ReadsUtf16AndUtf32) {
  const std::string latin1 = replaced(kSmallScene, "crate", "S\xE4ule");
  std::u32string text;
  for (const char letter : latin1) text += static_cast<unsigned char>(letter);
  for (const std::u32string &marked : {text, U"\uFEFF" + text}) {
    for (const int form : {0, 1, 2, 3}) {
      const std::string bytes = widened(marked, form < 2 ? 2 : 4, form % 2 == 1);
      expect_small_scene(bytes);
      EXPECT_EQ(parse_scene(bytes, "s.json").obstacle_sources[0].name, "Säule");
      EXPECT_THAT(refusal_of_text(bytes + "x"), HasSubstr("s.json:17: this is not Unicode"));
    }
  }
}

TEST(SceneFile, NamesABadRule) {
  std::string crowd = R"({"position": [1, 1, 1]})";
  for (int i = 0; i < CRANE_MAX_VIA_POINTS; ++i) crowd += R"(, {"position": [1, 1, 1]})";
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"("lift": -1)", "lift must be 0 or more, not -1"},
      {R"("speed_scale": 0)", "speed_scale must be above 0 and at most 1"},
      {R"("replans": [{"speed_scale": 50}])", "replans[0].speed_scale must be above 0"},
      {R"("via": [{"position": [1, 1, 1], "radius": -1}])", "via[0].radius must be 0 or more"},
      {R"("via": [[1, 1, 1]])", "via[0] "},
      {"\"via\": [" + crowd + "]", "via "},
      {R"("replans": [{"stop": true, "lift": 1}])", R"(replans[0] is a "stop")"}};
  for (const auto &[keys, complaint] : cases) {
    EXPECT_THAT(refusal_of_text(small_scene_with(keys)), StartsWith("s.json:17: " + complaint));
  }
}

TEST(SceneFile, LeavesTextsAlone) {
  EXPECT_EQ(edited_scene("crate", R"(a\",] // b,})").obstacle_sources[0].name, "a\",] // b,}");
}

TEST(SceneFile, NamesTheLineAndTheCause) {
  const std::vector<std::array<std::string, 3>> cases{
      {"max_acceleration", "max_aceleration",
       R"(8: crane.trolley has the unknown key "max_aceleration"; the nearest known one is "max_acceleration")"},
      {"max_sway_deg", "sway",
       R"(5: crane has the unknown key "sway"; the nearest known one is "max_sway_deg")"},
      {"\"type\"", "\"typ\"", R"(13: obstacles[0] has the unknown key "typ")"},
      {"\"size\"", "\"radius\"", R"(13: obstacles[0] has the unknown key "radius")"},
      {"\"start\"", "\"Clearance\": 0, \"start\"",
       "15: clearance is given twice, first on line 11"},
      {"\"mass\": 8.8, ", "", R"(7: crane.bridge needs the key "mass")"},
      {"8.8", "\"8,8\"", "7: crane.bridge.mass must be a finite number with a decimal point"},
      {"8.8", "\"nan\"", "7: crane.bridge.mass must be a finite number"},
      {"8.8", "8,8", "7: a number stands where a key should; decimals take a point"},
      {"2.7", "2,7", "7: crane.bridge.range must have 2 numbers, not 3; decimals take a point"},
      {"3.2", "null", "7: crane.bridge.max_force must be a number, not null"},
      {"3.2", "1e999", "7: a number is too large"},
      {"[0, 2.7]", "[,]", "7: unexpected ','"},
      {"\"box\"", "'box'", "13: unexpected character; keys and texts need straight double quotes"},
      {"box", "cone\\u001b",
       R"(13: obstacles[0].type must be one of box, cylinder, sphere, capsule, plane, hull, )"
       R"(mesh, height_field, voxels, not "cone\x1b")"},
      {"crate", "S\xE4ule", "13: a text is not UTF-8"},
      {"\n}", "", "16: the file ends too soon"},
      {"\n}", std::string("\n}\0x", 4), "17: this is not Unicode"},
      {"deg\": 2", "deg\": 90", "5: crane.max_sway_deg must be above 0 and below 90, not 90"},
      {"\"format\": 1", "\"format\": 2, \"new\": 0",
       "2: format is 2, but this crane-planner reads up to format 1"},
      {"\"size\"", R"("rotation": [0, 0, 90, 0], "size")",
       "13: obstacles[0].rotation must be a unit quaternion"},
      {"\"size\"", R"("rotation": [0, 0, 0, 1], "yaw_deg": 5, "size")",
       "13: obstacles[0].rotation cannot be given together"}};
  for (const auto &[from, to, message] : cases) {
    EXPECT_THAT(refusal_of_text(replaced(kSmallScene, from, to)), StartsWith("s.json:" + message));
  }
  EXPECT_EQ(refusal_of_text(" \n"), "s.json:1: the file is empty");
  EXPECT_EQ(refusal_of_text(R"({"plans": []})"), "s.json:1: the file is a plan, not a scene");
}

TEST(SceneFile, TurnsYawAndRoundedQuaternionsIntoUnitOnes) {
  const std::array<double, 4> quarter_turn{0, 0, std::sqrt(0.5), std::sqrt(0.5)};
  for (const std::string turn : {R"("yaw_deg": 90)", R"("rotation": [0, 0, 0.71, 0.71])"}) {
    EXPECT_THAT(edited_scene("\"size\"", turn + ", \"size\"").obstacles[0].rotation,
                Pointwise(DoubleNear(1e-15), quarter_turn));
  }
}

TEST(SceneFile, ReadsReplans) {
  const Scene scene = read_scene(scene_path("workshop-shift"));
  ASSERT_EQ(scene.request_count(), 6);
  EXPECT_EQ(scene.replans[0].at, 3);
  EXPECT_TRUE(scene.replans[2].stop);
  EXPECT_EQ(scene.replans[3].at, INFINITY);
  EXPECT_EQ(scene.obstacles_for(0).size(), 7);
  EXPECT_EQ(scene.obstacles_for(5).size(), 8);
  EXPECT_EQ(scene.obstacle_sources.at(7).key, "replans[0].add_obstacles[0]");
}

TEST(SceneFile, RefusesReplansThatContradictThemselves) {
  for (const char *replan : {R"({"at": -1})", R"({"at": 1, "start": {"position": [1, 1, 1]}})",
                             R"({"stop": true, "target": {"position": [1, 1, 1]}})"}) {
    EXPECT_THAT(refusal_of_text(small_scene_with_replans(replan)),
                StartsWith("s.json:17: replans[0]"));
  }
}

TEST(SceneFile, HasLimits) {
  EXPECT_THAT(refusal_of_text(std::string(100'000, '[')), HasSubstr("limit of 32 levels"));
  std::string replans;
  for (std::size_t i = 0; i <= kMaxReplans; ++i) replans += "{},";
  EXPECT_THAT(refusal_of_text(small_scene_with_replans(replans)), HasSubstr("limit of 100000"));

  ScratchFolder folder;
  const std::string huge = folder.write("huge.json", "");
  std::filesystem::resize_file(huge, kMaxJsonBytes + 1);
  EXPECT_THAT(refusal_of([&] { read_scene(huge); }), HasSubstr("limit of 64 MiB"));
}

TEST(SceneFile, SaysWhyAFileCannotBeRead) {
  const ScratchFolder folder;
  EXPECT_THAT(refusal_of([&] { read_scene(folder / "absent"); }), HasSubstr("No such file"));
  EXPECT_THAT(refusal_of([&] { read_scene(folder / "."); }), HasSubstr("Is a directory"));
}

TEST(SceneFile, ReadsOrRefusesDamagedFilesWithALine) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    std::string text = kSmallScene;
    text[random() % text.size()] = static_cast<char>(random());
    if (trial % 3 == 0) text.resize(random() % text.size());
    EXPECT_THAT(refusal_of_text(text),
                testing::AnyOf(testing::ContainsRegex("^s.json:[0-9]+: "), "nothing was refused"));
  }
}

// The reader lists an object's keys when it meets an unknown one.
TEST(SceneSchema, HasTheReadersKeys) {
  using Json = nlohmann::json;
  const Json schema = Json::parse(contents_of(source_path("docs/scene.schema.json")));
  std::vector<std::array<std::string, 3>> objects{{"", "", "x"},
                                                  {"/crane", "/$defs/crane", "x"},
                                                  {"/crane/payload", "/$defs/payload", "x"},
                                                  {"/crane/bridge", "/$defs/drive", "x"},
                                                  {"/crane/hoist", "/$defs/hoist", "x"},
                                                  {"/obstacles/0", "/$defs/box", "height"},
                                                  {"/obstacles/2", "/$defs/cylinder", "size"},
                                                  {"/obstacles/6", "/$defs/sphere", "size"},
                                                  {"/crane/slew", "/$defs/slew", "x"},
                                                  {"/crane/boom", "/$defs/boom", "x"},
                                                  {"/crane/luff", "/$defs/luff", "x"},
                                                  {"/start", "/$defs/state", "x"},
                                                  {"/replans/0", "/$defs/replan", "x"}};
  for (const std::string type : {"capsule", "plane", "hull", "mesh", "height_field", "voxels"}) {
    objects.push_back({"/obstacles/0", "/$defs/" + type, "size"});
  }
  for (const auto &[object, definition, stray_key] : objects) {
    Json scene = Json::parse(contents_of(scene_path("workshop-shift")));
    if (!scene.contains(Json::json_pointer(object)))
      scene = Json::parse(contents_of(scene_path("boom-open")));
    if (object == "/obstacles/0") scene["obstacles"][0] = {{"type", definition.substr(7)}};
    scene[Json::json_pointer(object)][stray_key] = 0;
    const std::string message = refusal_of_text(scene.dump());
    std::istringstream list(message.substr(message.find("(all: ") + 6));
    std::vector<std::string> known;
    for (std::string key; list >> key;) known.push_back(key.substr(0, key.size() - 1));
    std::vector<std::string> described;
    for (const auto &property :
         schema.at(Json::json_pointer(definition)).at("properties").items()) {
      // The schema shares its shapes between obstacles and parts.
      if (property.key() != "on") described.push_back(property.key());
    }
    EXPECT_THAT(described, testing::UnorderedElementsAreArray(known)) << definition;
  }
}

}  // namespace
}  // namespace crane_demos
