// Any orders, edits, time steps and readings give statuses, and commands that are finite and within
// the drives' limits.
#include "lab.hpp"
#include "odd_arguments.hpp"

namespace crane_fuzz {
namespace {

crane_driver_config odd_driver_config(Choices &choices) {
  auto config = crane::make<crane_driver_config>();
  std::copy_n(kStart.position, 3, config.position);
  config.iteration_limit = 1 + choices.below(4);
  config.drive_lag = choices.mostly(choices.between(0, 0.3));
  config.error_share = choices.mostly(choices.between(0, 2));
  return config;
}

class Operator {
 public:
  explicit Operator(Choices &choices)
      : choices_(choices),
        crane_(choices),
        planner_(crane_lab::walled_planner(crane_.config)),
        driver_(planner_, odd_driver_config(choices)),
        output_(driver_.update(0)) {}

  void act() {
    try {
      choices_.below(3) == 0 ? change_something() : give_order();
      for (uint32_t frames = choices_.below(4); frames > 0; --frames) run_frame();
    } catch (const crane::Error &error) {
      require(error.status() < CRANE_OUT_OF_MEMORY && *error.what() != '\0', error.what());
    }
  }

 private:
  void give_order() {
    const crane_state state = odd_state(choices_);
    const OddRules odd(choices_);
    const auto stick = [&] { return choices_.mostly(choices_.between(-0.5, 0.5)); };
    const std::array<double, 3> velocity = {stick(), stick(), stick()};
    switch (choices_.below(8)) {
      case 0:
        return driver_.go_to(state.position, &odd.rules);
      case 1:
        return driver_.queue(state.position);
      case 2:
        return driver_.follow(state.position, velocity.data());
      case 3:
        return driver_.jog(velocity.data());
      case 4:
        return driver_.fly(planner_.trajectory());
      case 5:
        return driver_.change_load(choices_.mostly(2), nullptr, choices_.mostly(0.02), stick());
      case 6:
        return driver_.set_override(choices_.mostly(choices_.between(0, 1)));
      default:
        return driver_.stop();
    }
  }

  void change_something() {
    const OddObstacle odd(choices_);
    const std::array<double, 3> wind = {choices_.mostly(choices_.between(-0.5, 0.5)), 0.1, 0};
    switch (choices_.below(5)) {
      case 0:
        std::ignore = planner_.add_obstacle(odd.obstacle);
        return;
      case 1:
        return planner_.move_obstacle(1, output_.position);
      case 2:
        return planner_.set_air(choices_.mostly(0.05), wind.data());
      case 3:
        return driver_.pause();
      default:
        return driver_.resume();
    }
  }

  void run_frame() {
    auto reading = crane::make<crane_reading>();
    for (int axis = 0; axis < 3; ++axis) {
      reading.position[axis] = choices_.mostly(output_.position[axis]);
      reading.drive_position[axis] = choices_.mostly(output_.drive_position[axis]);
    }
    reading.age = choices_.mostly(0);
    output_ = driver_.update(choices_.mostly(choices_.between(0, 0.5)),
                             choices_.below(2) == 0 ? nullptr : &reading);
    // A config that was served has only one of each pair.
    const crane_config &config = crane_.config;
    const std::array<double, 3> top_speed = {
        std::max(config.bridge_max_speed, config.slew_max_speed),
        std::max(config.trolley_max_speed, config.luff_max_speed), config.hoist_max_speed};
    for (int drive = 0; drive < 3; ++drive) {
      require(std::isfinite(output_.drive_position[drive] + output_.drive_force[drive] +
                            output_.position[drive] + output_.error),
              "finite commands");
      require(std::abs(output_.drive_speed[drive]) <= top_speed[drive], "speeds within limits");
    }
    require((output_.state == CRANE_DRIVER_BLOCKED) == (*driver_.message() != '\0'),
            "a blocked driver says why");
  }

  Choices &choices_;
  OddConfig crane_;
  crane::Planner planner_;
  crane::Driver driver_;
  crane_output output_;
};

}  // namespace
}  // namespace crane_fuzz

int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size) {
  using namespace crane_fuzz;
  Choices choices(data, size);
  try {
    Operator at_the_controls(choices);
    for (int left = 16; left > 0 && !choices.empty(); --left) at_the_controls.act();
  } catch (const crane::Error &refusal) {
    require(refusal.status() == CRANE_INVALID_ARGUMENT || refusal.status() == CRANE_INVALID_START,
            refusal.what());
  }
  return 0;
}
