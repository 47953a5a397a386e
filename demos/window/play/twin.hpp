#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "bullet_sim/trapezoid_move.hpp"
#include "window/play/cab.hpp"
#include "window/play/obstacles.hpp"

namespace crane_demos {

// A second crane of the same build, driven the plain way for contrast: to the same places along
// the same route, in legs that are straight for the drives, with trapezoids of speed, or straight
// from the same stick. Nothing damps its load.
class Twin {
 public:
  // Starts at rest, with its drives where the leader's are. Both must outlive this.
  Twin(const LiveCrane &leader, const Obstacles &obstacles);

  [[nodiscard]] LiveCrane &crane() { return crane_; }
  [[nodiscard]] const LiveCrane &crane() const { return crane_; }
  [[nodiscard]] bool has_arrived() const { return !is_lost_ && !leg_ && next_ == way_.size(); }

  // Commands its drives for a tick. If the leader has taken another way, it brakes and follows.
  void tick(const Cab &leader);

 private:
  [[nodiscard]] bool has_turned(const DriverLoop &leader);
  void join(const crane::Trajectory &plan, double from);
  void begin_leg();

  const LiveCrane *leader_;
  LiveCrane crane_;
  const Obstacles *obstacles_;
  std::optional<DirectDrive> direct_;  // while it brakes, or follows the stick
  std::optional<bullet::TrapezoidMove> leg_;
  double leg_time_ = 0;  // s

  std::vector<btVector3> way_;     // the drives' positions passed, then from next_ on those ahead
  std::optional<btVector3> goal_;  // of the payload, where the way ends
  std::size_t next_ = 1;
  bool is_lost_ = true;  // the way does not lead where the leader goes
  std::uint32_t known_plan_ = 0;
  std::uint64_t known_edits_ = 0;
};

}  // namespace crane_demos
