#include "shift.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "crane_planner.hpp"
#include "scene_text.hpp"
#include "variety.hpp"

extern "C" {
#include "pendulum.h"
}

namespace crane_properties {
namespace {

Site site_for_shift(const Variety &variety, Dice &dice, bool has_sensors) {
  Crane crane = variety.crane(variety.type(), dice);
  if (has_sensors || dice.chance(0.3)) crane.reserve = dice.between(0.15, 0.3);
  return variety.site(crane, dice);
}

class Shift {
 public:
  Shift(const Options &options, uint64_t number)
      : dice_(options.seed, number),
        is_verbose_(options.only_case.has_value()),
        has_sensors_(dice_.chance(0.5)),
        site_(site_for_shift(Variety(options, number), dice_, has_sensors_)),
        crane_(site_.crane),
        level_(Variety(options, number).level(crane_)),
        obstacles_(dice_.chance(0.3) ? obstacles_with_supports(site_, dice_)
                                     : random_obstacles(site_, dice_)),
        planner_(level_.config(crane_)),
        rig_(pendulum_for(&crane_)),
        period_(longest_period(crane_)),
        frame_(period_ / dice_.log_between(100, 300)) {
    for (const crane_obstacle &obstacle : obstacles_) {
      ids_.push_back(planner_.add_obstacle(level_.obstacle(obstacle)));
    }
    auto config = crane::make<crane_driver_config>();
    std::ranges::copy(level_.point(site_.way.front()), config.position);
    std::ranges::copy(config.position, out_.position);
    config.iteration_limit = static_cast<uint64_t>(dice_.log_between(2, 40));
    if (has_sensors_) {
      rig_.reads_load = 1;
      rig_.reads_drives = static_cast<int>(dice_.chance(0.7));
      rig_.delay = static_cast<int>(dice_.below(std::min(4, static_cast<int>(0.16 / frame_) + 1)));
      rig_.noise = dice_.chance(0.5) ? 0 : 1e-4 * crane_.hoist_range[1];
      rig_.lag = config.drive_lag = dice_.chance(0.5) ? 0 : dice_.between(0, 0.04) * period_;
    }
    driver_.emplace(planner_, config);
    hang_load(&rig_, site_.way.front().data());
    say(fmt::format(
        "rope {:.3g} m, clearance {:.3g} m, period {:.3g} s, {} iterations, {} obstacles, {}",
        crane_.hoist_range[1], crane_.clearance, period_, config.iteration_limit, obstacles_.size(),
        has_sensors_ ? "feedback" : "open loop"));
  }

  void work() {
    for (int left = 8; left > 0; --left) {
      act();
      run_for(dice_.log_between(0.05, 3) * period_);
    }
    stick_.reset();
    driver_->resume();
    driver_->set_override(1);
    driver_->stop();
    say("stop");
    run_until(CRANE_DRIVER_RESTING, 6 * braking_time() + (was_pushed_ ? 30 * period_ : 0));
    go_home();
  }

  [[nodiscard]] std::string description() const { return description_of(crane_); }

  // It asks for a move from where the plan has the load to the last goal.
  void write(const std::string &path) const {
    const Request home{at_rest(planned_position()), at_rest(site_.way.back())};
    write_scene(path, rig_.crane, {{home, obstacles_}});
  }

 private:
  void say(const std::string &text) const {
    if (is_verbose_) fmt::print("{:9.3f} s  {}\n", rig_.time, text);
  }
  [[noreturn]] void fail(const std::string &fault) const {
    throw std::runtime_error(fmt::format("at {:.3f} s, {}", rig_.time, fault));
  }

  // In m/s and m/s^2 of the load, where the drives' levers are shortest.
  [[nodiscard]] double slowest_travel() const {
    const Drives drives = drives_of(crane_);
    const Point levers = shortest_levers(crane_);
    return std::min(drives[0].speed * levers[0], drives[1].speed * levers[1]);
  }
  [[nodiscard]] double weakest_acceleration() const {
    const Point rates = steady_accelerations(crane_), levers = shortest_levers(crane_);
    return std::min({rates[0] * levers[0], rates[1] * levers[1], rates[2]});
  }
  // Small cranes stop as gently as their snap weight says, which takes seconds.
  [[nodiscard]] double braking_time() const { return 2 * run_up_time(crane_) + period_ + 2; }

