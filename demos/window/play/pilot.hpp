#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "crane_planner.hpp"
#include "window/play/live_crane.hpp"
#include "window/play/obstacles.hpp"

namespace crane_demos {

// What one frame may spend on planning; 0 is no limit, but one of the two must be given.
struct Slice {
  double seconds = 0;
  std::uint64_t iterations = 0;
};

struct Frame {
  double seconds = 0;    // of the user's time
  double simulated = 0;  // s that the crane's clock is to advance; 0 in a pause
  Slice slice;
};

// Keeps a crane supplied with plans, searching for one slice in each frame. The crane flies on
// meanwhile: a new plan takes over from the old one at a moment fixed when its search begins.
class Pilot {
 public:
  // All three must outlive this. The crane is at `start`.
  Pilot(crane::Planner &planner, LiveCrane &crane, Obstacles &obstacles, const crane_state &start);

  void go_to(const crane_state &target);
  void stop();
  // The crane has left its plan, so the next one starts from a measurement.
  void recover();
  // Looks for a better way to the same target, as after an obstacle has gone.
  void reconsider();
  // The crane hangs at rest, with another load.
  void load_changed();

  // Returns how far the crane's clock may advance. That is less than the frame asks for only
  // while a plan from the present state is being sought.
  double work(const Frame &frame);

  [[nodiscard]] const std::optional<crane_state> &target() const { return target_; }
  [[nodiscard]] bool is_planning() const { return search_ || wish_; }
  [[nodiscard]] bool is_on_course() const { return on_course_; }
  [[nodiscard]] bool has_arrived() const;
  // It is off its plan, and none has been found from where it is.
  [[nodiscard]] bool has_strayed() const { return strayed_; }
  // The plan in force runs into an obstacle.
  [[nodiscard]] bool is_blocked() const { return blocked_; }
  // Why the target has no plan; empty if it has.
  [[nodiscard]] const std::string &problem() const { return problem_; }
  [[nodiscard]] int plan_count() const { return plan_count_; }
  [[nodiscard]] const crane_result &last_result() const { return last_result_; }

 private:
  enum class Aim : std::uint8_t { kTarget, kRest };
  struct Wish {
    Aim aim;
    double lead;        // s of the user's time, from the search's beginning to the takeover
    double waited = 0;  // likewise, in earlier tries
  };
  struct Search {
    Wish wish;
    std::optional<double> takeover;  // on the crane's clock; none for a start from the present
    double age = 0;
  };

  [[nodiscard]] Aim aim() const { return target_ ? Aim::kTarget : Aim::kRest; }
  void watch(const Frame &frame);
  void look_at_obstacles();
  void begin(const Wish &wish, const Frame &frame);
  [[nodiscard]] double deadline(const Search &search) const;
  void step(const Frame &frame);
  void publish();
  void fail(Aim aim, const std::string &message);
  void steady_for_a_while();

  crane::Planner *planner_;
  LiveCrane *crane_;
  Obstacles *obstacles_;

  std::optional<crane_state> start_;         // until the first plan from it
  std::optional<crane_state> target_;        // what the user wants
  std::optional<crane_state> flown_target_;  // where the plan in force leads
  bool target_is_new_ = false;               // no search for it has ended yet
  bool on_course_ = false;                   // the plan in force leads to target_
  bool blocked_ = false;
  bool strayed_ = false;
  double retry_at_ = 0;    // on the crane's clock
  double peak_error_ = 0;  // m; since the last recovery failed

  std::optional<Wish> wish_;
  std::optional<Search> search_;
  std::string problem_;
  int plan_count_ = 0;
  crane_result last_result_ = crane::make<crane_result>();
};

}  // namespace crane_demos
