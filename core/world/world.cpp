#include "world/world.hpp"

#include <algorithm>

namespace crane_core {
namespace {

// Refitting is far cheaper than building, until moves have swollen the boxes by this factor.
constexpr double kMostSwelling = 1.3;

bool is_half_space(const Obstacle &obstacle) {
  return obstacle.whole().solid.core == Convex::Core::kHalfSpace;
}

bool belongs_in_tree(const Obstacle &obstacle) {
  return obstacle.assembly() != nullptr ? !obstacle.assembly()->tree().empty()
                                        : !is_half_space(obstacle);
}

}  // namespace

ObstacleId World::add(std::span<const Shape> shapes) {
  const size_t needed = slots_.size() + shapes.size();
  if (needed > slots_.capacity()) slots_.reserve(needed + slots_.size());
  const ObstacleId first = next_id_;
  for (const Shape &shape : shapes) slots_.push_back({Obstacle(next_id_++, shape)});
  note(Change::kMembers);
  return first;
}

size_t World::slot_of(ObstacleId id) const {
  const auto is_earlier = [&](const Slot &slot) { return slot.obstacle.whole().id < id; };
  return std::partition_point(slots_.begin(), slots_.end(), is_earlier) - slots_.begin();
}

const ConvexPart *World::find(ObstacleId id) const {
  const size_t slot = slot_of(id);
  if (slot == slots_.size() || slots_[slot].removed) return nullptr;
  const ConvexPart &found = slots_[slot].obstacle.whole();
  return found.id == id ? &found : nullptr;
}

void World::replace(ObstacleId id, const Shape &shape) {
  Obstacle &replaced = slots_[slot_of(id)].obstacle;
  const bool was_in_tree = belongs_in_tree(replaced);
  replaced = Obstacle(id, shape);
  note(was_in_tree && belongs_in_tree(replaced) ? Change::kBounds : Change::kMembers);
}

void World::move(ObstacleId id, const Vec3 &center, const Mat3 &axes) {
  slots_[slot_of(id)].obstacle.move(center, axes);
  note(Change::kBounds);
}

void World::remove(ObstacleId id) {
  slots_[slot_of(id)] = {Obstacle(id, {}), true};
  ++removed_;
  note(Change::kMembers);
  // A host that adds and removes without ever planning must not grow the list.
  if (removed_ > size()) sweep();
}

void World::note(Change change) {
  change_ = std::max(change_, change);
  ++revision_;
}

void World::index() {
  if (change_ == Change::kBounds) {
    tree_.refit([&](uint32_t number) { return obstacle(number).whole().bounds; });
    if (tree_.total_area() > kMostSwelling * area_when_built_) change_ = Change::kMembers;
  }
  if (change_ == Change::kMembers) rebuild();
  change_ = Change::kNone;
}

void World::sweep() {
  std::erase_if(slots_, [](const Slot &slot) { return slot.removed; });
  removed_ = 0;
}

void World::rebuild() {
  sweep();
  half_spaces_.clear();
  std::vector<BoxTree::Item> items;
  items.reserve(slots_.size());
  for (uint32_t number = 0; number < slots_.size(); ++number) {
    const Obstacle &member = obstacle(number);
    if (is_half_space(member)) {
      half_spaces_.push_back(number);
    } else if (belongs_in_tree(member)) {
      items.push_back({member.whole().bounds, number});
    }
  }
  tree_ = BoxTree(std::move(items), 1);
  area_when_built_ = tree_.total_area();
}

}  // namespace crane_core
