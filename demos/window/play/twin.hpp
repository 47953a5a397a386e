#pragma once

#include <cstddef>
#include <vector>

#include "window/play/live_crane.hpp"

namespace crane_demos {

// A second crane of the same build, driven the plain way for contrast: to the same places along
// the same route, in straight legs with trapezoids of speed. Nothing damps its load.
class Twin {
 public:
  // Starts at rest where the leader's payload is meant to be. The world must outlive this.
  Twin(const LiveCrane &leader, btCollisionWorld &obstacles);

  [[nodiscard]] LiveCrane &crane() { return crane_; }
  [[nodiscard]] const LiveCrane &crane() const { return crane_; }
  [[nodiscard]] bool is_moving() const { return crane_.is_moving() || next_ < way_.size(); }

  // Brakes if the leader has a new plan, then heads for that plan's end.
  void run_after(const LiveCrane &leader);

 private:
  void brake();
  void join(const bullet::Schedule::Leg &plan, double now);
  void begin_leg();

  LiveCrane crane_;
  btCollisionWorld *obstacles_;
  std::shared_ptr<const bullet::Motion> known_plan_;
  std::vector<btVector3> way_;  // the places passed, then from next_ on those ahead
  std::size_t next_ = 1;
  bool way_is_straightened_ = true;
};

}  // namespace crane_demos
