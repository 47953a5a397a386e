#include "host.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "dense_check.hpp"
#include "random_site.hpp"
#include "report_check.hpp"

namespace crane_properties {
namespace {

// Beyond where the crane can reach, but for a near one only just.
crane_obstacle prop_for(const crane_config &crane, bool is_near) {
  auto prop = crane::make<crane_obstacle>();
  prop.shape = CRANE_SHAPE_SPHERE;
  prop.radius = size_of(crane) / 100;
  double steel = 0;
  for (const crane_part &part : parts_of(crane)) steel = std::max(steel, reach_of(*part.shape));
  const double reach = slews(crane) ? longest_levers(crane)[0] : crane.bridge_range[1];
  prop.center[0] = reach + steel + size_of(crane) * (is_near ? 0.7 : 10);
  prop.center[1] = crane.trolley_range[0];
  return prop;
}

}  // namespace

Host::Host(const crane_config &crane, const Level &level,
           const std::vector<crane_obstacle> &obstacles, const Point &start, const Habits &habits,
           Dice &dice)
    : crane_(crane),
      level_(level),
      habits_(habits),
      dice_(&dice),
      planner_(level.config(crane)),
      start_(start) {
  add(prop_for(crane, dice.chance(0.3)));
  for (const crane_obstacle &obstacle : obstacles) add(obstacle);
}

void Host::add(const crane_obstacle &obstacle) {
  ids_.push_back(planner_.add_obstacle(level_.obstacle(obstacle)));
  obstacles_.push_back(obstacle);
}

void Host::fly(double seconds) { time_ += plan_.empty() ? 0 : seconds; }

Motion Host::now() const {
  Motion motion = plan_.empty() ? at_rest(start_) : motion_at(plan_, time_);
  for (int axis = 0; axis < 3; ++axis) motion[0][axis] -= misreading_[axis];
  return motion;
}

double Host::time_to_fault() {
  return plan_.empty() ? INFINITY : planner_.check(time_).time - time_;
}

std::optional<crane_state> Host::read() {
  if (plan_.empty()) return level_.state(now());
  if (habits_.reading == Reading::kTakeover) return std::nullopt;
  const auto noise = [&](double scale) { return scale * habits_.noise * dice_->between(-1, 1); };
  if (habits_.reading == Reading::kSample || habits_.is_beyond_tolerance()) {
    Motion motion = now();
    for (double &coordinate : motion[0]) coordinate += noise(1);
    return level_.state(motion);
  }
  const crane_sample seen = planner_.sample(time_);
  const double rate = 1 / swing_time(crane_, now()[0]);
  const double angle = 1 / seen.drive_position[CRANE_HOIST];
  const Point levers = longest_levers(crane_);
  auto measurement = crane::make<crane_measurement>();
  for (int drive = 0; drive < 3; ++drive) {
    measurement.drive_position[drive] = seen.drive_position[drive] + noise(1 / levers[drive]);
    measurement.drive_speed[drive] = seen.drive_speed[drive] + noise(rate / levers[drive]);
  }
  measurement.alpha = seen.alpha + noise(angle);
  measurement.beta = seen.beta + noise(angle);
  measurement.alpha_rate = seen.alpha_rate + noise(angle * rate);
  measurement.beta_rate = seen.beta_rate + noise(angle * rate);
  return planner_.measured_state(measurement);
}

void Host::move_prop() {
  crane_obstacle &prop = obstacles_.front();
  if (dice_->chance(0.7)) prop.center[2] = size_of(crane_) * dice_->between(0, 1);
  planner_.move_obstacle(ids_.front(), level_.obstacle(prop).center);
}

std::optional<crane_result> Host::search(const std::optional<crane_state> &start,
                                         const std::optional<Point> &target) {
  const crane_state goal = level_.state(at_rest(target.value_or(Point{})));
  auto request = crane::make<crane_request>();
  request.flags = CRANE_REQUEST_ESCAPE | CRANE_REQUEST_SURVIVE_EDITS;
  if (!start) request.flags |= CRANE_REQUEST_TAKEOVER;
  if (!target) request.flags |= CRANE_REQUEST_STOP;
  if (wants_first_plan_) request.flags |= CRANE_REQUEST_FIRST_PLAN;
  request.start = start ? &*start : nullptr;
  request.target = target ? &goal : nullptr;
  request.takeover_time = time_;
  request.iteration_limit = habits_.iterations;
  asked_ = {start ? level_.own_motion(*start) : motion_at(plan_, time_)};
  if (target) asked_->target = at_rest(*target);
  auto result = crane::make<crane_result>();
  try {
    planner_.begin(request);
    if (habits_.moves_props) {
      planner_.step(0, 1);
      move_prop();
    }
    planner_.step(INFINITY, 0, &result);
    judge(planner_.best_so_far(), result, target);
  } catch (const crane::Error &error) {
    message_ = error.what();
    was_refused_ = error.status() == CRANE_INVALID_START;
    // Only noise beyond the tolerance can put the load where it cannot be.
    const bool is_bad_reading =
        error.status() == CRANE_INVALID_START && start && habits_.is_beyond_tolerance();
    if (error.status() != CRANE_NO_PLAN && !is_bad_reading) throw Fault(message_);
    return std::nullopt;
  }
  return result;
}

// Noise beyond the tolerance may show the load running into an end stop or a floor. A host then
// stops it from where the plan says that it is.
std::optional<crane_result> Host::search_or_take_over(const std::optional<Point> &target) {
  std::optional<crane_result> result = search(read(), target);
  if (!target && habits_.is_beyond_tolerance()) ++stops_.asked;
  if (result || target) return result;
  if (habits_.is_beyond_tolerance()) {
    ++(was_refused_ ? stops_.refused : stops_.not_found);
    result = search(std::nullopt, target);
  }
  if (!result) throw Fault("no stop: " + message_);
  return result;
}

bool Host::ask(const std::optional<Point> &target) {
  const std::optional<crane_result> result = search_or_take_over(target);
  if (!result) return false;
  const Point load = now()[0];
  planner_.finish();
  plan_ = level_.own_pieces(planner_.trajectory().pieces());
  slew_ = planner_.sample(0).drive_position[CRANE_SLEW];
  time_ = 0;
  for (int axis = 0; axis < 3 && habits_.reading == Reading::kNoisyPosition; ++axis) {
    misreading_[axis] = motion_at(plan_, 0)[0][axis] - load[axis];
  }
  if (result->least_gap < crane_.clearance) {
    eased_ends_.push_back(motion_at(plan_, 0));
    if (target) eased_ends_.push_back(motion_at(plan_, INFINITY));
  }
  return true;
}

// Mostly it is enough to know that there is one.
void Host::try_stopping() {
  wants_first_plan_ = dice_->chance(0.95);
  search_or_take_over(std::nullopt);
  wants_first_plan_ = false;
}

void Host::judge(const crane::Trajectory &trajectory, const crane_result &result,
                 const std::optional<Point> &target) {
  const Pieces pieces = level_.own_pieces(trajectory.pieces());
  // Corrections must not pile up. Holding a fixed rope takes more pieces, and so does a long move.
  const double most_pieces = (has_fixed_rope(crane_) ? 900 : 300) +
                             3 * duration_of(pieces) / swing_time(crane_, motion_at(pieces, 0)[0]);
  if (static_cast<double>(pieces.size()) > most_pieces)
    throw Fault(fmt::format("a plan has {} pieces", pieces.size()));
  const Motion start = motion_at(pieces, 0);
  const double forgiven = 3 * crane_.position_tolerance + 1e-6 * crane_.hoist_range[1];
  if (!(distance(start[0], (*asked_->start)[0]) <= forgiven))
    throw Fault("a plan begins elsewhere");

  const double slew = trajectory.sample(0).drive_position[CRANE_SLEW];
  if (slews(crane_) && !plan_.empty() &&
      !(std::abs(slew - slew_ - slewed_by(crane_, plan_, time_)) < kTurn / 2)) {
    throw Fault("the slew jumps by a turn");
  }

  // Most frames only shorten the last plan, and judging each would take most of the time.
  if (!dice_->chance(0.04)) return;
  Demand demand{start,       std::nullopt, result.limits_hold_from, result.clearance_holds_from,
                eased_ends_, slew};
  if (target) demand.target = at_rest(*target);
  std::string fault = fault_of(crane_, obstacles_, demand, pieces, 200);
  if (fault.empty() && dice_->chance(0.1))
    fault = untruth_in(result, crane_, obstacles_, ids_, pieces);
  if (!fault.empty()) throw Fault((target ? "a move: " : "a stop: ") + fault);
}

}  // namespace crane_properties
