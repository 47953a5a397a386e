#include "poses.hpp"

#include <algorithm>

namespace crane_properties {
namespace {

Frame heading_frame(const Point &origin, double heading) {
  const double cosine = std::cos(heading), sine = std::sin(heading);
  return {origin, {{{cosine, sine, 0}, {-sine, cosine, 0}, {0, 0, 1}}}};
}

}  // namespace

Pose pose_at(const crane_config &crane, const Motion &motion) {
  const Point top = rope_top(crane, motion);
  return {motion[0], top, drives_at(crane, motion[0], top)};
}

Pose pose_after(const crane_config &crane, const Pose &last, Pose next) {
  const Point step = drive_step(crane, last.drives, next.drives);
  const double moved = distance(last.payload, next.payload);
  const Travel more = {moved, std::max(moved, distance(last.top, next.top)), std::abs(step[0]),
                       std::abs(step[1])};
  for (std::size_t i = 0; i < more.size(); ++i) next.travel[i] = last.travel[i] + more[i];
  next.drives[0] = last.drives[0] + step[0];
  return next;
}

void append(const crane_config &crane, Poses &poses, const Pose &pose) {
  poses.push_back(poses.empty() ? pose : pose_after(crane, poses.back(), pose));
  if (poses.size() > 1 || !slews(crane)) return;
  poses[0].drives[0] = turn_nearest(pose.drives[0], middle_slew(crane));
}

Poses poses_along(const crane_config &crane, const Pieces &pieces, int samples) {
  Poses poses;
  sample_densely(pieces, samples, [&](double time, const Motion &motion) {
    Pose pose = pose_at(crane, motion);
    pose.time = time;
    append(crane, poses, pose);
  });
  return poses;
}

Poses poses_along(const crane_config &crane, std::span<const Point> way, double spacing) {
  Point levers = longest_levers(crane);
  levers[0] += levers_of_payload(crane)[2];
  for (const crane_part &part : parts_of(crane)) {
    const Travel own = levers_of(crane, part);
    levers = {std::max(levers[0], own[2]), std::max(levers[1], own[3]), 1};
  }
  Poses poses;
  append(crane, poses, pose_at(crane, at_rest(way.front())));
  for (std::size_t i = 1; i < way.size(); ++i) {
    Point step = drive_step(crane, poses.back().drives, resting_drives(crane, way[i]));
    for (double &part : step) part = std::abs(part);
    const int steps = 1 + static_cast<int>(dot(step, levers) / spacing);
    for (int k = 1; k <= steps; ++k) {
      const Point place = on_leg(crane, way[i - 1], way[i], double{1} * k / steps);
      append(crane, poses, pose_at(crane, at_rest(place)));
    }
  }
  return poses;
}

Frame frame_of(const crane_config &crane, uint32_t member, const Pose &pose) {
  const auto [first, second, rope] = pose.drives;
  if (member == CRANE_ON_BASE) return {};
  if (!slews(crane)) return {{first, member == CRANE_ON_TROLLEY ? second : 0, 0}};
  const Frame slewed = heading_frame({}, first);
  if (member == CRANE_ON_SLEW) return slewed;
  if (member == CRANE_ON_TROLLEY) return {slewed.point_out({second, 0, 0}), slewed.axes};
  const Point along = slewed.direction_out({std::cos(second), 0, std::sin(second)});
  return {slewed.point_out({crane.boom_foot[0], 0, crane.boom_foot[1]}),
          {along, slewed.axes[1], cross(along, slewed.axes[1])}};
}

crane_obstacle payload_shape(const crane_config &crane) {
  crane_obstacle box = box_shape({}, point_of(crane.payload_size));
  box.radius = crane.payload_radius;
  return box;
}

Frame payload_frame(const crane_config &crane, const Pose &pose) {
  return heading_frame(pose.payload, crane.payload_yaw + (slews(crane) ? pose.drives[0] : 0));
}

Travel levers_of_payload(const crane_config &crane) {
  return {1, 0, slews(crane) ? std::hypot(crane.payload_size[0], crane.payload_size[1]) / 2 : 0, 0};
}

Travel levers_of(const crane_config &crane, const crane_part &part) {
  const double on_trolley = part.on == CRANE_ON_TROLLEY ? 1 : 0, reach = reach_of(*part.shape);
  if (part.on == CRANE_ON_BASE) return {};
  if (!slews(crane)) return {0, 0, 1, on_trolley};
  if (part.on == CRANE_ON_BOOM) return {0, 0, reach + std::abs(crane.boom_foot[0]), reach};
  return {0, 0, reach + on_trolley * crane.trolley_range[1], on_trolley};
}

}  // namespace crane_properties
