#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bullet_sim/contact_log.hpp"
#include "bullet_sim/motion.hpp"
#include "bullet_sim/rig.hpp"
#include "bullet_sim/schedule.hpp"

namespace crane::bullet {

constexpr double kSettleTime = 5;  // s

// One step, as read back from Bullet.
struct FlightFrame {
  double time = 0;
  btVector3 payload{0, 0, 0};
  btVector3 intended{0, 0, 0};  // where the motion has the payload
  crane_measurement measurement{};
};

struct FlightReport {
  double duration = 0;        // s; until the last motion ends
  double tracking_error = 0;  // m; the payload's largest distance from its intended position
  double peak_sway = 0;       // rad; as the sway limit counts it
  // rad; the rope's largest angle from the vertical after the end. None if that is not at rest.
  std::optional<double> residual_sway;
  ContactReport touch;
  std::vector<FlightFrame> frames;

  // From the frames and the duration.
  void measure_sway(const Geometry &geometry, bool settles);
};

// rad; the rope's whole lean.
[[nodiscard]] double angle_from_vertical(const crane_measurement &measurement);

// Flies a rig open-loop along one motion after another, and watches it. Nothing that is measured
// goes back into the commands. Obstacles are sensed, not felt: the load passes through them.
class Flight {
 public:
  // The world must outlive this, and may change between calls.
  Flight(const crane_config &config, const RigOptions &options, btCollisionWorld &obstacles,
         std::shared_ptr<const Motion> motion);

  [[nodiscard]] const Rig &rig() const { return rig_; }

  // Takes every step that ends by `time`.
  void fly_until(double time);
  // Changes to a motion whose time 0 is `begins`, which need not fall on a step. Throws
  // std::invalid_argument if that lies before the present or before the last change.
  void follow(std::shared_ptr<const Motion> motion, double begins);
  // Pushes the load as Rig::push does, and flies the two steps after which it can be measured.
  // Those do not count as tracking error.
  void push(const btVector3 &velocity_change);

  // Flies to the end of the last motion and, if that ends at rest, for `settle_time` more.
  [[nodiscard]] FlightReport finish(double settle_time = kSettleTime) &&;

 private:
  void step();
  void observe();

  Geometry geometry_;
  Rig rig_;
  ContactLog contacts_;
  Schedule schedule_;
  std::shared_ptr<const Motion> watched_motion_;  // whose supports contacts_ knows
  FlightReport report_;
};

// A whole flight of one motion.
[[nodiscard]] FlightReport fly(const crane_config &config, const RigOptions &options,
                               btCollisionWorld &obstacles, std::shared_ptr<const Motion> motion);

}  // namespace crane::bullet
