#include "game.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "dense_check.hpp"
#include "gaps.hpp"
#include "host.hpp"
#include "random_site.hpp"

namespace crane_properties {
namespace {

constexpr std::array kReadingNames = {"takeovers",          "samples",         "measurements",
                                      "noisy measurements", "noisy positions", "pushes"};

struct Drives {
  Point speed;
  Point acceleration;  // that each can keep up
};

Drives drives_of(const crane_config &crane) {
  const double load = crane.payload_mass, weight = load * crane.gravity;
  const double lean = crane.gravity * std::tan(crane.max_sway);
  const double spare = std::min(crane.hoist_max_force - weight, weight - crane.hoist_min_force);
  return {{crane.bridge_max_speed, crane.trolley_max_speed, crane.hoist_max_speed},
          {std::min({lean, crane.bridge_max_acceleration,
                     crane.bridge_max_force / (crane.bridge_mass + load)}),
           std::min({lean, crane.trolley_max_acceleration,
                     crane.trolley_max_force / (crane.trolley_mass + load)}),
           std::min({crane.gravity / 2, crane.hoist_max_acceleration,
                     spare / (crane.hoist_mass + load)})}};
}

// From top speed, with two swings to spare.
double ample_stopping_time(const crane_config &crane) {
  const Drives drives = drives_of(crane);
  double braking = 0;
  for (int axis = 0; axis < 3; ++axis) {
    braking = std::max(braking, drives.speed[axis] / drives.acceleration[axis]);
  }
  return 2 * braking + 4 * std::numbers::pi * std::sqrt(crane.hoist_range[1] / crane.gravity);
}

// Up to 1 % of the clearance, and of what each drive can do within a swing time.
double random_noise(const crane_config &crane, Dice &dice) {
  const Drives drives = drives_of(crane);
  const double time = std::sqrt(crane.hoist_range[0] / crane.gravity);
  const double most = std::min({crane.clearance > 0 ? crane.clearance : INFINITY,
                                std::ranges::min(drives.speed) * time,
                                std::ranges::min(drives.acceleration) * time * time});
  return most * dice.log_between(1e-4, 1e-2);
}

class Game {
 public:
  Game(const Options &options, uint64_t number)
      : dice_(options.seed, number), is_traced_(options.only_case.has_value()) {
    crane_config crane = random_crane(dice_);
    fix_some_ropes(crane, options.fixed_ropes, options.seed, number);
    if (dice_.chance(0.1)) crane.trolley_range[1] = crane.trolley_range[0];
    // A Newton step is one iteration, and three of them take about 0.1 ms.
    habits_ = {static_cast<Reading>(dice_.below(kReadingNames.size())), 0,
               static_cast<uint64_t>(dice_.log_between(3, 100)), dice_.chance(0.3)};
    if (habits_.reading >= Reading::kNoisyMeasurement) habits_.noise = random_noise(crane, dice_);
    crane.position_tolerance = habits_.noise * (habits_.is_beyond_tolerance() ? 0.5 : 8);
    site_ = random_site(crane, dice_);
    stands_ = dice_.chance(0.3) && !has_fixed_rope(crane);
    obstacles_ = stands_ ? obstacles_with_supports(site_, dice_) : random_obstacles(site_, dice_);
  }

  void play(GameRecord &record) {
    Host host(crane(), obstacles_, site_.way.front(), habits_, dice_);
    const Single whole = single_plan(host);
    // Enough frames for the budgets to add up to one ample request, as they do in a real game.
    const double frames =
        std::max(dice_.log_between(40, 400), 4.0 * whole.iterations / habits_.iterations);
    frame_ = whole.duration / frames;
    choose_events(whole.duration);
    record.description = fmt::format(
        "{}, {} iterations a frame, {:.0f} frames to a plan{}{}{}{}{}",
        kReadingNames[static_cast<int>(habits_.reading)], habits_.iterations, frames,
        habits_.moves_props ? ", props" : "", stands_ ? ", supports" : "",
        truck_parks_at_ > 0 ? ", truck" : "", obstacle_at_ < INFINITY ? ", obstacle" : "",
        stop_at_ < INFINITY ? ", stop" : "");

    expect(whole, 0);
    double now = 0;
    for (; !has_arrived(host, 10) || now < truck_parks_at_ || is_stopping_; now += frame_) {
      disturb(host, now);
      run_frame(host, now, record);
      record.lateness = (now - expected_from_) / expected_;
      if (record.lateness > 3 * kMostLateness) throw Fault("never arrives: " + host.last_message());
    }
    for (int frame = 0; frame < kFramesToStay; ++frame) {
      run_frame(host, now, record);
      if (!stays(host)) throw Fault("leaves the target again");
    }
    if (record.lateness > kMostLateness) {
      throw Fault(fmt::format("takes {:.3g} times as long as one plan", record.lateness));
    }
  }

