#include "gaps.hpp"

#include <fmt/core.h>

#include <numeric>

#include "level_gaps.hpp"

namespace crane_properties {
namespace {

constexpr Travel kRopeLevers = {0, 1, 0, 0};

Travel together(Travel a, const Travel &b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += b[i];
  return a;
}

// Whether the rope hangs from that steel, as docs/guarantee.md has it.
bool carries_rope(const crane_config &crane, const crane_part &part) {
  const bool is_boom = crane.type == CRANE_TYPE_BOOM;
  if (part.on == CRANE_ON_BASE || (is_boom && part.on != CRANE_ON_BOOM)) return false;
  const Solid steel(*part.shape);
  const double rope = crane.hoist_range[0];
  Point low = {0, 0, crane.rail_height - rope}, high = {0, 0, crane.rail_height};
  if (is_boom) {
    low = {};
    high = {crane.boom_length, 0, 0};
  } else if (part.on != CRANE_ON_TROLLEY) {
    const int along = slews(crane) ? 0 : 1;
    const auto extent = [&](int axis, double sign) {
      Point direction{};
      direction[axis] = sign;
      return sign * steel.farthest_along(direction)[axis] + steel.rounding();
    };
    const bool is_leg = crane.rail_height + extent(2, -1) > extent(along, 1) + extent(along, -1);
    if (is_leg) return false;
    low[along] = crane.trolley_range[0];
    high[along] = crane.trolley_range[1];
  }
  const double gap = gap_between(steel, Solid(box_shape(between(low, high, 0.5), high - low)));
  return gap < crane.clearance + rope * std::tan(crane.max_sway);
}

double gap_to_part(const crane_config &crane, const Pair &pair, const Pose &pose) {
  const crane_part &part = crane.parts[pair.part - 1];
  const Solid steel(*part.shape, frame_of(crane, part.on, pose));
  if (pair.obstacle != nullptr) return gap_between(steel, Solid(*pair.obstacle));
  if (pair.verdict == CRANE_VERDICT_PAYLOAD_HIT) {
    return gap_between(steel, Solid(payload_shape(crane), payload_frame(crane, pose)));
  }
  const Point &from = pose.payload, &to = pose.top;
  const double ends[] = {from[0], from[1], from[2], to[0], to[1], to[2]};
  crane_obstacle rope{};
  rope.shape = CRANE_SHAPE_HULL;
  rope.rotation[3] = 1;
  rope.vertices = ends;
  rope.vertex_count = 2;
  return gap_between(steel, Solid(rope));
}

}  // namespace

double Pair::travel_at(const Pose &pose) const {
  return std::inner_product(levers.begin(), levers.end(), pose.travel.begin(), 0.0);
}

Pairs pairs_with_obstacle(const crane_config &crane, const crane_obstacle &obstacle) {
  Pairs pairs = {{CRANE_VERDICT_PAYLOAD_HIT, 0, &obstacle, levers_of_payload(crane)},
                 {CRANE_VERDICT_ROPE_HIT, 0, &obstacle, kRopeLevers}};
  for (uint32_t i = 0; i < crane.part_count; ++i) {
    if (crane.parts[i].on == CRANE_ON_BASE) continue;
    pairs.push_back({CRANE_VERDICT_PART_HIT, i + 1, &obstacle, levers_of(crane, crane.parts[i])});
  }
  return pairs;
}

Pairs pairs_with_part(const crane_config &crane, uint32_t part) {
  const Travel own = levers_of(crane, crane.parts[part - 1]);
  Pairs pairs = {
      {CRANE_VERDICT_PAYLOAD_HIT, part, nullptr, together(own, levers_of_payload(crane))}};
  if (!carries_rope(crane, crane.parts[part - 1])) {
    pairs.push_back({CRANE_VERDICT_ROPE_HIT, part, nullptr, together(own, kRopeLevers)});
  }
  return pairs;
}

Pairs all_pairs(const crane_config &crane, const Obstacles &obstacles) {
  Pairs pairs;
  const auto add = [&](const Pairs &more) { pairs.insert(pairs.end(), more.begin(), more.end()); };
  for (const crane_obstacle &obstacle : obstacles) add(pairs_with_obstacle(crane, obstacle));
  for (uint32_t part = 1; part <= crane.part_count; ++part) add(pairs_with_part(crane, part));
  return pairs;
}

double gap_of(const crane_config &crane, const Pair &pair, const Pose &pose) {
  if (pair.part != 0) return gap_to_part(crane, pair, pose);
  if (pair.verdict == CRANE_VERDICT_ROPE_HIT) {
    return segment_gap(*pair.obstacle, pose.payload, pose.top);
  }
  const Point half = 0.5 * point_of(crane.payload_size);
  return level_box_gap(*pair.obstacle, payload_frame(crane, pose), half) - crane.payload_radius;
}

std::string name_of(const Pair &pair, const Obstacles &obstacles) {
  const std::string part = fmt::format("part {}", pair.part);
  const std::string load = pair.verdict == CRANE_VERDICT_ROPE_HIT ? "the rope" : "the payload";
  if (pair.obstacle == nullptr) return load + " and " + part;
  return fmt::format("{} and obstacle {}", pair.part != 0 ? part : load,
                     pair.obstacle - obstacles.data());
}

double least_gap(const crane_config &crane, const Pairs &pairs, const Poses &poses, double limit) {
  for (const Pair &pair : pairs) {
    scan_gaps(crane, pair, poses,
              [&](const Pose & /*pose*/, double gap) { return limit = std::min(limit, gap); });
  }
  return limit;
}

bool keeps_gap(const crane_config &crane, const Pairs &pairs, const Poses &poses, double gap) {
  double wanted = gap;
  for (const Pair &pair : pairs) {
    scan_gaps(crane, pair, poses, [&](const Pose & /*pose*/, double found) {
      if (found < wanted) wanted = -HUGE_VAL;
      return wanted;
    });
    if (wanted < gap) return false;
  }
  return true;
}

}  // namespace crane_properties
