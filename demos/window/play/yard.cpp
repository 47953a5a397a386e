#include "window/play/yard.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "window/play/goals.hpp"

namespace crane_demos {
namespace {

constexpr double kSpreaderHeight = 0.15;  // of a container's
constexpr double kSpreaderMass = 0.3;     // of the laden mass
// Of a container's height. Loads stop this far above a surface, so that no rounding puts them in
// it.
constexpr double kHover = 0.002;

btVector3 up(double height) { return {0, 0, height}; }

}  // namespace

bool paint_stacks(const crane_config &config, Obstacles &obstacles) {
  const btVector3 container = bullet::to_vector(config.payload_size);
  if (container.x() * container.y() * container.z() == 0) return false;
  int painted = 0;
  for (std::size_t index = 0; index < obstacles.all().size(); ++index) {
    const Obstacle &obstacle = obstacles.all()[index];
    if (obstacle.description.shape != CRANE_SHAPE_BOX) continue;
    const btVector3 count = obstacle.bounds().size() / container;
    const double tiers = std::round(count.z());
    if (tiers < 1 || tiers > 20 || count.distance({1, 1, tiers}) > 1e-3) continue;
    std::vector<int> paints(static_cast<std::size_t>(tiers));
    for (int &paint : paints) paint = ++painted;
    obstacles.paint(index, std::move(paints));
  }
  return painted > 0;
}

Yard::Yard(std::vector<YardJob> jobs, Rules rules, double ground, const LiveCrane &crane, Cab &cab,
           Obstacles &obstacles)
    : jobs_(std::move(jobs)),
      rules_(std::move(rules)),
      ground_(ground),
      crane_(&crane),
      cab_(&cab),
      obstacles_(&obstacles),
      laden_(crane.config()),
      container_(bullet::to_vector(laden_.payload_size)) {
  hang(0, -spreader_height() / 2);
}

double Yard::spreader_height() const { return kSpreaderHeight * container_.z(); }

void Yard::set_running(bool running) {
  running_ = running;
  heading_for_.reset();
}

bool Yard::work() {
  if (!running_) return false;
  const YardJob &job = jobs_.at(current_);
  const Spot spot = spot_at(carried_ ? job.place : job.pick);
  if (!carried_ && !spot.stack) {  // Someone has dragged it away.
    next_job();
    return false;
  }

  const btVector3 underside = spot.surface + up(kHover * container_.z());
  if (!heading_for_ || heading_for_->distance(underside) > kHover * container_.z()) {
    heading_for_ = underside;
    const btVector3 goal = underside + up(crane_->config().payload_size[2] / 2);
    const btVector3 from = crane_->rig().pose().payload;
    cab_->orders().go_to(goal, within_headroom(rules_, laden_, from, goal));
    return false;
  }
  // A driver that waits would put off the change of load.
  if (cab_->activity() != "arrived" || cab_->held || cab_->override_share == 0) return false;
  heading_for_.reset();
  if (carried_) {
    place(spot);
  } else {
    pick(spot);
  }
  return true;
}

Yard::Spot Yard::spot_at(const btVector3 &place) const {
  const btVector3 on_ground(place.x(), place.y(), ground_);
  const auto hit = obstacles_->first_hit({{place.x(), place.y(), laden_.rail_height}, on_ground});
  if (!hit) return {on_ground, {}};
  const Obstacle &below = obstacles_->all()[hit->obstacle.value()];
  if (below.containers.empty()) return {hit->point, {}};
  const Bounds stack = below.bounds();
  return {stack.center() + up(stack.size().z() / 2), hit->obstacle};
}

void Yard::hang(std::optional<int> container, double drop) {
  carried_ = container;
  crane_config config = laden_;
  config.payload_size[2] = spreader_height() + (container ? container_.z() : 0);
  if (!container) config.payload_mass *= kSpreaderMass;
  cab_->orders().change_load(config, drop);
}

void Yard::restack(std::size_t stack, std::vector<int> containers) {
  if (containers.empty()) return obstacles_->remove(stack);
  crane_obstacle box = obstacles_->all()[stack].description;
  const double height = static_cast<double>(containers.size()) * container_.z();
  box.center[2] += (height - box.size[2]) / 2;
  box.size[2] = height;
  obstacles_->reshape(stack, box);
  obstacles_->paint(stack, std::move(containers));
}

void Yard::pick(const Spot &spot) {
  std::vector<int> containers = obstacles_->all()[spot.stack.value()].containers;
  const int top = containers.back();
  containers.pop_back();
  restack(*spot.stack, std::move(containers));
  hang(top, container_.z() / 2);
}

void Yard::place(const Spot &spot) {
  if (spot.stack) {
    std::vector<int> containers = obstacles_->all()[*spot.stack].containers;
    containers.push_back(carried_.value());
    restack(*spot.stack, std::move(containers));
  } else {
    auto box = crane::make<crane_obstacle>();
    box.shape = CRANE_SHAPE_BOX;
    bullet::store(container_, box.size);
    bullet::store(spot.surface + up(container_.z() / 2), box.center);
    obstacles_->paint(obstacles_->add(box), {carried_.value()});
  }
  hang({}, -container_.z() / 2);
  ++placed_;
  next_job();
}

void Yard::next_job() {
  if (++current_ < jobs_.size()) return;
  current_ = 0;
  std::ranges::reverse(jobs_);
  for (YardJob &job : jobs_) std::swap(job.pick, job.place);
}

}  // namespace crane_demos
