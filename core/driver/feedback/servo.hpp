// One drive: its offset from the plan, the commands that give it, and the limits that they keep.
#pragma once

#include "driver/feedback/sway_law.hpp"
#include "machine/spec.hpp"

namespace crane_core {

// Of a limit. Feedback counts on this much even where the plan has left it nothing, and then gets
// what lies on the other side.
inline constexpr double kLeastHeadroom = 0.1;

struct DriveRange {
  double lowest = -kInfinity;
  double highest = kInfinity;
};

struct DriveMotion {
  double position;
  double speed;
};

// What the plan, and the load's swing about it, ask of the drive during one frame.
struct DriveDemand {
  DriveMotion from;
  DriveMotion to;
  double force;  // its mean, if the offset does not accelerate
  // The force for each unit of the offset's acceleration. It is negative for the hoist, and 0 for a
  // drive whose masses are not known.
  double inertia;
  double holding_force;  // at rest
  DriveRange offsets{};  // that the crane's steel and its other drives have room for
  double most_acceleration = kInfinity;  // of the offset's command, that those drives can follow
  bool is_overpowered = false;           // no motion could keep its force within the limit
};

// It counts in its drive's own units. With a first-order lag, the drive is at q if it is commanded
// to q + lag q'.
class Servo {
 public:
  // `drive` has the true limits, with no reserve taken off. It may brake for an end stop with
  // `braking`, which no plan may exceed.
  Servo(const Drive &drive, double lag, double braking)
      : drive_(drive), lag_(lag), braking_(braking) {}

  const Drive &drive() const { return drive_; }
  double offset() const { return offset_.position; }
  double offset_rate() const { return offset_.speed; }
  double offset_acceleration() const { return acceleration_; }
  double offset_before(double seconds) const {
    return offset_.position - seconds * (offset_.speed - seconds * acceleration_ / 2);
  }

  double commanded_position(const DriveMotion &planned) const;
  double commanded_speed() const { return trimmed_speed_; }
  // The force that this frame takes, with `more` added, within the limits.
  double commanded_force(double more) const;

  // It stops at the ends of this as at those of its travel, but is not hurried back from beyond.
  void keep_within(const DriveRange &range) { allowed_ = range; }
  // The offsets that it may aim at.
  DriveRange offset_range(const DriveDemand &demand) const;

  Headroom headroom(const DriveDemand &demand, double seconds) const;
  // Accelerates the offset as wanted, or as nearly as the limits allow.
  void advance(const DriveDemand &demand, double wanted, double seconds);
  // After each advance: adds to the commanded speed alone, within the limits.
  void trim_speed(double more);
  // For another plan.
  void shift(const DriveMotion &by) {
    offset_ = {offset_.position + by.position, offset_.speed + by.speed};
  }

 private:
  double led(const DriveMotion &motion) const { return motion.position + lag_ * motion.speed; }
  double within_limits(double speed, double before) const;
  double followable(const DriveDemand &demand, double wanted, double seconds) const;
  double within_offsets(double speed, const DriveDemand &demand, double seconds) const;

  Drive drive_;
  double lag_;
  double braking_;
  DriveRange allowed_;
  DriveMotion offset_{0, 0};
  // Of the last frame.
  double acceleration_ = 0;
  double speed_ = 0;
  double trimmed_speed_ = 0;
  double most_change_ = 0;  // of speed
  double force_ = 0;
  double seconds_ = 0;
};

}  // namespace crane_core
