#include "window/play/catalogue.hpp"

namespace crane_demos {
namespace {

SceneChoice built_in(const std::string &key, const char *title, double speed,
                     std::vector<YardJob> jobs = {}) {
  return {key, title, CRANE_SCENE_DIR "/" + key + ".json", speed, std::move(jobs)};
}

// The lorry lane runs along y = 1.5, beside the stacks.
std::vector<YardJob> yard_jobs() {
  return {{{14, 1.5, 0}, {27, 11.8, 0}},  {{53, 6.0, 0}, {66, 1.5, 0}},
          {{66, 14.7, 0}, {79, 17.6, 0}}, {{92, 11.8, 0}, {92, 6.0, 0}},
          {{79, 6.0, 0}, {40, 14.7, 0}},  {{27, 20.5, 0}, {40, 1.5, 0}}};
}

SceneChoice building_site() {
  SceneChoice site = built_in("building-site", "Building site", 6);
  site.second = {"Tower crane", "Mobile crane", CRANE_SCENE_DIR "/mobile-crane.json", {27, -15, 0}};
  site.looks = {{"slab", {0xc4c2bc, true}},     {"column", {0xaeaca7, true}},
                {"core", {0x9d9c99, true}},     {"wall", {0xb5603f, true}},
                {"formwork", {0xd9a441, true}}, {"fence", {0x3f7f9f, true}},
                {"sand", {0xc9ab72, true}},     {"hut", {0xdfe3e8}},
                {"bricks", {0xb5603f}},         {"timber", {0xc9975a}},
                {"pipe", {0x7f8b99}},           {"skip", {0x3d8f7c}}};
  return site;
}

}  // namespace

const std::vector<SceneChoice> &built_in_scenes() {
  static const std::vector<SceneChoice> scenes{
      built_in("lab-1", "Lab 1", 1), built_in("lab-2", "Lab 2", 1),
      built_in("workshop", "Workshop", 4),
      built_in("container-yard", "Container yard", 6, yard_jobs()), building_site()};
  return scenes;
}

SceneChoice choose_scene(const std::string &key_or_file) {
  for (const SceneChoice &scene : built_in_scenes()) {
    if (scene.key == key_or_file) return scene;
  }
  return {{}, key_or_file.substr(key_or_file.find_last_of('/') + 1), key_or_file, 1, {}};
}

}  // namespace crane_demos
