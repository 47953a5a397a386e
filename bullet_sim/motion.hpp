#pragma once

#include <LinearMath/btVector3.h>

#include <utility>

#include "bullet_sim/geometry.hpp"
#include "crane_planner.hpp"

namespace crane::bullet {

// What a rig is told to do. Before 0 and after the end, a motion holds the state at that end.
class Motion {
 public:
  virtual ~Motion() = default;

  [[nodiscard]] virtual double duration() const = 0;
  // Where payload and drives are meant to be.
  [[nodiscard]] virtual crane_sample sample(double time) const = 0;
  [[nodiscard]] virtual crane_drive_command mean_command(double from, double to) const = 0;

  [[nodiscard]] btVector3 position(double time) const {
    const crane_sample state = sample(time);
    return to_vector(state.position);
  }

  [[nodiscard]] LoadPose pose(double time) const {
    const crane_sample state = sample(time);
    return {to_vector(state.pivot), to_vector(state.position)};
  }

  [[nodiscard]] bool ends_at_rest() const { return rests_at(duration()); }
  [[nodiscard]] bool rests_at(double time) const {
    constexpr double kRounding = 1e-6;  // of the rope's length, for each derivative
    const crane_sample state = sample(time);
    const double movement = to_vector(state.velocity).length() +
                            to_vector(state.acceleration).length() + to_vector(state.jerk).length();
    return movement < kRounding * state.drive_position[CRANE_HOIST];
  }

 protected:
  Motion() = default;
  Motion(const Motion &) = default;
  Motion(Motion &&) = default;
  Motion &operator=(const Motion &) = default;
  Motion &operator=(Motion &&) = default;
};

class PlannedMotion final : public Motion {
 public:
  explicit PlannedMotion(Trajectory trajectory) : trajectory_(std::move(trajectory)) {}

  [[nodiscard]] double duration() const override { return trajectory_.duration(); }
  [[nodiscard]] crane_sample sample(double time) const override { return trajectory_.sample(time); }
  [[nodiscard]] crane_drive_command mean_command(double from, double to) const override {
    return trajectory_.mean_command(from, to);
  }

 private:
  Trajectory trajectory_;
};

}  // namespace crane::bullet
