#include "worlds/catalogue.hpp"

#include <algorithm>
#include <functional>
#include <stdexcept>

#include "files/scene_file.hpp"
#include "peers/free_space.hpp"
#include "peers/navmesh.hpp"
#include "worlds/floor_plans.hpp"
#include "worlds/halls.hpp"

namespace crane_compare {
namespace {

using crane_demos::Scene;

struct Kind {
  std::string name;
  std::function<Scene(Dice &)> draw;
  int triangles = 0;  // if it is to be one mesh
};

Scene with_box_load(Scene scene) {
  scene.config.payload_radius = 0;
  Eigen::Vector3d::Map(scene.config.payload_size) << 1.2, 0.7, 1;
  return scene;
}

std::vector<Kind> list_kinds() {
  constexpr MazeWalls kLoops{.missing = 0.1};
  constexpr double kHigh = 8;
  const auto file = [](const std::string &name) {
    return Kind{name, [name](Dice &) {
                  return crane_demos::read_scene(CRANE_WORLDS_DIR "/" + name + ".json");
                }};
  };
  std::vector<Kind> kinds{
      file("maze"),
      file("maze-with-loops"),
      {"grid-maze-32", [](Dice &d) { return grid_maze(32, 2, d); }},
      {"grid-maze-64", [](Dice &d) { return grid_maze(64, 4, d); }},
      {"grid-rooms-32", [](Dice &d) { return grid_rooms(32, 3, d); }},
      {"grid-rooms-64", [](Dice &d) { return grid_rooms(64, 7, d); }},
      {"grid-clutter-32", [](Dice &d) { return grid_clutter(32, 0.2, d); }},
      {"grid-clutter-64", [](Dice &d) { return grid_clutter(64, 0.2, d); }},
      {"low-walls", [](Dice &d) { return maze(16, {.missing = 0.05, .low = 0.2}, d); }},
      {"low-clutter", [](Dice &d) { return turned_clutter(300, 1, d); }},
      {"overhangs", [](Dice &d) { return maze(16, {.beams = 0.3, .slotted = 0.1}, d); }},
      {"box-load", [=](Dice &d) { return with_box_load(turned_clutter(300, kHigh, d)); }},
      {"mesh", [=](Dice &d) { return maze(16, kLoops, d); }, 10'000},
      {"cut-by-wall", [=](Dice &d) { return cut_in_two(maze(16, kLoops, d), Barrier::kWall); }},
      {"cut-by-beam", [](Dice &d) { return cut_in_two(grid_rooms(32, 3, d), Barrier::kBeam); }},
      {"cut-by-door",
       [](Dice &d) { return cut_in_two(grid_maze(32, 4, d), Barrier::kNarrowDoor); }},
      {"cut-clutter",
       [=](Dice &d) { return cut_in_two(turned_clutter(1000, kHigh, d), Barrier::kWall); }}};
  for (const int count : {100, 1000, 10'000}) {
    const std::string size = std::to_string(count);
    // A perfect maze has (cells - 1)^2 walls.
    const auto cells = [count](double kept) {
      return 1 + static_cast<int>(std::sqrt(count / kept));
    };
    kinds.push_back({"maze-" + size, [=](Dice &d) { return maze(cells(1), {}, d); }});
    kinds.push_back(
        {"loops-" + size, [=](Dice &d) { return maze(cells(1 - kLoops.missing), kLoops, d); }});
    kinds.push_back({"clutter-" + size, [=](Dice &d) { return turned_clutter(count, kHigh, d); }});
  }
  for (const int count : {100, 200, 300}) {
    kinds.push_back(
        {"hall-" + std::to_string(count), [=](Dice &d) { return cluttered_hall(count, d); }});
  }
  return kinds;
}

std::vector<crane_state> random_places(const Scene &scene, const Navmesh &navmesh, Dice &dice) {
  constexpr std::size_t kPlaces = 10;
  constexpr int kTries = 1000;
  const FreeSpace space(scene);
  std::vector<crane_state> places;
  for (int i = 0; i < kTries && places.size() < kPlaces; ++i) {
    crane_state place = scene.start;
    for (const int axis : {0, 1}) {
      place.position[axis] = dice.between(space.lowest()[axis], space.highest()[axis]);
    }
    if (space.is_clear(Eigen::Array3d(place.position)) &&
        !navmesh.route(scene.start, place).empty()) {
      places.push_back(place);
    }
  }
  return places;
}

}  // namespace

std::vector<std::string> world_names() {
  std::vector<std::string> names;
  for (const Kind &kind : list_kinds()) names.push_back(kind.name);
  return names;
}

bool is_cut_off(const std::string &name) { return name.starts_with("cut-"); }

World world_named(const std::string &name, int seed) {
  constexpr int kDraws = 100;
  const std::vector<Kind> kinds = list_kinds();
  const auto kind = std::ranges::find(kinds, name, &Kind::name);
  if (kind == kinds.end()) throw std::invalid_argument("there is no world called " + name);
  const bool needs_route = !is_cut_off(name) && !name.starts_with("hall-");
  Dice dice(seed);
  for (int draw = 0; draw < kDraws; ++draw) {
    World world{kind->draw(dice), {}};
    const Navmesh navmesh(world.scene, world.scene.start.position[2]);
    if (navmesh.is_built()) {
      if (needs_route && navmesh.route(world.scene.start, world.scene.target).empty()) continue;
      world.places = random_places(world.scene, navmesh, dice);
    }
    if (kind->triangles > 0) world.scene = as_mesh(world.scene, kind->triangles);
    return world;
  }
  throw std::runtime_error("Detour finds no route in any " + name);
}

}  // namespace crane_compare
