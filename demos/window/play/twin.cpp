#include "window/play/twin.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "bullet_sim/route_corners.hpp"

namespace crane_demos {
namespace {

crane_state at_rest_under(const LiveCrane &crane) {
  auto state = crane::make<crane_state>();
  bullet::store(crane.geometry().resting_pose(crane.drives()).payload, state.position);
  return state;
}

// Points at even steps along a way. `levers` turns each drive's travel into metres.
std::vector<btVector3> evenly_along(const std::vector<btVector3> &way, const btVector3 &levers) {
  constexpr int kSteps = 100;
  std::vector<double> lengths{0};
  for (std::size_t i = 1; i < way.size(); ++i) {
    lengths.push_back(lengths.back() + (levers * (way[i] - way[i - 1])).length());
  }
  std::vector<btVector3> points;
  for (int step = 0; step < kSteps; ++step) {
    const double length = lengths.back() * step / kSteps;
    const auto next = std::upper_bound(lengths.begin() + 1, lengths.end(), length);
    if (next == lengths.end()) break;
    const auto i = static_cast<std::size_t>(next - lengths.begin());
    points.push_back(way[i - 1].lerp(way[i], (length - next[-1]) / (*next - next[-1])));
  }
  points.push_back(way.back());
  return points;
}

double distance_to_segment(const btVector3 &point, const btVector3 &from, const btVector3 &to) {
  const btVector3 along = to - from;
  const double share = along.isZero() ? 0 : (point - from).dot(along) / along.length2();
  return point.distance(from + std::clamp(share, 0.0, 1.0) * along);
}

}  // namespace

Twin::Twin(const LiveCrane &leader, const Obstacles &obstacles)
    : leader_(&leader),
      crane_(leader.config(), at_rest_under(leader), leader.drives()),
      obstacles_(&obstacles),
      way_{crane_.drives()} {}

void Twin::tick(const Cab &leader) {
  const std::optional<DriverLoop> &driver = leader.driver();
  const bool is_on_stick = !driver || !leader.stick.isZero();
  if (is_on_stick || has_turned(*driver)) {
    is_lost_ = true;
    leg_.reset();
    if (!direct_) direct_.emplace(crane_);
  }
  if (is_on_stick) {
    way_ = {crane_.drives()};
    next_ = 1;
    goal_.reset();
  }
  if (direct_) {
    crane_.command(direct_->tick(leader.direct_velocity()));
    if (direct_->is_at_rest()) direct_.reset();
    return;
  }

  // The leader's first plans may take another route than its last.
  if (is_lost_ && driver && driver->plan() &&
      (driver->output().flags & CRANE_OUTPUT_PLANNED) == 0) {
    join(*driver->plan(), driver->output().plan_time);
  }
  if (!is_lost_ && !leg_ && next_ < way_.size()) begin_leg();
  if (!leg_) return crane_.command({0, 0, 0});
  const crane_drive_command mean = leg_->mean_command(leg_time_, leg_time_ + LiveCrane::kTick);
  crane_.command(bullet::to_vector(mean.speed));
  leg_time_ += LiveCrane::kTick;
  if (leg_time_ >= leg_->duration()) leg_.reset();
}

// A plan that only betters the last is no reason to brake, which would add to the swing.
bool Twin::has_turned(const DriverLoop &leader) {
  const std::uint32_t plan = leader.output().plan_number;
  if (!leader.plan() || std::exchange(known_plan_, plan) == plan) return false;
  const bool is_new_world = std::exchange(known_edits_, obstacles_->edits()) != obstacles_->edits();
  const crane_sample end = leader.plan()->sample(leader.plan()->duration());
  return is_new_world || !goal_ ||
         goal_->distance(bullet::to_vector(end.position)) > 1e-9 * crane_.config().hoist_range[1];
}

// The twin may be ahead of its leader or behind, so it goes along the old way in either direction
// to where the new plan leaves that.
void Twin::join(const crane::Trajectory &plan, double from) {
  const bullet::PlannedMotion motion(crane::Trajectory(crane_.config(), plan.pieces()));
  const std::vector<btVector3> planned = bullet::resting_path(
      crane_.config(), motion, std::min(from, plan.duration()), INFINITY, leader_->drives());
  const btVector3 &levers = crane_.geometry().longest_levers();
  // It has braked on the leg that ends at next_ - 1.
  const std::size_t here = std::max<std::size_t>(next_ - 1, 1);
  way_.insert(way_.begin() + static_cast<std::ptrdiff_t>(here), crane_.drives());
  const auto distance_from_leg = [&](std::size_t i) {
    return distance_to_segment(levers * planned.front(), levers * way_[i],
                               levers * way_[std::min(i + 1, way_.size() - 1)]);
  };
  std::size_t nearest = 0;
  for (std::size_t i = 1; i < way_.size(); ++i) {
    if (distance_from_leg(i) <= distance_from_leg(nearest)) nearest = i;
  }

  std::size_t at = here;
  std::vector<btVector3> way{way_[at]};
  while (at < nearest) way.push_back(way_[++at]);
  while (at > nearest + 1) way.push_back(way_[--at]);
  way.insert(way.end(), planned.begin(), planned.end());
  way_ = bullet::route_corners(crane_.config(), obstacles_->world(), evenly_along(way, levers));
  goal_ = motion.position(motion.duration());
  next_ = 1;
  is_lost_ = false;
}

void Twin::begin_leg() {
  leg_.emplace(crane_.config(), std::array{crane_.drives(), way_[next_++]});
  leg_time_ = 0;
}

}  // namespace crane_demos
