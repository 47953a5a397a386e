// A move that is put together in closed form, from changes of velocity and coasting. It goes by
// samples of the limits and ignores obstacles, so it still needs a certificate.
#pragma once

#include <optional>

#include "driver/stick_space.hpp"
#include "problem/problem.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// s that a plan for a stick or a target goes on for. With less it would be renewed in most frames;
// with more, a load that slides along a wall would be late to turn at its end.
inline constexpr double kRenewalTime = 0.4;

// In swing times. With a quicker step the trolley would dart ahead and back.
inline constexpr double kShortestStep = 4;

// Two frames early, in case the next is longer.
inline bool is_due(double renewal, double time, double frame) {
  return time + 2 * frame >= renewal;
}

class Manoeuvre {
 public:
  // Keeps a reference to the problem, and begins at its start with that snap. All else is in the
  // coordinates of `space`.
  Manoeuvre(const Problem &problem, const Vec3 &snap, const StickSpace &space = {});

  // As quickly as the limits allow, travel aside. False, with nothing added, if none fits.
  bool change_to(const Vec3 &velocity);
  // The same, with a step by `shift` laid over it. That takes `least` seconds or more, and the
  // whole less than `most`.
  bool change_and_step(const Vec3 &velocity, const Vec3 &shift, double least, double most);
  // One drive_move to that state, if it fits. Only in the crane's frame.
  bool steer_to(const FlatState &state, double duration);
  // Only after a change, or at a steady velocity.
  void coast(double duration);
  // Goes on for a moment, and comes to rest. Returns the time by which the plan should be renewed,
  // which is never if it is at rest already; or nothing if no stop fits.
  std::optional<double> go_on_and_rest();

  const Trajectory &motion() const { return motion_; }
  double duration() const { return motion_.duration(); }
  const FlatState &end() const { return end_; }
  const Vec3 &position() const { return end_.position(); }

 private:
  // Empty if there is nothing to change; none if none fits.
  std::optional<Trajectory> quickest_change(const Vec3 &velocity) const;
  // `is_apart`: each drive holds its acceleration only for as long as it needs to.
  std::optional<Trajectory> quickest_change(const Vec3 &velocity, bool is_apart) const;
  Trajectory change_with(const Vec3 &velocity, double ramp, double share, bool is_apart) const;
  bool fits(const Trajectory &more) const;
  void append(const Trajectory &more, const Vec3 &velocity);

  const Problem *problem_;
  StickSpace space_;
  Trajectory motion_;
  FlatState end_;
  Vec3 snap_;
  double swing_time_;  // at the start, so that a change takes as long wherever it comes
};

}  // namespace crane_core
