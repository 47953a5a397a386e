#include "driver/pilot.hpp"

#include <algorithm>
#include <utility>

#include "machine/drive_space.hpp"
#include "planner/ends.hpp"
#include "planner/sectors.hpp"
#include "planner/settling.hpp"
#include "refinement/rope_projection.hpp"
#include "search/braking.hpp"

namespace crane_core {
namespace {

Course resting_at(const Vec3 &position) {
  return {Trajectory(Piece::coasting(FlatState::at_rest(position), 0))};
}

// The planner's, in the sector of slew and load chart that holds a load at rest there.
std::shared_ptr<const Machine> machine_for(const Planner &planner, const Vec3 &position) {
  const std::shared_ptr<const Machine> there =
      sector_around(*planner.machine(), position, planner.slew_in(FlatState::at_rest(position)));
  return there ? there : planner.machine();
}

// Only a recovery can be faster than the planner's own limits.
bool keeps_speed(const Machine &machine, const Plan &plan, const Vec3 &top_speed) {
  constexpr int kSamples = 40;
  for (int i = 1; i <= kSamples && plan.verdict.limits_hold_from > 0; ++i) {
    const double time = plan.verdict.limits_hold_from * i / kSamples;
    const Vec3 speed = machine.sample_at(plan.motion.held_motion(time)).state.drive_speed;
    if ((speed.cwiseAbs().array() > top_speed.array()).any()) return false;
  }
  return true;
}

// Of its load, at its near_radius give or take `tolerance`.
void require_rated(const CraneSpec &crane, double tolerance) {
  const double radius = crane.near_radius;
  const LoadChart::Span here{radius - tolerance, radius + tolerance};
  if (crane.load_chart.span_for(crane.payload.mass, here, radius)) return;
  throw Refusal(Cause::kTarget, "the new load of ", crane.payload.mass,
                " kg is too heavy: at a radius of ", radius, " m, the rated load is ",
                crane.load_chart.rated_load(radius), " kg");
}

}  // namespace

Pilot::Pilot(Planner &planner, const Budget &per_frame, const Vec3 &position)
    : planner_(planner),
      per_frame_(per_frame),
      machine_(machine_for(planner, position)),
      world_revision_(planner.world().revision()) {
  const FlatState rest = settled(*machine_, *planner_.indexed_world(), FlatState::at_rest(position),
                                 planner_.settings().position_tolerance);
  require_within_reach(*machine_, rest, Cause::kStart, "the load ");
  if (machine_ != planner_.machine()) planner_.set_machine(machine_);
  rest_at(rest.position());
}

void Pilot::require_within_reach(const Machine &machine, const FlatState &rest, Cause cause,
                                 const char *name) const {
  const SignalSet travel = machine.signals_of_kind(Signal::Kind::kTravel);
  if (const auto objection = machine.objection_to(rest, travel, planner_.settings().origin)) {
    throw Refusal(cause, name, *objection);
  }
}

bool Pilot::is_supported() const {
  const auto is_at = [&](const std::optional<Vec3> &support) {
    return support && (position() - *support).norm() <= touching();
  };
  return std::ranges::any_of(supports_, is_at);
}

// m. A load this near to a surface touches it, for all that is known.
double Pilot::touching() const { return 1e-3 * machine_->ratings().longest_rope; }

void Pilot::begin_frame() {
  has_planned_ = false;
  iterations_ = 0;
}

void Pilot::note_planning() {
  if (!std::exchange(has_planned_, true)) watch_ = {};
}

Budget Pilot::budget_left(double share) const {
  // s. A request always gets one iteration, and 0 would be no limit.
  constexpr double kInstant = 1e-9;
  Budget left;
  if (per_frame_.seconds > 0) {
    left.seconds = std::max(share * (per_frame_.seconds - watch_.seconds()), kInstant);
  }
  if (per_frame_.iterations > 0) {
    const uint64_t unused = per_frame_.iterations - std::min(iterations_, per_frame_.iterations);
    left.iterations =
        share < 1 ? static_cast<uint64_t>(share * static_cast<double>(unused)) : unused;
    left.iterations = std::max<uint64_t>(left.iterations, 1);
  }
  return left;
}

void Pilot::find_supports() {
  const auto support_at = [&](double time) {
    const Vec3 position = course().motion.position(time);
    const bool is_on =
        overlaps_obstacle(*machine_, planner_.world(), position - touching() * Vec3::UnitZ());
    return is_on ? std::optional(position) : std::nullopt;
  };
  supports_ = {support_at(0), support_at(kInfinity)};
}

void Pilot::note_new_plan() {
  time_ = 0;
  ++plan_count_;
  fault_.reset();
  starts_at_rest_ = course().motion.state(0).is_at_rest();
  find_supports();
}

void Pilot::check() {
  fault_ = planner_.check({course().motion, &course().record}, time_, false).fault;
}

bool Pilot::notice_changes() {
  if (machine_ == planner_.machine() && world_revision_ == planner_.world().revision())
    return false;
  note_planning();
  check();
  if (machine_ != planner_.machine()) {
    // The load keeps to its plan in the new air, and the tracker moves the drives to suit.
    planner_.keep_published_motion();
  }
  machine_ = planner_.machine();
  world_revision_ = planner_.world().revision();
  find_supports();
  return true;
}

Attempt Pilot::improve(Request request) {
  note_planning();
  const double cost = course().motion.rest_from(time_).cost(planner_.rules().snap_weight);
  return ask(std::move(request), 1, Vec3::Constant(kInfinity), cost);
}

Attempt Pilot::seek(Request request, double share, const Vec3 &top_speed) {
  note_planning();
  return ask(std::move(request), share, top_speed, kInfinity);
}

Attempt Pilot::ask(Request request, double share, const Vec3 &top_speed, double cost_left) {
  if (!request.start) request.takeover_time = time_;
  request.may_escape = true;
  request.budget = budget_left(share);
  try {
    planner_.begin(request);
  } catch (const Refusal &refusal) {
    using Kind = Blockage::Kind;
    const Kind kind = refusal.cause() == Cause::kStart ? Kind::kStart : Kind::kTarget;
    return {false, true, 0, Blockage{kind, refusal.what(), refusal.obstacle(), refusal.body()}};
  }
  machine_ = planner_.machine();  // perhaps in another sector, which is no change to notice
  planner_.step({});
  const Plan &plan = planner_.best_plan();
  const bool has_plan = plan.exists() && keeps_speed(*machine_, plan, top_speed);
  // A host may redraw for each new plan, so the same one is not published again.
  constexpr double kRounding = 1e-9;
  const bool is_new = has_plan && !(std::abs(plan.cost - cost_left) <= kRounding * plan.cost);
  if (!is_new) planner_.cancel();
  planner_.finish();
  if (is_new) note_new_plan();
  const Statistics &statistics = planner_.statistics();
  iterations_ += statistics.iterations;
  return {has_plan, statistics.is_exhausted, statistics.iterations};
}

Query Pilot::query(double speed_scale, double more_clearance) {
  note_planning();
  const Trajectory &motion = course().motion;
  const FlatState start = cleaned_up(*machine_, motion, time_, motion.state(time_));
  planner_.turn_to_sector(start);
  machine_ = planner_.machine();
  Rules rules = planner_.rules();
  rules.clearance += more_clearance;
  const Query bare{
      {planner_.machine_at(speed_scale), planner_.indexed_world(), rules, {start, std::nullopt}},
      Method::kRefined,
      &cache_,
      true};
  return bare.along(course(), {std::min(time_, motion.duration()), 0, true, true});
}

void Pilot::fly(Course course) {
  planner_.publish(std::move(course));
  note_new_plan();
}

void Pilot::fly_unproven(Course course) {
  const Trajectory &motion = course.motion;
  const Problem problem(machine_, planner_.indexed_world(), planner_.rules(),
                        {motion.state(0), std::nullopt});
  course.record.easings = problem.exemptions().easings;
  fly(std::move(course));
  check();
}

bool Pilot::try_stored(const Goal &goal, double speed_scale) {
  note_planning();
  Course stored = goal.stored;
  if (speed_scale < 1) stored.motion = stored.motion.time_scaled(1 / speed_scale);
  const Trajectory &motion = stored.motion;
  // Wide enough for pieces that went through a text file.
  const double rounding = 1e3 * machine_->length_tolerance();
  const FlatState here = FlatState::at_rest(position());
  if (!is_within(*machine_, motion.state(0), here,
                 std::max(rounding, planner_.settings().position_tolerance)) ||
      !ends_at_rest(*machine_, motion)) {
    return false;
  }
  if (!goal.has_record) {
    const Problem problem(machine_, planner_.indexed_world(), planner_.rules(),
                          {motion.state(0), motion.state(kInfinity)});
    stored.record.easings = problem.exemptions().easings;
  }
  if (planner_.check({motion, &stored.record, rounding}, 0, false).fault) return false;
  fly(std::move(stored));
  starts_at_rest_ = true;
  return true;
}

// Where the slew has more than a turn, a place beyond one stop is within reach from the other side.
Vec3 Pilot::before_slew_stops(const Vec3 &position) const {
  const CraneSpec &crane = machine_->data_sheet();
  if (!crane.slews() || plan_count_ == 0) return position;
  const auto slew_at = [&](const Vec3 &place) { return machine_->to_drive_space(place)[kSlew]; };
  const double planned = planner_.published_slew().unwrapped(time_, slew_at(this->position()));
  const double slew = turn_nearest(slew_at(position), planned);
  const Drive &drive = crane.drives[kSlew];
  return stepped(*machine_, position, {std::clamp(slew, drive.lowest, drive.highest) - slew, 0, 0});
}

void Pilot::rest_at(const Vec3 &position) {
  // Share of the longest rope: how far into an obstacle a load that leans on it may be read.
  constexpr double kPressed = 0.01;
  note_planning();
  const FlatState rest =
      settled(*machine_, *planner_.indexed_world(),
              FlatState::at_rest(machine_->nearest_rest(before_slew_stops(position))),
              kPressed * machine_->ratings().longest_rope);
  // A request keeps what is left of the job.
  if (!seek(stop_request(rest)).has_plan) fly_unproven(resting_at(rest.position()));
}

bool Pilot::brake_regardless() {
  const Query stop = query();
  const Problem recovering = stop.problem.with_recovery(recovery_from(*machine_, stop.start));
  const std::optional<Trajectory> brake = braking(recovering, stop.start, stop.ongoing);
  if (!brake || brake->empty()) return false;
  fly_unproven({on_rope(recovering, *brake)});
  return true;
}

void Pilot::use_machine(std::shared_ptr<const Machine> machine) {
  planner_.set_machine(std::move(machine));
  notice_changes();
}

void Pilot::change_load(const LoadChange &change) {
  note_planning();
  CraneSpec crane = machine_->data_sheet();
  crane.payload = change.payload;
  if (crane.slews()) {
    crane.near_radius = machine_->rope_top_at_rest(position()).head<2>().norm();
    require_rated(crane, std::max(machine_->slop(), planner_.settings().position_tolerance));
  }
  std::shared_ptr<const Machine> loaded = make_machine(crane, machine_->instructions());
  const Vec3 center = position() - change.drop * Vec3::UnitZ();
  const FlatState rest = settled(*loaded, *planner_.indexed_world(), FlatState::at_rest(center),
                                 planner_.settings().position_tolerance);
  require_within_reach(*loaded, rest, Cause::kTarget, "the new load ");
  Course resting = resting_at(rest.position());
  planner_.set_machine(loaded);
  machine_ = std::move(loaded);
  fly_unproven(std::move(resting));
}

}  // namespace crane_core
