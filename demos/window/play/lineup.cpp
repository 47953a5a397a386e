#include "window/play/lineup.hpp"

#include <algorithm>
#include <utility>

#include "bullet_sim/geometry.hpp"
#include "files/scene_file.hpp"
#include "files/user_text.hpp"

namespace crane_demos {
namespace {

using crane::bullet::store;
using crane::bullet::to_vector;

// For a scene that sets no reserve, since feedback may come on at any time and needs one.
constexpr double kUsualReserve = 0.2;

Scene read_for_play(const std::string &file) {
  Scene scene = read_scene(file);
  if (scene.config.reserve == 0) scene.config.reserve = kUsualReserve;
  return scene;
}

void add_parked(const SitedCrane &parked, const btVector3 &origin, Scene &scene) {
  const crane_config &config = parked.scene.config;
  const auto add = [&](crane_obstacle shape, const btTransform &pose, ObstacleSource source) {
    const btQuaternion turn = pose.getRotation();
    store(origin + pose.getOrigin(), shape.center);
    for (int i = 0; i < 4; ++i) shape.rotation[i] = turn[i];
    scene.obstacles.push_back(shape);
    source.key = "the " + lower_case(parked.title);
    scene.obstacle_sources.push_back(std::move(source));
  };
  const crane::bullet::Geometry geometry(config);
  const btVector3 drives = geometry.resting_drives(to_vector(parked.scene.start.position));
  const crane::bullet::LoadPose pose = geometry.resting_pose(drives);
  const CraneArrays &arrays = *parked.scene.crane_arrays;
  for (std::size_t i = 0; i < arrays.parts.size(); ++i) {
    const crane_part &part = arrays.parts[i];
    add(*part.shape, geometry.member(part.on, pose.pivot) * crane::bullet::pose_of(*part.shape),
        arrays.part_sources.at(i));
  }

  constexpr double kRopeRadius = 0.02;  // m; a capsule needs one
  auto rope = crane::make<crane_obstacle>();
  rope.shape = CRANE_SHAPE_CAPSULE;
  rope.radius = kRopeRadius;
  rope.height = drives[CRANE_HOIST];
  const btQuaternion lean = shortestArcQuat({0, 0, 1}, geometry.rest_direction());
  add(rope, btTransform(lean, pose.pivot.lerp(pose.payload, 0.5)),
      {{}, "rope", parked.scene.lines.at("crane.hoist")});

  auto load = crane::make<crane_obstacle>();
  load.shape = to_vector(config.payload_size).isZero() ? CRANE_SHAPE_SPHERE : CRANE_SHAPE_BOX;
  store(to_vector(config.payload_size), load.size);
  load.radius = config.payload_radius;
  add(load, geometry.payload_frame(pose), {{}, "load", parked.scene.lines.at("crane.payload")});
}

}  // namespace

Lineup::Lineup(const SceneChoice &choice) : driven{{}, read_for_play(choice.file)} {
  if (!choice.second) return;
  driven.title = choice.second->first_title;
  parked = {choice.second->title, read_for_play(choice.second->file), choice.second->origin};
}

Scene Lineup::scene() const {
  Scene scene = driven.scene;
  if (!parked) return scene;
  scene.replans.clear();
  scene.obstacle_sources.resize(scene.obstacles.size());
  add_parked(*parked, parked_origin(), scene);
  return scene;
}

Lineup Lineup::switched(const btVector3 &load, const Obstacles &obstacles) const {
  Lineup next = *this;
  Scene &leaving = next.driven.scene;
  store(load, leaving.start.position);
  leaving.target = leaving.start;
  leaving.rules.via.clear();

  Scene &coming = next.parked.value().scene;
  coming.obstacles.clear();
  for (std::size_t i = 0; i < leaving.obstacles.size(); ++i) {
    crane_obstacle &moved = coming.obstacles.emplace_back(obstacles.all().at(i).description);
    store(to_vector(moved.center) - parked_origin(), moved.center);
  }
  coming.obstacle_sources = leaving.obstacle_sources;
  // Both scenes then keep alive what the obstacles and either's parts point to.
  for (const auto &arrays : leaving.arrays) {
    if (std::ranges::count(coming.arrays, arrays) == 0) coming.arrays.push_back(arrays);
  }
  std::swap(next.driven, *next.parked);
  return next;
}

}  // namespace crane_demos