 private:
  static constexpr int kFramesToStay = 20;

  struct Single {
    double duration;
    double iterations;
  };

  const crane_config &crane() const { return site_.crane; }

  // From where the load is, on a planner of its own.
  Single single_plan(const Host &host) const {
    constexpr uint64_t kImproving = 300;
    crane::Planner planner(crane());
    planner.add_obstacles(host.obstacles());
    const crane_state start = state_of(host.now());
    const crane_state target = state_of(at_rest(site_.way.back()));
    auto request = crane::make<crane_request>();
    request.flags = CRANE_REQUEST_ESCAPE;
    request.start = &start;
    request.target = &target;
    request.iteration_limit = 20000;
    auto result = crane::make<crane_result>();
    try {
      planner.begin(request);
      while (planner.step(0, 10, &result) && std::isinf(result.cost)) continue;
      planner.step(0, kImproving);
      const double iterations = static_cast<double>(result.iterations + kImproving);
      return {planner.finish().duration, iterations};
    } catch (const crane::Error &) {
      // The state of a crane under way may need its own plan to go on from.
      if (host.plan().empty()) throw;
      return {expected_, 0};
    }
  }

  // Starting again costs a load under way about one stop, and a first plan its iterations.
  void expect(const Single &single, double now) {
    expected_from_ = now;
    expected_ = single.duration;
    if (now > 0) {
      expected_ +=
          ample_stopping_time(crane()) / 2 + frame_ * single.iterations / habits_.iterations;
    }
  }

  void choose_events(double duration) {
    if (dice_.chance(0.3)) truck_parks_at_ = duration * dice_.between(0.3, 1.5);
    if (dice_.chance(0.3)) obstacle_at_ = duration * dice_.between(0.05, 0.5);
    if (dice_.chance(0.3)) stop_at_ = duration * dice_.log_between(0.01, 0.8);
    // It drives along the way's last leg, which is free, at up to a third of the crane's speed.
    const Point &before = site_.way[site_.way.size() - 2];
    double leg_time = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double length = std::abs(site_.way.back()[axis] - before[axis]);
      leg_time = std::max(leg_time, length / drives_of(crane()).speed[axis]);
    }
    truck_share_ = std::min(1.0, truck_parks_at_ / (3 * leg_time)) * dice_.between(0.1, 1);
    truck_is_driving_ = truck_parks_at_ > 0;
  }

  Point target_at(double now) const {
    if (now >= truck_parks_at_) return site_.way.back();
    const Point &before = site_.way[site_.way.size() - 2];
    return between(site_.way.back(), before, truck_share_ * (1 - now / truck_parks_at_));
  }

  // On the plan, but clear of all that the load has passed and of the room that it needs to stop.
  void drop_obstacle(Host &host) {
    const double safe = host.time_into_plan() + 2 * ample_stopping_time(crane()) + 2 * frame_;
    if (host.plan().empty() || safe >= duration_of(host.plan())) return;
    const Point place = motion_at(host.plan(), dice_.between(safe, duration_of(host.plan())))[0];
    const std::optional<crane_obstacle> obstacle = random_obstacle(site_, place, dice_);
    if (!obstacle) return;
    std::vector<Point> kept = passed_;
    for (int i = 0; i <= 50; ++i) kept.push_back(motion_at(host.plan(), safe * i / 50)[0]);
    const double lean = crane().hoist_range[1] * std::tan(crane().max_sway);
    for (size_t i = 1; i < kept.size(); ++i) {
      const double gap = creeping_gap(crane(), *obstacle, kept[i - 1], kept[i]);
      if (gap < crane().clearance + site_.margin + lean) return;
    }
    host.add(*obstacle);
  }