  Point some_velocity(const Point &place, double share) {
    const Point drives = resting_drives(crane_, place);
    Point velocity{};
    for (int i = 0; i < 3; ++i) {
      const double speed =
          dice_.chance(0.3) ? 0 : dice_.between(-share, share) * drives_of(crane_)[i].speed;
      velocity = velocity + speed * drive_direction(crane_, drives, i);
    }
    return velocity;
  }

  [[nodiscard]] Point planned_position() const { return level_.own_point(out_.position); }

  void act() {
    const Point place =
        dice_.chance(0.5) ? site_.way[dice_.below(site_.way.size())] : random_point(crane_, dice_);
    const Point goal = level_.point(place);
    const std::size_t action = dice_.below(12);
    if (action < 6) stick_.reset();
    if (action < 2) {
      say("go");
      auto rules = crane::make<crane_rules>();
      if (dice_.chance(0.3)) rules.lift = rules.set_down = 0.05 * crane_.hoist_range[1];
      action == 0 ? driver_->go_to(goal.data(), &rules) : driver_->queue(goal.data(), &rules);
    } else if (action < 5) {
      stick_ = some_velocity(planned_position(), 1.5);
      jitter_ = dice_.chance(0.3) ? 0.1 : 0;
      say(fmt::format("jog {:.3g} {:.3g} {:.3g}", (*stick_)[0], (*stick_)[1], (*stick_)[2]));
    } else if (action == 5) {
      say("follow");
      driver_->follow(goal.data(), level_.velocity(some_velocity(place, 0.3)).data());
    } else if (action == 6) {
      say("pause or resume");
      (out_.flags & CRANE_OUTPUT_PAUSED) != 0 ? driver_->resume() : driver_->pause();
    } else if (action == 7) {
      say("override");
      driver_->set_override(dice_.between(0.2, 1));
    } else if (action == 8) {
      remove_obstacle();
    } else if (action == 9) {
      add_obstacle();
    } else if (action == 10) {
      change_wind();
    } else if (has_sensors_) {
      say("push");
      const double heading = dice_.between(0, kTurn);
      // As hard as the drives could take out in a few swings.
      const double angle =
          std::min(weakest_acceleration(), 6 * slowest_travel() / period_) / crane_.gravity;
      push_load(&rig_, dice_.between(0.2, 2) * angle, std::cos(heading), std::sin(heading));
      was_pushed_ = true;
    }
  }

  // A light one, which the planner is told of.
  void change_wind() {
    say("wind");
    const double most = 0.1 * weakest_acceleration() * crane_.payload_mass;
    for (int axis = 0; axis < 2; ++axis) rig_.crane.wind_force[axis] = dice_.between(-most, most);
    planner_.set_air(0, level_.force(point_of(rig_.crane.wind_force)).data());
    was_pushed_ = true;
  }

  void remove_obstacle() {
    if (ids_.empty()) return;
    say("remove");
    planner_.remove_obstacle(ids_.back());
    ids_.pop_back();
    obstacles_.pop_back();
  }

  // Only where the load has room to stop, so that no hit can be excused.
  void add_obstacle() {
    const auto obstacle = random_obstacle(site_, random_point(crane_, dice_), dice_);
    if (!obstacle) return;
    const Point drives = resting_drives(crane_, planned_position());
    const double moved = length_of(level_.own_velocity(out_.velocity));
    for (const Pair &pair : pairs_with_obstacle(crane_, *obstacle)) {
      // A part moves with its drives, which may be about to go as fast as the load does.
      const Point levers = levers_at(crane_, drives[1]);
      const double speed =
          pair.part == 0 ? moved
                         : pair.levers[2] * (std::abs(out_.drive_speed[0]) + moved / levers[0]) +
                               pair.levers[3] * (std::abs(out_.drive_speed[1]) + moved / levers[1]);
      const double room =
          speed * braking_time() + 2 * crane_.clearance + 0.2 * crane_.hoist_range[1];
      if (gap_of(crane_, pair, planned_pose()) < room) return;
    }
    say("add");
    ids_.push_back(planner_.add_obstacle(level_.obstacle(*obstacle)));
    obstacles_.push_back(*obstacle);
  }

  [[nodiscard]] Pose planned_pose() const {
    const crane_sample planned = planner_.sample(out_.plan_time);
    const Point load = level_.own_point(planned.position), top = level_.own_point(planned.pivot);
    return {load, top, drives_at(crane_, load, top)};
  }

