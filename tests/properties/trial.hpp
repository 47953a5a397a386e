// One planner under test: puts requests to it, judges each answer and keeps a record.
#pragma once

#include <optional>
#include <string>

#include "crane_planner.hpp"
#include "level.hpp"
#include "random_crane.hpp"
#include "rules_check.hpp"

namespace crane_properties {

struct Request {
  std::optional<Motion> start{};   // none: take over at `at`
  std::optional<Motion> target{};  // none: stop
  double at = 0;
  bool has_known_solution = true;
  bool is_impossible = false;  // so it must be refused, or end without a plan
  bool is_promised = false;    // so the first iteration must give it
  uint64_t polish = 0;         // iterations after the first plan
  bool needs_polish = false;   // so the trial's limit on that does not hold
  Rules rules{};
  bool keeps_rules = false;  // of the last move, in place of `rules`
};

enum class Verdict {
  kSolved,  // or rightly refused
  kOpen,    // no plan, and none is known
  kUnsolved,
  kWrong
};

struct Exchange {
  Request request;
  std::vector<crane_obstacle> added;  // since the last request
  Verdict verdict = Verdict::kSolved;
  std::string remark{};
  crane_result result{};
};

class Trial {
 public:
  // `patience` is the number of iterations within which a known solution must be found.
  Trial(const Crane &crane, const Level &level, uint64_t patience, uint64_t most_polish)
      : crane_(crane),
        level_(level),
        patience_(patience),
        most_polish_(most_polish),
        planner_(level.config(crane)) {}

  void add(const std::vector<crane_obstacle> &obstacles);
  void replace(std::size_t index, const crane_obstacle &obstacle);
  void remove(std::size_t index);

  // Whether the request was solved.
  bool ask(const Request &request);
  // Marks the last answer as wrong, unless `fault` is empty.
  void object(const std::string &fault);

  [[nodiscard]] const Crane &crane() const { return crane_; }
  [[nodiscard]] const std::vector<crane_obstacle> &obstacles() const { return obstacles_; }
  [[nodiscard]] const Pieces &plan() const { return plan_; }
  [[nodiscard]] const std::vector<Exchange> &record() const { return record_; }
  [[nodiscard]] bool has_only_added_obstacles() const { return has_only_added_; }

 private:
  crane_result search(const Request &request);
  std::string judge_rules(const Request &request, const Pieces &before);
  std::string judge_slew(const Request &request, const Pieces &before);
  std::string judge(const Request &request, const crane_result &result);

  Crane crane_;
  Level level_;
  uint64_t patience_;
  uint64_t most_polish_;
  crane::Planner planner_;
  std::vector<crane_obstacle> obstacles_;
  std::vector<crane_obstacle_id> ids_;
  std::vector<crane_obstacle> added_;
  bool has_only_added_ = true;
  Pieces plan_;
  double slew_ = 0;  // at its start
  Rules rules_;      // of the last move
  Pieces
      flown_;  // since they were given, up to the plan's end; none if a stop or a push came between
  std::vector<Exchange> record_;
};

}  // namespace crane_properties
