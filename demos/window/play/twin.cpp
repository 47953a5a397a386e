#include "window/play/twin.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "bullet_sim/route_corners.hpp"
#include "bullet_sim/trapezoid_move.hpp"

namespace crane_demos {
namespace {

constexpr int kPointsPerPlan = 60;

btVector3 intended_position(const LiveCrane &crane) {
  return crane.schedule().position(crane.time());
}

// Through points at an even pace. Only its positions mean anything.
class Polyline final : public bullet::Motion {
 public:
  explicit Polyline(std::vector<btVector3> points) : points_(std::move(points)), lengths_{0} {
    for (std::size_t i = 1; i < points_.size(); ++i) {
      lengths_.push_back(lengths_.back() + points_[i - 1].distance(points_[i]));
    }
  }

  [[nodiscard]] double duration() const override { return lengths_.back(); }
  [[nodiscard]] crane_sample sample(double time) const override {
    const auto next = std::upper_bound(lengths_.begin() + 1, lengths_.end(), time);
    btVector3 point = points_.back();
    if (next != lengths_.end()) {
      const auto i = static_cast<std::size_t>(next - lengths_.begin());
      point = points_[i - 1].lerp(points_[i], (time - next[-1]) / (*next - next[-1]));
    }
    crane_sample state{};
    bullet::store(point, state.position);
    return state;
  }
  [[nodiscard]] crane_drive_command mean_command(double /*from*/, double /*to*/) const override {
    return {};
  }

 private:
  std::vector<btVector3> points_;
  std::vector<double> lengths_;
};

double distance_to_segment(const btVector3 &point, const btVector3 &from, const btVector3 &to) {
  const btVector3 along = to - from;
  const double share = along.isZero() ? 0 : (point - from).dot(along) / along.length2();
  return point.distance(from + std::clamp(share, 0.0, 1.0) * along);
}

}  // namespace

Twin::Twin(const LiveCrane &leader, btCollisionWorld &obstacles)
    : crane_(leader.config(), intended_position(leader), leader.time()),
      obstacles_(&obstacles),
      way_{intended_position(leader)} {
  crane_.set_drive(bullet::Drive::kVelocity);
}

void Twin::run_after(const LiveCrane &leader) {
  const bullet::Schedule::Leg &plan = leader.schedule().last();
  if (plan.motion != known_plan_) {
    known_plan_ = plan.motion;
    brake();
    join(plan, crane_.time());
  }
  while (next_ < way_.size()) {
    const double free_at = std::max(crane_.schedule().last().ends(), plan.begins);
    if (free_at > leader.time()) break;
    crane_.run_until(free_at);
    begin_leg();
  }
  crane_.run_until(leader.time());
}

// A shorter leg along the same line begins alike, so it can replace the one under way.
void Twin::brake() {
  if (!crane_.is_moving()) return;
  const bullet::Schedule::Leg leg = crane_.schedule().last();
  const crane_sample now = leg.motion->sample(crane_.time() - leg.begins);
  const crane_sample first = leg.motion->sample(0);
  const btVector3 velocity = bullet::to_vector(now.velocity);
  const double deceleration = bullet::to_vector(first.acceleration).length();
  const btVector3 end =
      bullet::to_vector(now.position) + velocity * velocity.length() / (2 * deceleration);
  crane_.follow(std::make_shared<bullet::TrapezoidMove>(
                    crane_.config(), std::array{bullet::to_vector(first.position), end}),
                leg.begins);
  way_.insert(way_.begin() + static_cast<std::ptrdiff_t>(next_) - 1, end);
}

// The twin may be ahead of its leader or behind, so it goes along the old way in either direction
// to where the new plan leaves that.
void Twin::join(const bullet::Schedule::Leg &plan, double now) {
  const double from = std::clamp(now - plan.begins, 0.0, plan.motion->duration());
  const btVector3 fork = plan.motion->position(from);
  const auto distance_from_leg = [&](std::size_t i) {
    return distance_to_segment(fork, way_[i], way_[std::min(i + 1, way_.size() - 1)]);
  };
  std::size_t nearest = 0;
  for (std::size_t i = 1; i < way_.size(); ++i) {
    if (distance_from_leg(i) <= distance_from_leg(nearest)) nearest = i;
  }

  std::size_t at = next_ - 1;
  std::vector<btVector3> way{way_[at]};
  while (at < nearest) way.push_back(way_[++at]);
  while (at > nearest + 1) way.push_back(way_[--at]);
  for (int i = 0; i <= kPointsPerPlan; ++i) {
    const double share = static_cast<double>(i) / kPointsPerPlan;
    way.push_back(plan.motion->position(std::lerp(from, plan.motion->duration(), share)));
  }
  way_ = std::move(way);
  next_ = 1;
  way_is_straightened_ = false;
}

void Twin::begin_leg() {
  // Put off until now because it is costly, and plans change often while an obstacle is dragged.
  if (!way_is_straightened_) {
    way_ = bullet::route_corners(crane_.config(), *obstacles_, Polyline(way_), INFINITY);
    way_is_straightened_ = true;
  }
  const std::array ends{way_[next_ - 1], way_[next_]};
  ++next_;
  crane_.follow(std::make_shared<bullet::TrapezoidMove>(crane_.config(), ends), crane_.time());
}

}  // namespace crane_demos
