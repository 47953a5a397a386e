// Runs a crane frame by frame: carries out orders through a navigator, and keeps the load on the
// plan through a tracker. docs/driver.md says how it behaves.
#pragma once

#include <optional>
#include <vector>

#include "driver/error_watch.hpp"
#include "driver/feedback/tracker.hpp"
#include "driver/joystick.hpp"
#include "driver/pursuit.hpp"
#include "driver/steel_room.hpp"

namespace crane_core {

struct DriverSettings {
  CraneSpec crane;  // with the drives' true limits
  Vec3 position;
  Budget per_frame;
  double lag;
  double error_share;
  Explain explain;
};

enum class DriverState { kResting, kMoving, kArrived, kStopping, kBlocked };

class Driver {
 public:
  // Keeps a reference to the planner, which nothing else may then ask for a plan.
  Driver(Planner &planner, const DriverSettings &settings);
  Driver(const Driver &) = delete;
  Driver &operator=(const Driver &) = delete;

  // The planner's machine, without what feedback has learnt of it.
  std::shared_ptr<const Machine> stated_machine() const { return machine_with_rope_error(0); }

  // ---- Orders

  void go_to(Goal goal);
  void queue(Order order);
  void follow(const MovingTarget &target);
  void jog(const Vec3 &velocity);
  void stop();
  void set_paused(bool is_paused) { is_paused_ = is_paused; }
  void set_override(double share) { navigator_.set_override(share); }

  // ---- Each frame

  void update(double seconds, const std::optional<Reading> &reading);

  DriverState state() const;
  const std::optional<Blockage> &blockage() const { return navigator_.blockage(); }
  bool is_paused() const { return is_paused_ || navigator_.speed_override() == 0; }
  bool is_off_plan() const { return errors_.is_off_plan(); }
  size_t orders_left() const { return orders_.size(); }
  const Pilot &pilot() const { return pilot_; }
  const Tracker &tracker() const { return tracker_; }

 private:
  template <class Kind>
  Kind *first_order() {
    return orders_.empty() ? nullptr : std::get_if<Kind>(&orders_.front());
  }
  const Estimator &estimator() const { return tracker_.estimator(); }

  // ordering.cpp
  void replace_orders(Order order);
  void finish_order(bool has_arrived);

  // driver.cpp
  bool waits_for_swing() const;
  bool is_load_changing() const;
  bool change_load(const LoadChange &change);
  void decide();
  void serve(Goal &goal);
  void serve(const LoadChange &change);
  void serve(const MovingTarget &target);
  void serve(const Stick &stick);
  void rebase();
  void advance(double seconds);

  // recovering.cpp
  std::shared_ptr<const Machine> machine_with_rope_error(double error) const;
  void heed_readings();
  void recover(const Goal *goal);
  void begin_where_it_stands();

  DriverSettings settings_;
  Pilot pilot_;
  Navigator navigator_;
  Joystick joystick_;
  Pursuit pursuit_;
  Tracker tracker_;
  ErrorWatch errors_;
  SteelRoom steel_room_;
  std::shared_ptr<const Machine> tracked_machine_;
  uint64_t tracked_plan_;

  std::vector<Order> orders_;
  std::optional<Goal> repeatable_;         // the latest go_to, until any other order
  std::optional<LoadChange> kept_change_;  // that was due when the orders were replaced
  bool is_paused_ = false;
  bool has_arrived_ = false;
  bool is_caught_ = false;  // until the host gives another order

  double planned_rope_error_ = 0;      // m; what the planner's machine has been told
  double frame_ = 0;                   // s; this one, with any that were too short to count
  double since_recovery_ = kInfinity;  // s
};

}  // namespace crane_core
