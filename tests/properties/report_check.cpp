#include "report_check.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace crane_properties {
namespace {

std::string untruth_in_gap(const crane_result &result, const crane_config &crane,
                           const Obstacles &obstacles, const std::vector<crane_obstacle_id> &ids,
                           const Poses &poses) {
  const double stated = result.least_gap, rope = crane.hoist_range[1];
  Pairs pairs = all_pairs(crane, obstacles);
  if (pairs.empty()) {
    const bool names_none = result.nearest_obstacle == 0 && result.nearest_part == 0;
    return std::isinf(stated) && names_none ? "" : "states a gap to nothing";
  }
  for (const Pair &pair : pairs) {
    const double gap = least_gap(crane, {pair}, poses, stated);
    if (gap >= stated - 1e-6 * rope) continue;
    return fmt::format("states a gap of {}, but {} have {}", stated, name_of(pair, obstacles), gap);
  }
  std::erase_if(pairs, [&](const Pair &pair) {
    const auto id = pair.obstacle == nullptr ? 0 : ids[pair.obstacle - obstacles.data()];
    return pair.part != result.nearest_part || id != result.nearest_obstacle;
  });
  const std::string named =
      fmt::format("obstacle id {} and part {}", result.nearest_obstacle, result.nearest_part);
  if (pairs.empty()) return "names as the nearest " + named + ", which owe no clearance";
  double unseen = 0;
  for (const Pair &pair : pairs) {
    for (std::size_t i = 1; i < poses.size(); ++i) {
      unseen = std::max(unseen, (pair.travel_at(poses[i]) - pair.travel_at(poses[i - 1])) / 2);
    }
  }
  const double most = widest_gap_stated_as(stated, crane) + unseen;
  if (!keeps_gap(crane, pairs, poses, most)) return {};
  return fmt::format("states a gap of {} for {}, but keeps over {}", stated, named, most);
}

}  // namespace

double widest_gap_stated_as(double stated, const crane_config &crane) {
  const double rope = crane.hoist_range[1];
  return std::max(stated / 0.95, stated + 1e-4 * rope) + 1e-6 * rope;
}

std::string untruth_in_samples(const crane::Trajectory &trajectory, const crane_config &crane,
                               const Pieces &pieces) {
  const Drives drives = drives_of(crane);
  const Point levers = longest_levers(crane);
  const double size = size_of(crane), first_slew = trajectory.sample(0).drive_position[0];
  for (const double share : {0.0, 0.137, 0.419, 0.773, 1.0}) {
    const double time = share * duration_of(pieces);
    const crane_sample sample = trajectory.sample(time);
    CraneState state = crane_state_at(crane, motion_at(pieces, time));
    if (slews(crane)) {
      double &slew = state.drives[0].value;
      slew = turn_nearest(slew, first_slew + slewed_by(crane, pieces, time));
    }
    // Snap may jump at an end, and a force with it.
    const bool is_end = share == 0 || share == 1;
    for (int i = 0; i < 3; ++i) {
      const auto differs = [](double stated, double own, double scale) {
        return !(std::abs(stated - own) <= 1e-6 * (scale + std::abs(own)));
      };
      const Signal &own = state.drives[i];
      const double weight = crane.payload_mass * crane.gravity;
      if (differs(sample.drive_position[i], own.value, size / levers[i]) ||
          differs(sample.drive_speed[i], own.rate, drives[i].speed) ||
          (!is_end && (differs(sample.drive_acceleration[i], own.bend, crane.gravity / levers[i]) ||
                       differs(sample.drive_force[i], state.forces[i], weight * levers[i])))) {
        return fmt::format("samples its {} at {} s as {}, {}, {} and {}, but has {}, {}, {} and {}",
                           drives[i].name, time, sample.drive_position[i], sample.drive_speed[i],
                           sample.drive_acceleration[i], sample.drive_force[i], own.value, own.rate,
                           own.bend, state.forces[i]);
      }
    }
  }
  return {};
}

std::string untruth_in(const crane_result &result, const crane_config &crane,
                       const Obstacles &obstacles, const std::vector<crane_obstacle_id> &ids,
                       const Pieces &pieces) {
  const Poses poses = poses_along(crane, pieces);
  if (std::string wrong = untruth_in_gap(result, crane, obstacles, ids, poses); !wrong.empty()) {
    return wrong;
  }
  const auto says = [&](uint32_t flags) { return (result.exemptions & flags) != 0; };
  const double slack = 1e-6 * crane.hoist_range[1];
  const bool is_eased = says(CRANE_EXEMPT_NEAR_START | CRANE_EXEMPT_NEAR_TARGET |
                             CRANE_EXEMPT_NEAR_LANDING | CRANE_EXEMPT_ESCAPE);
  if (is_eased ? result.least_gap > crane.clearance : result.least_gap < crane.clearance - slack) {
    return fmt::format("has a gap of {} and exemptions {}", result.least_gap, result.exemptions);
  }
  if (says(CRANE_EXEMPT_RECOVERY) != (result.limits_hold_from > 0)) return "misstates its recovery";
  if (says(CRANE_EXEMPT_ESCAPE) != (result.clearance_holds_from > 0)) return "misstates its escape";

  const auto height = [](const Pose &pose) { return pose.payload[2] - pose.top[2]; };
  const double overtop = height(std::ranges::max(poses, {}, height)) + crane.payload_size[2] / 2 +
                         crane.payload_radius;
  if (says(CRANE_EXEMPT_ABOVE_RAIL) ? overtop < -1000 * slack : overtop > slack) {
    return fmt::format("rises {} over the rail, with exemptions {}", overtop, result.exemptions);
  }
  return {};
}

}  // namespace crane_properties
