// The plan in force and its clock. Every change of plan goes through here, within a frame's budget.
#pragma once

#include <memory>
#include <optional>

#include "driver/orders.hpp"
#include "planner/planner.hpp"
#include "planner/stopwatch.hpp"

namespace crane_core {

struct Attempt {
  bool has_plan = false;
  bool is_exhausted = false;  // asking again would change nothing
  uint64_t iterations = 0;
  std::optional<Blockage> refusal{};
};

// From where the plan is, unless there is a start.
inline Request stop_request(const std::optional<FlatState> &start = {}) {
  Request request;
  request.start = start;
  request.stop = true;
  return request;
}

class Pilot {
 public:
  // With the load at rest there. Throws a Refusal if that is out of reach.
  Pilot(Planner &planner, const Budget &per_frame, const Vec3 &position);

  const Planner &planner() const { return planner_; }
  const Machine &machine() const { return *machine_; }
  const Course &course() const { return planner_.published(); }
  double time() const { return time_; }
  double time_left() const { return course().motion.duration() - time_; }
  Vec3 position() const { return course().motion.position(time_); }
  double swing_time() const { return machine_->swing_time(position()); }
  uint64_t plan_count() const { return plan_count_; }
  // In today's world, from now on.
  bool is_certified() const { return !fault_; }
  // Its obstacle is 0 if the plan hits nothing.
  Fault fault() const { return fault_.value_or(Fault{}); }
  bool has_ended() const { return time_ >= course().motion.duration(); }
  // A plan from rest that has not begun.
  bool can_wait() const { return time_ == 0 && starts_at_rest_; }
  bool is_moving() const { return !has_ended() && !can_wait(); }
  // The load rests on something.
  bool is_supported() const;
  bool has_planned() const { return has_planned_; }

  void begin_frame();
  // For whatever else allocates.
  void note_planning();
  // Certifies the plan anew if the world or the air has changed, and returns whether it has.
  bool notice_changes();
  void advance(double seconds) { time_ += seconds; }

  // Asks the planner, for this share of what is left of the frame's budget. Without a start it
  // takes over now. A plan that drives a rail faster than `top_speed` is turned down.
  Attempt seek(Request request, double share = 1,
               const Vec3 &top_speed = Vec3::Constant(kInfinity));
  // The same for the request that the plan in force answers.
  Attempt improve(Request request);
  // That of a stop from here, at this share of the speed limits and with more clearance.
  Query query(double speed_scale = 1, double more_clearance = 0);
  // The course must be certified, and begin where the plan is now.
  void fly(Course course);
  // These two return whether that is now the plan. The first may not be certified.
  bool brake_regardless();
  bool try_stored(const Goal &goal, double speed_scale);
  // Makes it the plan that the load rests there, or as near as it can hang.
  void rest_at(const Vec3 &position);
  // The same crane but for what it can reach.
  void use_machine(std::shared_ptr<const Machine> machine);
  // At rest. Throws a Refusal if the crane cannot hold that load there.
  void change_load(const LoadChange &change);

 private:
  Attempt ask(Request request, double share, const Vec3 &top_speed, double cost_left);
  void require_within_reach(const Machine &machine, const FlatState &rest, Cause cause,
                            const char *name) const;
  double touching() const;
  Vec3 before_slew_stops(const Vec3 &position) const;
  void fly_unproven(Course course);
  void note_new_plan();
  void check();
  void find_supports();
  Budget budget_left(double share) const;

  Planner &planner_;
  Budget per_frame_;
  std::shared_ptr<const Machine> machine_;  // the planner's, when it was last looked at
  ProofCache cache_;
  uint64_t world_revision_;

  double time_ = 0;
  uint64_t plan_count_ = 0;
  std::optional<Fault> fault_;
  bool starts_at_rest_ = true;
  std::array<std::optional<Vec3>, 2> supports_;  // the plan's ends, where they are on something

  // Of this frame. The clock is read only if it plans.
  bool has_planned_ = false;
  Stopwatch watch_;
  uint64_t iterations_ = 0;
};

}  // namespace crane_core
