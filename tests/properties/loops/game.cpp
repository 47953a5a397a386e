#include "game.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "dense_check.hpp"
#include "host.hpp"
#include "scene_text.hpp"
#include "variety.hpp"

namespace crane_properties {
namespace {

constexpr std::array kReadingNames = {"takeovers",          "samples",         "measurements",
                                      "noisy measurements", "noisy positions", "pushes"};

// From top speed, with two swings to spare.
double ample_stopping_time(const crane_config &crane) {
  return 2 * run_up_time(crane) + 2 * longest_period(crane);
}

// Up to 1 % of the clearance, and of what each drive can do within a swing time.
double random_noise(const crane_config &crane, Dice &dice) {
  const double time = std::sqrt(crane.hoist_range[0] / crane.gravity);
  double most = crane.clearance > 0 ? crane.clearance : INFINITY;
  for (int i = 0; i < 3; ++i) {
    const double speed = std::min(drives_of(crane)[i].speed, steady_accelerations(crane)[i] * time);
    most = std::min(most, shortest_levers(crane)[i] * speed * time);
  }
  return most * dice.log_between(1e-4, 1e-2);
}

class Game {
 public:
  Game(const Options &options, uint64_t number)
      : dice_(options.seed, number),
        is_traced_(options.only_case.has_value()),
        scene_(options.scene) {
    const Variety variety(options, number);
    Crane crane = variety.crane(variety.type(), dice_);
    if (dice_.chance(0.1) && !slews(crane)) keep_one_rail(crane, CRANE_TROLLEY);
    // A Newton step is one iteration, and three of them take about 0.1 ms.
    habits_ = {static_cast<Reading>(dice_.below(kReadingNames.size())), 0,
               static_cast<uint64_t>(dice_.log_between(3, 100)), dice_.chance(0.3)};
    if (habits_.reading >= Reading::kNoisyMeasurement) habits_.noise = random_noise(crane, dice_);
    crane.position_tolerance = habits_.noise * (habits_.is_beyond_tolerance() ? 0.5 : 8);
    site_ = variety.site(crane, dice_);
    level_ = variety.level(crane);
    stands_ = dice_.chance(0.3) && !has_fixed_rope(crane);
    obstacles_ = stands_ ? obstacles_with_supports(site_, dice_) : random_obstacles(site_, dice_);
  }

  // The scene file has the last request, as one from scratch.
  void play(GameRecord &record) {
    Host host(crane(), level_, obstacles_, site_.way.front(), habits_, dice_);
    record.description = description_of(crane());
    try {
      play_with(host, record);
    } catch (const std::runtime_error &error) {
      record.fault = fmt::format("frame {}: {}", record.frames, error.what());
    }
    if (scene_.empty()) return;
    const Request whole{at_rest(site_.way.front()), at_rest(site_.way.back())};
    write_scene(scene_, crane(), {{host.last_request().value_or(whole), host.obstacles()}});
  }

 private:
  void play_with(Host &host, GameRecord &record) {
    const Single whole = single_plan(host);
    // Enough frames for the budgets to add up to one ample request, as they do in a real game.
    const double frames =
        std::max(dice_.log_between(40, 400), 4.0 * whole.iterations / habits_.iterations);
    frame_ = whole.duration / frames;
    choose_events(whole.duration);
    record.description += fmt::format(
        ", {}, {} iterations a frame, {:.0f} frames to a plan{}{}{}{}{}",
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
    const Point step = drive_step(crane(), resting_drives(crane(), before),
                                  resting_drives(crane(), site_.way.back()));
    double leg_time = 0;
    for (int axis = 0; axis < 3; ++axis) {
      leg_time = std::max(leg_time, std::abs(step[axis]) / drives_of(crane())[axis].speed);
    }
    truck_share_ = std::min(1.0, truck_parks_at_ / (3 * leg_time)) * dice_.between(0.1, 1);
    truck_is_driving_ = truck_parks_at_ > 0;
  }

  Point target_at(double now) const {
    if (now >= truck_parks_at_) return site_.way.back();
    const Point &before = site_.way[site_.way.size() - 2];
    return on_leg(crane(), site_.way.back(), before, truck_share_ * (1 - now / truck_parks_at_));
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
    const Poses poses = poses_along(crane(), kept, site_.margin);
    const double gap = crane().clearance + site_.margin + lean;
    if (keeps_gap(crane(), pairs_with_obstacle(crane(), *obstacle), poses, gap))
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
  std::string scene_;
  Habits habits_{};
  Site site_;
  Level level_;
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
  Game(options, number).play(record);
  return record;
}

}  // namespace crane_properties
