// A game's side of the frame loop: it flies the published plan, reads the crane in its own way,
// asks for a plan, and has each answer judged.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "crane_planner.hpp"
#include "dice.hpp"
#include "game.hpp"
#include "trial.hpp"

namespace crane_properties {

// How the host tells the planner where the load is.
enum class Reading {
  kTakeover,
  kSample,            // of the plan, as it is
  kMeasurement,       // drives and sway, without the vertical acceleration
  kNoisyMeasurement,  // likewise, with noise that position_tolerance covers
  kNoisyPosition,     // a sample whose position has more noise than position_tolerance covers
  kPushed             // likewise, and the load is then where that reading has put it
};

struct Habits {
  Reading reading;
  double noise;         // m
  uint64_t iterations;  // for each frame
  bool moves_props;     // in the middle of every search

  [[nodiscard]] bool is_beyond_tolerance() const { return reading >= Reading::kNoisyPosition; }
};

// The loop has failed.
struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Host {
 public:
  Host(const crane_config &crane, const Level &level, const std::vector<crane_obstacle> &obstacles,
       const Point &start, const Habits &habits, Dice &dice);

  void add(const crane_obstacle &obstacle);
  void fly(double seconds);

  // Asks for a move, or without a target for a stop, and publishes it. False if there is none.
  bool ask(const std::optional<Point> &target);
  // Asks for a stop, which must be found, and leaves the published plan alone.
  void try_stopping();
  // Seconds until the published plan runs into something.
  double time_to_fault();

  [[nodiscard]] Motion now() const;
  [[nodiscard]] const Pieces &plan() const { return plan_; }
  [[nodiscard]] double time_into_plan() const { return time_; }
  [[nodiscard]] const std::vector<crane_obstacle> &obstacles() const { return obstacles_; }
  [[nodiscard]] const std::string &last_message() const { return message_; }
  [[nodiscard]] const std::optional<Request> &last_request() const { return asked_; }
  [[nodiscard]] const StopTally &stops() const { return stops_; }

 private:
  std::optional<crane_state> read();
  std::optional<crane_result> search(const std::optional<crane_state> &start,
                                     const std::optional<Point> &target);
  std::optional<crane_result> search_or_take_over(const std::optional<Point> &target);
  void move_prop();
  void judge(const crane::Trajectory &trajectory, const crane_result &result,
             const std::optional<Point> &target);

  crane_config crane_;
  Level level_;
  Habits habits_;
  Dice *dice_;
  crane::Planner planner_;
  std::vector<crane_obstacle> obstacles_;  // the prop comes first
  std::vector<crane_obstacle_id> ids_;
  Point start_;
  Pieces plan_;
  double time_ = 0;
  double slew_ = 0;               // at the plan's start
  Point misreading_{};            // by which the plan is off the load
  std::optional<Request> asked_;  // with a start, even for a takeover
  std::vector<Motion> eased_ends_;
  std::string message_;
  bool wants_first_plan_ = false;
  bool was_refused_ = false;
  StopTally stops_;
};

}  // namespace crane_properties