  void judge() {
    if (rig_.fault != nullptr) fail(std::string("a drive's command: ") + rig_.fault);
    const double rope = crane_.hoist_range[1];
    const double error = distance(point_of(rig_.load), planned_position());
    if (!was_pushed_ && !(error <= 0.01 * rope))
      fail(fmt::format("the load is {:.3g} m off", error));
    // A wind may leave a crane at a limit without any stop, and the driver then says so.
    const bool owns_up =
        was_pushed_ && out_.state == CRANE_DRIVER_BLOCKED &&
        (out_.cause == CRANE_CAUSE_START || out_.cause == CRANE_CAUSE_CANNOT_STOP ||
         out_.cause == CRANE_CAUSE_CANNOT_AVOID);
    if (owns_up) return;
    if ((out_.flags & CRANE_OUTPUT_PLANNED) != 0 && dice_.chance(0.2) &&
        planner_.check(out_.plan_time).verdict != CRANE_VERDICT_CLEAR) {
      fail("the plan is not certified");
    }
    if (++frames_ % 8 != 0) return;
    const Pose pose = planned_pose();
    for (const Pair &pair : all_pairs(crane_, obstacles_)) {
      if (gap_of(crane_, pair, pose) < -1e-6 * rope)
        fail(name_of(pair, obstacles_) + " meet in the plan");
    }
  }

  void run_frame() {
    if (stick_) {
      Point stick = *stick_;
      for (double &part : stick) part *= 1 + dice_.between(-jitter_, jitter_);
      driver_->jog(level_.velocity(stick).data());
    }
    const double step = frame_ * dice_.between(0.7, 1.3);
    const uint32_t before = out_.state;
    crane_reading reading;
    const bool is_read = read_pendulum(&rig_, &reading) != nullptr;
    if (is_read) std::ranges::copy(level_.point(point_of(reading.position)), reading.position);
    out_ = driver_->update(step, is_read ? &reading : nullptr);
    run_pendulum(&rig_, &out_, step);
    if (out_.state != before) {
      say(fmt::format("state {} at {:.4g} {:.4g} {:.4g} {}", out_.state, out_.position[0],
                      out_.position[1], out_.position[2], driver_->message()));
    }
    judge();
  }

  void run_for(double seconds) {
    for (const double end = rig_.time + seconds; rig_.time < end;) run_frame();
  }

  void run_until(uint32_t state, double most) {
    const double end = rig_.time + most;
    do {
      run_frame();
      if (rig_.time > end) {
        fail(fmt::format("the state is {} and not {} {}", out_.state, state, driver_->message()));
      }
    } while (out_.state != state);
  }

  // Wherever the shift has left the load, it must get as far as a planner of its own would.
  void go_home() {
    crane::Planner other(rig_.crane);
    other.add_obstacles(obstacles_);
    auto start = crane::make<crane_state>();
    auto target = crane::make<crane_state>();
    std::ranges::copy(planned_position(), start.position);
    std::ranges::copy(site_.way.back(), target.position);
    auto request = crane::make<crane_request>();
    request.start = &start;
    request.target = &target;
    request.iteration_limit = 300;
    const crane::Outcome outcome = other.try_plan(request);
    if (!outcome.ok()) return;
    say(fmt::format("go home, in {:.4g} s", outcome.result.duration));
    driver_->go_to(level_.point(site_.way.back()).data());
    run_until(CRANE_DRIVER_ARRIVED, 2 * outcome.result.duration + 4 * period_ + 300 * frame_);
    if (distance(planned_position(), site_.way.back()) > 1e-6 * crane_.hoist_range[1]) {
      fail("it has arrived elsewhere");
    }
  }

  Dice dice_;
  bool is_verbose_;
  bool has_sensors_;
  Site site_;
  const Crane &crane_;
  Level level_;
  std::vector<crane_obstacle> obstacles_;
  std::vector<crane_obstacle_id> ids_;
  crane::Planner planner_;
  std::optional<crane::Driver> driver_;
  Pendulum rig_;
  double period_;
  double frame_;
  crane_output out_{};
  std::optional<Point> stick_;
  double jitter_ = 0;
  bool was_pushed_ = false;
  uint64_t frames_ = 0;
};

}  // namespace

std::string work_shift(const Options &options, uint64_t number) {
  std::optional<Shift> shift;
  std::string fault;
  try {
    shift.emplace(options, number).work();
  } catch (const std::runtime_error &error) {
    fault = error.what() + (shift ? " (" + shift->description() + ")" : "");
  }
  if (shift && !options.scene.empty()) shift->write(options.scene);
  return fault;
}

}  // namespace crane_properties
