#pragma once

#include <span>
#include <vector>

#include "bullet_sim/motion.hpp"

namespace crane::bullet {

[[nodiscard]] btVector3 max_speeds(const crane_config &config);
// A drive without an acceleration or force limit gets the acceleration at which a load would hang
// steadily at the sway limit. A slew gets what is safe at the longest radius.
[[nodiscard]] btVector3 max_accelerations(const crane_config &config);

// How a plain controller moves, for contrast: from corner to corner, straight in the drives' own
// coordinates, each leg a trapezoid of speed from rest to rest, as fast as the drives' limits
// allow. It treats the load as if it hung on a stiff pole, which leans with the steady wind, so the
// real one swings.
class TrapezoidMove final : public Motion {
 public:
  // The corners are positions of the drives. Throws std::invalid_argument if there is none.
  TrapezoidMove(const crane_config &config, std::span<const btVector3> corners);

  [[nodiscard]] double duration() const override { return duration_; }
  [[nodiscard]] crane_sample sample(double time) const override;
  [[nodiscard]] crane_drive_command mean_command(double from, double to) const override;

 private:
  // A stretch of constant acceleration, in drive coordinates.
  struct Phase {
    double begins;
    btVector3 position;
    btVector3 speed;
    btVector3 acceleration;
  };

  void add_leg(const btVector3 &from, const btVector3 &to);
  [[nodiscard]] Phase state_at(double time) const;
  [[nodiscard]] btVector3 forces_for(const Phase &state) const;

  crane_config config_;
  Geometry geometry_;
  std::vector<Phase> phases_;  // The first and the last are at rest.
  double duration_ = 0;
};

}  // namespace crane::bullet
