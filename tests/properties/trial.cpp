#include "trial.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "report_check.hpp"

namespace crane_properties {

void Trial::add(const std::vector<crane_obstacle> &obstacles) {
  for (const crane_obstacle &obstacle : obstacles) {
    ids_.push_back(planner_.add_obstacle(level_.obstacle(obstacle)));
    obstacles_.push_back(obstacle);
    added_.push_back(obstacle);
  }
}

void Trial::replace(std::size_t index, const crane_obstacle &obstacle) {
  planner_.update_obstacle(ids_[index], level_.obstacle(obstacle));
  obstacles_[index] = obstacle;
  has_only_added_ = false;
}

void Trial::remove(std::size_t index) {
  planner_.remove_obstacle(ids_[index]);
  ids_.erase(ids_.begin() + index);
  obstacles_.erase(obstacles_.begin() + index);
  has_only_added_ = false;
}

crane_result Trial::search(const Request &request) {
  const crane_state start = level_.state(request.start.value_or(Motion{}));
  const crane_state target = level_.state(request.target.value_or(Motion{}));
  auto call = crane::make<crane_request>();
  call.start = request.start ? &start : nullptr;
  call.target = request.target ? &target : nullptr;
  if (!request.start) call.flags |= CRANE_REQUEST_TAKEOVER;
  if (!request.target) call.flags |= CRANE_REQUEST_STOP;
  Rules in_level = request.rules;
  for (auto &via : in_level.via) {
    std::ranges::copy(level_.point(point_of(via.data())), via.begin());
    via[3] = level_.length(via[3]);
  }
  const crane_rules rules = in_level.abi();
  call.rules = &rules;
  if (request.keeps_rules) call.flags |= CRANE_REQUEST_KEEP_RULES;
  call.takeover_time = request.at;
  // Where there may be no plan, a long search would only cost time.
  call.iteration_limit = request.has_known_solution ? patience_ : 1 + patience_ / 50;
  if (request.is_promised) call.iteration_limit = 1;

  planner_.begin(call);
  auto so_far = crane::make<crane_result>();
  bool goes_on = true;
  do {
    goes_on = planner_.step(0, 1, &so_far);
  } while (goes_on && std::isinf(so_far.cost));
  const uint64_t polish =
      request.needs_polish ? request.polish : std::min(request.polish, most_polish_);
  if (goes_on && polish > 0) planner_.step(0, polish);
  return planner_.finish();
}

// Rules that are kept hold for all that has been flown since they were given.
std::string Trial::judge_rules(const Request &request, const Pieces &before) {
  if (!request.target || (request.keeps_rules && (request.start || flown_.empty()))) {
    flown_.clear();
    return {};
  }
  flown_.resize(request.keeps_rules ? flown_.size() - before.size() : 0);
  double left = request.keeps_rules ? request.at : 0;
  for (crane_piece piece : before) {
    piece.duration = std::min(piece.duration, left);
    left -= piece.duration;
    if (piece.duration > 0) flown_.push_back(piece);
  }
  flown_.insert(flown_.end(), plan_.begin(), plan_.end());
  for (const double share : {0.03, 0.5, 0.97}) {
    if (planner_.check(share * duration_of(plan_)).verdict != CRANE_VERDICT_CLEAR) {
      return fmt::format("crane_planner_check fails from {} of the duration on", share);
    }
  }
  return rule_fault_of(crane_, rules_, flown_);
}

// A first plan begins in the turn nearest to the range's middle, and one that goes on from another
// in that plan's turn.
std::string Trial::judge_slew(const Request &request, const Pieces &before) {
  if (!slews(crane_)) return {};
  const double earlier = std::exchange(slew_, planner_.sample(0).drive_position[CRANE_SLEW]);
  if (!before.empty() && request.start && !request.keeps_rules) return {};
  const double near =
      before.empty() ? middle_slew(crane_) : earlier + slewed_by(crane_, before, request.at);
  if (std::abs(slew_ - near) <= kTurn / 2 + 1e-6) return {};
  return fmt::format("begins with a slew of {}, and not in the turn of {}", slew_, near);
}

std::string Trial::judge(const Request &request, const crane_result &result) {
  if (request.is_impossible) return "has a plan that cannot be";
  Demand demand{request.start ? *request.start : motion_at(plan_, request.at), request.target,
                result.limits_hold_from};
  const Pieces before = std::exchange(plan_, level_.own_pieces(planner_.trajectory().pieces()));
  if (std::string fault = judge_slew(request, before); !fault.empty()) return fault;
  demand.slew = slew_;
  if (request.target && !request.keeps_rules) rules_ = request.rules;
  const crane_config slowed = slowed_by(crane_, request.target ? rules_ : Rules{});
  if (std::string fault = fault_of(slowed, obstacles_, demand, plan_); !fault.empty()) return fault;
  if (std::string fault = judge_rules(request, before); !fault.empty()) return fault;

  const double weight = crane_.quickest != 0 ? result.snap_weight : crane_.snap_weight;
  const double duration = duration_of(plan_), cost = cost_of(weight, plan_);
  const double slack = 1e-6 * cost;
  if (!(std::abs(result.duration - duration) <= slack && std::abs(result.cost - cost) <= slack)) {
    return fmt::format("states duration {} and cost {}, but has {} and {}", result.duration,
                       result.cost, duration, cost);
  }
  if (!(result.cost_lower_bound <= cost + slack)) {
    return fmt::format("costs {}, below its lower bound of {}", cost, result.cost_lower_bound);
  }
  // A stop is not bound by a speed scale, so the move after it may have to slow down.
  const bool resumes = request.keeps_rules && flown_.empty();
  const bool was_pushed = std::ranges::any_of(
      record_, [](const Exchange &each) { return each.request.keeps_rules && each.request.start; });
  if (request.has_known_solution && !resumes && !was_pushed && result.limits_hold_from > 0) {
    return fmt::format("passes limits for {} s without need", result.limits_hold_from);
  }
  if (std::string wrong = untruth_in(result, crane_, obstacles_, ids_, plan_); !wrong.empty()) {
    return wrong;
  }
  if (std::string wrong = untruth_in_samples(planner_.trajectory(), crane_, plan_);
      !wrong.empty()) {
    return wrong;
  }
  const crane_check check = planner_.check();
  if (check.verdict != CRANE_VERDICT_CLEAR) {
    return fmt::format("crane_planner_check gives verdict {} at {} s", check.verdict, check.time);
  }
  // Both gaps are bounds, which may be proven in different ways.
  const auto [less, more] = std::minmax(check.least_gap, result.least_gap);
  if (check.exemptions != result.exemptions || more > widest_gap_stated_as(less, crane_)) {
    return fmt::format("states exemptions {} and a gap of {}, but its check {} and {}",
                       result.exemptions, result.least_gap, check.exemptions, check.least_gap);
  }
  // Throws unless the pieces can be stored and taken up again.
  const crane::Trajectory restored(level_.config(crane_), planner_.trajectory().pieces());
  return {};
}

void Trial::object(const std::string &fault) {
  if (fault.empty()) return;
  record_.back().verdict = Verdict::kWrong;
  record_.back().remark = fault;
}

bool Trial::ask(const Request &request) {
  Exchange &exchange = record_.emplace_back();
  exchange.request = request;
  exchange.added = std::exchange(added_, {});
  try {
    exchange.result = search(request);
    object(judge(request, exchange.result));
  } catch (const crane::Error &error) {
    exchange.remark = error.what();
    if (error.status() != CRANE_NO_PLAN && error.status() != CRANE_INVALID_START &&
        (error.status() != CRANE_INVALID_TARGET || request.has_known_solution)) {
      exchange.verdict = Verdict::kWrong;
    } else if (!request.is_impossible) {
      exchange.verdict = request.has_known_solution ? Verdict::kUnsolved : Verdict::kOpen;
    }
  }
  return exchange.verdict == Verdict::kSolved;
}

}  // namespace crane_properties
