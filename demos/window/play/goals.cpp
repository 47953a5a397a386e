#include "window/play/goals.hpp"

#include <algorithm>
#include <cmath>

#include "bullet_sim/proximity.hpp"
#include "window/play/reach.hpp"

namespace crane_demos {
namespace {

namespace bullet = crane::bullet;

// Leaves the drives some travel, which they need to catch a swing.
class ComfortableReach {
 public:
  explicit ComfortableReach(const crane_config &config)
      : geometry_(config), ranges_(working_ranges(config)) {
    btVector3 margin =
        config.hoist_range[1] * btVector3(0.08, 0.08, 0.01) / geometry_.longest_levers();
    margin.setMin(0.02 * ranges_.size());
    ranges_ = {ranges_.low + margin, ranges_.high - margin};
  }

  // The nearest place within it, at the same height if the hoist allows.
  [[nodiscard]] bullet::LoadPose nearest(const btVector3 &point) const {
    const bool is_endless = !std::isfinite(ranges_.low.x());
    btVector3 drives = geometry_.resting_drives(point, is_endless ? point * 0 : ranges_.center());
    drives = clamped(drives);
    drives[CRANE_HOIST] =
        (geometry_.pivot(drives).z() - point.z()) / geometry_.rest_direction().z();
    return geometry_.resting_pose(clamped(drives));
  }

  // m; the highest that the load can be there.
  [[nodiscard]] double top_over(const btVector3 &point) const {
    return nearest(point).pivot.z() - ranges_.low[CRANE_HOIST] * geometry_.rest_direction().z();
  }

 private:
  [[nodiscard]] btVector3 clamped(btVector3 drives) const {
    drives.setMax(ranges_.low);
    drives.setMin(ranges_.high);
    return drives;
  }

  bullet::Geometry geometry_;
  Bounds ranges_;
};

}  // namespace

double comfortable_gap(const crane_config &config) {
  return std::max(1.5 * config.clearance, 0.01 * config.hoist_range[1]);
}

btVector3 free_place_over(const SurfacePoint &surface, const crane_config &config,
                          const Rules &rules, const Obstacles &obstacles) {
  const double gap = comfortable_gap(config);
  const ComfortableReach reach(config);
  const auto within_reach = [&](const btVector3 &point) { return reach.nearest(point).payload; };
  const bullet::Proximity proximity(config, obstacles.world());
  const auto is_free = [&](const btVector3 &point) {
    const double top =
        std::min(std::max(point.z() + rules.set_down, rules.travel_height.value_or(point.z())),
                 reach.top_over(point));
    for (btVector3 above = point; above.z() <= std::max(top, point.z());
         above += btVector3(0, 0, gap)) {
      for (const bullet::Gap &near : proximity.gaps_within(0.7 * gap, reach.nearest(above))) {
        // The load cannot get away from what a part passes closely everywhere.
        if (near.body != bullet::Body::kPart || near.distance < config.clearance) return false;
      }
    }
    return true;
  };

  const btVector3 box = bullet::to_vector(config.payload_size) / 2;
  const btTransform turned = bullet::Geometry(config).payload_frame(reach.nearest(surface.point));
  const double standoff =
      box.dot((surface.normal * turned.getBasis()).absolute()) + config.payload_radius + gap;
  const btVector3 wanted = within_reach(surface.point + standoff * surface.normal);
  for (btVector3 raised = wanted; raised.z() < reach.top_over(wanted) + gap;
       raised += btVector3(0, 0, gap)) {
    if (is_free(within_reach(raised))) return within_reach(raised);
  }
  // There is no room above, so spiral outward.
  constexpr int kTries = 150;
  constexpr double kGoldenAngle = 2.4;
  for (int i = 1; i <= kTries; ++i) {
    const btVector3 outward(std::cos(kGoldenAngle * i), std::sin(kGoldenAngle * i), 0);
    const btVector3 beside =
        within_reach(wanted + 0.4 * config.hoist_range[1] * i / kTries * outward);
    if (is_free(beside)) return beside;
  }
  return wanted;  // The driver will say what is in the way.
}

Rules within_headroom(Rules rules, const crane_config &config, const btVector3 &from,
                      const btVector3 &to) {
  const ComfortableReach reach(config);
  rules.lift = std::min(rules.lift, std::max(reach.top_over(from) - from.z(), 0.0));
  rules.set_down = std::min(rules.set_down, std::max(reach.top_over(to) - to.z(), 0.0));
  return rules;
}

}  // namespace crane_demos
