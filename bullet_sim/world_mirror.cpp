#include "bullet_sim/world_mirror.hpp"

#include <algorithm>
#include <vector>

#include "crane_planner.hpp"

namespace crane::bullet {
namespace {

bool has_same_form(const ConvertedShape &one, const ConvertedShape &other) {
  const crane_obstacle &a = one.obstacle;
  const crane_obstacle &b = other.obstacle;
  return one.arrays == other.arrays && a.shape == b.shape && a.radius == b.radius &&
         a.height == b.height && std::ranges::equal(a.size, b.size);
}

bool has_same_pose(const crane_obstacle &a, const crane_obstacle &b) {
  return std::ranges::equal(a.center, b.center) && std::ranges::equal(a.rotation, b.rotation);
}

}  // namespace

WorldMirror::WorldMirror(crane_planner *planner, const btCollisionWorld &world,
                         ObjectFilter is_obstacle, uint32_t up_axis)
    : planner_(planner), world_(&world), is_obstacle_(std::move(is_obstacle)), converter_(up_axis) {
  sync();
}

SyncCounts WorldMirror::sync() {
  converter_.add(*world_, is_obstacle_);
  Conversion now = converter_.take();
  now.throw_if_rejected();

  SyncCounts counts;
  for (auto &entry : mirrored_) entry.second.seen = false;
  std::vector<std::pair<Key, const ConvertedShape *>> arrivals;
  std::vector<crane_obstacle> obstacles;
  Key key;
  for (ConvertedShape &shape : now.converted) {
    key = {shape.source.object, shape.source.object == key.first ? key.second + 1 : 0};
    if (const auto known = mirrored_.find(key); known != mirrored_.end()) {
      update(known->second, std::move(shape), counts);
    } else {
      arrivals.emplace_back(key, &shape);
      obstacles.push_back(shape.obstacle);
    }
  }
  remove_unseen(counts);

  // In one call, so that objects with the same mesh share its hierarchy.
  std::vector<crane_obstacle_id> ids(obstacles.size());
  detail::call(crane_planner_add_obstacles, planner_, obstacles.data(), detail::count_of(obstacles),
               uint32_t{sizeof(crane_obstacle)}, ids.data());
  for (const auto &[arrival, shape] : arrivals) {
    mirrored_.emplace(arrival, Mirrored{ids[counts.added++], *shape});
  }
  return counts;
}

void WorldMirror::update(Mirrored &mirrored, ConvertedShape shape, SyncCounts &counts) {
  const crane_obstacle &obstacle = shape.obstacle;
  if (!has_same_form(mirrored.shape, shape)) {
    detail::call(crane_planner_update_obstacle, planner_, mirrored.id, &obstacle);
    ++counts.reshaped;
  } else if (!has_same_pose(mirrored.shape.obstacle, obstacle)) {
    detail::call(crane_planner_move_obstacle, planner_, mirrored.id, obstacle.center,
                 obstacle.rotation);
    ++counts.moved;
  }
  mirrored.shape = std::move(shape);
  mirrored.seen = true;
}

void WorldMirror::remove_unseen(SyncCounts &counts) {
  counts.removed = std::erase_if(mirrored_, [&](const auto &entry) {
    if (!entry.second.seen) detail::call(crane_planner_remove_obstacle, planner_, entry.second.id);
    return !entry.second.seen;
  });
}

std::optional<ShapeSource> WorldMirror::source_of(crane_obstacle_id id) const {
  for (const auto &entry : mirrored_) {
    if (entry.second.id == id) return entry.second.shape.source;
  }
  return std::nullopt;
}

}  // namespace crane::bullet
