#pragma once

#include "bullet_sim/adapter/kinematics.hpp"
#include "files/drives.hpp"
#include "simulate/driven/job.hpp"

namespace crane_demos::driven {

// The load at the start of a step.
struct LoadState {
  Triple position{};
  Triple velocity{};
  Triple air_force{};  // N; wind and gusts
};

// Three speed-controlled drives. Each follows its command with a first-order lag, as far as its
// limits on speed, acceleration, force and travel allow.
class Drives {
 public:
  // At rest.
  Drives(const Conditions &conditions, const Triple &position);

  // Returns the mean speeds over a step in which the command is held.
  Triple step(const Triple &command, const LoadState &load, double time_step);

  [[nodiscard]] const Triple &position() const { return position_; }
  // Of the last step, as in Frame.
  [[nodiscard]] const Triple &limit_use() const { return limit_use_; }

 private:
  // A drive's force is `held` + `mass` * acceleration, and lies between the two limits.
  struct Burden {
    double mass;
    double held;
    double least;
    double most;
    double idle;  // from which its use counts
  };

  // Of the first or second drive, with the rope pulling its top down along `up`.
  [[nodiscard]] Burden burden_of(std::size_t drive, const Triple &up, double tension) const;
  // Returns the acceleration.
  double advance(std::size_t drive, double command, const Burden &burden, double time_step);

  crane_config config_;
  crane::Kinematics kinematics_;
  std::array<CraneDrive, 3> drives_;
  double payload_mass_;
  double lag_;
  Triple position_;
  Triple speed_{};       // at the end of the last step
  Triple mean_speed_{};  // over it
  Triple acceleration_{};
  Triple limit_use_{};
};

}  // namespace crane_demos::driven