  void disturb(Host &host, double now) {
    bool is_disturbed = false;
    if (now >= obstacle_at_) {
      const size_t count = host.obstacles().size();
      drop_obstacle(host);
      is_blocked_ = is_disturbed = host.obstacles().size() > count;
      obstacle_at_ = INFINITY;
    }
    if (truck_is_driving_ && now >= truck_parks_at_) {
      truck_is_driving_ = false;
      is_disturbed = true;
    }
    if (is_blocked_) is_blocked_ = host.time_to_fault() < INFINITY;
    const bool must_stop =
        is_blocked_ && host.time_to_fault() < ample_stopping_time(crane()) + frame_;
    if (!is_stopping_ && (now >= stop_at_ || must_stop)) {
      is_stopping_ = true;
      stop_began_ = now;
      stop_at_ = INFINITY;
    } else if (is_stopping_ && is_still(host, 10)) {
      is_stopping_ = false;
      is_disturbed = true;
    } else if (is_stopping_ && now - stop_began_ > 2 * ample_stopping_time(crane()) + 10 * frame_) {
      throw Fault("does not come to rest");
    }
    if (is_disturbed) expect(single_plan(host), now);
    if (is_stopping_ || truck_is_driving_) expected_from_ = now;
  }

  void run_frame(Host &host, double now, GameRecord &record) {
    passed_.push_back(host.now()[0]);
    if (!is_stopping_) host.try_stopping();
    const bool has_plan = host.ask(is_stopping_ ? std::nullopt : std::optional(target_at(now)));
    if (is_traced_) {
      fmt::print("{:9.4g} s  {:9.4g} m to go  {} {:9.5g} s in {} pieces\n", now,
                 distance(host.now()[0], target_at(now)),
                 has_plan ? is_stopping_ ? "stop" : "move" : host.last_message(),
                 duration_of(host.plan()) - host.time_into_plan(), host.plan().size());
    }
    host.fly(frame_);
    ++record.frames;
    record.noisy_stops = host.stops();
  }

  // In units of the noise.
  double within(double noises) const {
    return noises * (habits_.noise + 1e-6 * crane().hoist_range[1]);
  }

  bool is_still(const Host &host, double noises) const {
    const Motion now = host.now();
    const double time = swing_time(crane(), now[0]);
    const bool is_slow = distance(now[1], {}) * time <= within(noises);
    // A plan that chases noise is over in much less than a swing, so it accelerates hard but goes
    // nowhere.
    if (habits_.is_beyond_tolerance()) {
      return is_slow && (host.plan().empty() ||
                         distance(now[0], motion_at(host.plan(), INFINITY)[0]) <= within(noises));
    }
    return is_slow &&
           (distance(now[2], {}) + distance(now[3], {}) * time) * time * time <= within(noises);
  }

  bool has_arrived(const Host &host, double noises) const {
    return distance(host.now()[0], site_.way.back()) <= within(noises) && is_still(host, noises);
  }

  // Noise beyond the tolerance is a push in every frame, and the last one may come while a drive
  // brakes as hard as it can.
  bool stays(const Host &host) const {
    if (!habits_.is_beyond_tolerance()) return has_arrived(host, 60);
    return distance(host.now()[0], site_.way.back()) <= within(60) + 0.01 * crane().hoist_range[1];
  }

  Dice dice_;
  bool is_traced_;
  Habits habits_{};
  Site site_;
  std::vector<crane_obstacle> obstacles_;
  bool stands_ = false;
  double frame_ = 0;

  double truck_parks_at_ = 0;
  double truck_share_ = 0;
  double obstacle_at_ = INFINITY;
  double stop_at_ = INFINITY;
  bool truck_is_driving_ = false;
  bool is_blocked_ = false;
  bool is_stopping_ = false;
  double stop_began_ = 0;
  std::vector<Point> passed_;

  double expected_from_ = 0;
  double expected_ = 0;
};

}  // namespace

GameRecord play_game(const Options &options, uint64_t number) {
  GameRecord record;
  try {
    Game(options, number).play(record);
  } catch (const std::runtime_error &error) {
    record.fault = fmt::format("frame {}: {}", record.frames, error.what());
  }
  return record;
}

}  // namespace crane_properties
