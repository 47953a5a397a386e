#include "window/play/playground.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "files/file_error.hpp"
#include "files/scene_names.hpp"
#include "requests/scene_messages.hpp"
#include "window/play/goals.hpp"

namespace crane_demos {
namespace {

constexpr double kLongestFrame = 0.1;  // s; on a slower machine the clock falls behind
constexpr double kPushedSway = 2.5;    // times the limit, for the strongest push

Rules without_via_points(Rules rules) {
  rules.via.clear();
  return rules;
}

Cab cab_for(const Scene &scene, crane::Planner &planner, LiveCrane &crane, const Slice &slice) {
  try {
    return {planner, crane, slice};
  } catch (const crane::Error &error) {
    throw FileError(explain_value(scene, error.what()));
  }
}

}  // namespace

Playground::Playground(SceneChoice choice, Lineup lineup, const Slice &slice)
    : speed(choice.speed),
      choice_(std::move(choice)),
      slice_(slice),
      lineup_(std::move(lineup)),
      scene_(lineup_.scene()),
      rules_(without_via_points(scene_.rules)),
      runner_(scene_, {}),
      obstacles_(runner_.planner(), scene_.obstacles),
      workspace_(workspace_of(scene_.config, obstacles_)),
      has_containers_(paint_stacks(scene_.config, obstacles_)),
      crane_(scene_.config, scene_.start),
      cab_(cab_for(scene_, runner_.planner(), crane_, slice)) {
  scene_.file = choice_.title;  // Messages have no room for a path.
  if (choice_.jobs.empty()) {
    cab_.orders().go_to(bullet::to_vector(scene_.target.position), scene_.rules);
  } else {
    yard_.emplace(choice_.jobs, rules_, workspace_.low.z(), crane_, cab_, obstacles_);
  }
}

void Playground::advance(double seconds) {
  tick_times_.push_back(0);
  if (tick_times_.size() > kFramesRemembered) tick_times_.pop_front();
  if (paused) {
    time([&] { cab_.plan_ahead(); });
  } else {
    unstepped_ += speed * std::min(seconds, kLongestFrame);
  }
  while (unstepped_ >= LiveCrane::kStep) {
    if (steps_into_tick_ == 0) tick();
    steps_into_tick_ = (steps_into_tick_ + 1) % LiveCrane::kStepsPerTick;
    crane_.step();
    if (twin_) twin_->crane().step();
    unstepped_ -= LiveCrane::kStep;
  }
  update_problem();

  find_contacts();
}

void Playground::find_contacts() {
  struck_.clear();
  contact_.clear();
  for (const bullet::Gap &gap : gaps_within(0, crane_.rig().pose())) {
    if (gap.distance >= -1e-3 * scene_.config.hoist_range[1]) continue;
    if (gap.obstacle != nullptr) struck_.push_back(Obstacles::index_of(*gap.obstacle));
    const std::string part = gap.part != 0 ? "crane's " + part_name(scene_, gap.part) : "";
    contact_ = "The " + (gap.body == bullet::Body::kPart ? part : "load") + " has hit " +
               (gap.obstacle != nullptr ? "an obstacle" : "the " + part) + ".";
  }
}

void Playground::tick() {
  if (yard_ && yard_->work() && twin_) set_twin(true);
  time([&] { cab_.tick(); });
  if (twin_) twin_->tick(cab_);
}

void Playground::time(const std::function<void()> &work) {
  const auto began = std::chrono::steady_clock::now();
  work();
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;
  tick_times_.back() = std::max(tick_times_.back(), spent.count());
}

// For an order of the user's, which overrules the jobs and a switch of cranes.
void Playground::take_over() {
  is_switching_ = false;
  if (yard_) yard_->set_running(false);
}

void Playground::send_to(const btVector3 &target) {
  take_over();
  if (!set_anti_sway(true)) return;
  const btVector3 from = crane_.rig().pose().payload;
  cab_.orders().go_to(target, within_headroom(rules_, crane_.config(), from, target));
  problem_ = driver_message_ = "";
}

void Playground::queue(const btVector3 &target) {
  take_over();
  if (!set_anti_sway(true)) return;
  const std::deque<btVector3> &goals = cab_.orders().goals();
  const btVector3 from = goals.empty() ? crane_.rig().pose().payload : goals.back();
  cab_.orders().queue(target, within_headroom(rules_, crane_.config(), from, target));
}

void Playground::steer(const btVector3 &velocity) {
  if (!velocity.isZero()) take_over();
  cab_.stick = velocity;
}

void Playground::stop() {
  take_over();
  cab_.stop();
}

bool Playground::set_anti_sway(bool on) {
  if (!on) take_over();
  if (on == cab_.driver().has_value()) return true;
  try {
    cab_.set_anti_sway(on);
    problem_ = driver_message_ = "";
    return true;
  } catch (const crane::Error &error) {
    problem_ = explain_value(scene_, std::string("anti-sway stays off: ") + error.what());
    return false;
  }
}

void Playground::set_wind(double share) {
  wind_ = share;
  crane_.set_extra_wind(share);
  if (twin_) twin_->crane().set_extra_wind(share);
  if (share != 0) cab_.need_feedback("the wind has changed");
}

void Playground::push(btVector3 velocity_change) {
  velocity_change.setZ(0);
  if (velocity_change.isZero()) return;
  velocity_change *= std::min(1.0, strongest_push() / velocity_change.length());
  crane_.push(velocity_change);
  if (twin_) twin_->crane().push(velocity_change);
  cab_.need_feedback("the load was pushed");
}

void Playground::drag(std::size_t obstacle, const btVector3 &shift) {
  const double wanted = comfortable_gap(crane_.config());
  const auto gap = [&] {
    double least = wanted;
    for (const bullet::Gap &near : gaps_within(wanted, crane_.rig().pose())) {
      if (near.obstacle == obstacles_.all()[obstacle].object)
        least = std::min(least, near.distance);
    }
    return least;
  };
  // One that is already close may stay so, or it could never be pulled away.
  const double before = gap();
  const double needed = before < 0 ? -INFINITY : before - 1e-3 * wanted;
  constexpr int kTries = 16;
  obstacles_.move(obstacle, shift);
  for (int i = 0; i < kTries && gap() < needed; ++i) obstacles_.move(obstacle, -shift / kTries);
}

void Playground::switch_crane() {
  if (!lineup_.parked || !set_anti_sway(true)) return;
  stop();
  is_switching_ = true;
}

bool Playground::can_switch() const {
  if (!is_switching_ || !cab_.driver()) return false;
  constexpr double kRounding = 1e-6;  // m/s that a plan at rest may have left
  // A blocked crane may still be braking.
  const std::string activity = cab_.activity();
  return activity != "moving" && activity != "stopping" &&
         bullet::to_vector(cab_.driver()->output().velocity).length() < kRounding;
}

Lineup Playground::switched_lineup() const {
  return lineup_.switched(bullet::to_vector(cab_.driver().value().output().position), obstacles_);
}

void Playground::set_linked_rope(bool linked) {
  try {
    crane_.set_linked_rope(linked);
    if (twin_) twin_->crane().set_linked_rope(linked);
  } catch (const std::invalid_argument &error) {
    problem_ = error.what();
  }
}

void Playground::set_twin(bool shown) {
  twin_.reset();
  if (!shown) return;
  twin_.emplace(crane_, obstacles_);
  twin_->crane().set_extra_wind(wind_);
  twin_->crane().set_linked_rope(crane_.has_linked_rope());
}

void Playground::run_jobs(bool running) {
  if (!running) return stop();
  if (yard_ && set_anti_sway(true)) yard_->set_running(true);
}

std::optional<SurfacePoint> Playground::surface_under(const Ray &ray) const {
  const double ground = workspace_.low.z();
  // Roofs above the rails are not drawn, so they must not catch clicks.
  const double above = (ray.from.z() - workspace_.high.z()) / (ray.from.z() - ray.to.z());
  const auto hit = obstacles_.first_hit(
      {above > 0 && above < 1 ? ray.from.lerp(ray.to, above) : ray.from, ray.to});
  if (hit && hit->point.z() >= ground) return hit;
  if (ray.from.z() <= ground || ray.to.z() >= ground) return {};
  const double share = (ray.from.z() - ground) / (ray.from.z() - ray.to.z());
  return SurfacePoint{ray.from.lerp(ray.to, share), {0, 0, 1}, {}};
}

btVector3 Playground::target_over(const SurfacePoint &surface) const {
  return free_place_over(surface, crane_.config(), rules_, obstacles_);
}

bool Playground::is_parked_crane(std::size_t obstacle) const {
  return obstacle >= lineup_.driven.scene.obstacles.size() && obstacle < scene_.obstacles.size();
}

std::optional<Look> Playground::look_of(std::size_t obstacle) const {
  if (obstacle >= lineup_.driven.scene.obstacles.size()) return {};
  const auto look = choice_.looks.find(scene_.obstacle_sources.at(obstacle).name);
  return look == choice_.looks.end() ? std::nullopt : std::optional(look->second);
}

bool Playground::can_drag(std::size_t obstacle) const {
  if (is_parked_crane(obstacle) || look_of(obstacle).value_or(Look{}).is_fixed) return false;
  const btVector3 size = obstacles_.all().at(obstacle).bounds().size();
  return size.x() * size.y() < workspace_.size().x() * workspace_.size().y() / 2;
}

double Playground::strongest_push() const {
  const crane_config &config = crane_.config();
  const double rope = crane_.rig().measure().drive_position[CRANE_HOIST];
  return std::min(kPushedSway * config.max_sway, 0.5) * std::sqrt(config.gravity * rope);
}

std::vector<bullet::Gap> Playground::gaps_within(double reach, const bullet::LoadPose &pose) const {
  return bullet::Proximity(crane_.config(), obstacles_.world()).gaps_within(reach, pose);
}

void Playground::update_problem() {
  const std::string message = cab_.driver() ? cab_.driver()->message() : "";
  if (std::exchange(driver_message_, message) == message) return;
  problem_ = message.empty() ? "" : explain_value(scene_, message);
}

}  // namespace crane_demos
