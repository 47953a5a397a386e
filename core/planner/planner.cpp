#include "planner/planner.hpp"

#include <utility>

#include "certification/job_proof.hpp"
#include "machine/drive_signals.hpp"
#include "planner/anchoring.hpp"
#include "planner/concessions.hpp"
#include "planner/ends.hpp"
#include "planner/job_refusals.hpp"
#include "planner/settling.hpp"
#include "planner/stopwatch.hpp"

namespace crane_core {
namespace {

RrtStar::Settings tree_settings(const PlannerSettings &settings, ThreadPool &threads) {
  // Beside refinement the tree only has to remember ways, and a small one is quicker to upkeep.
  constexpr size_t kNodesBesideRefinement = 2048;
  const size_t nodes = settings.method == Method::kTree ? SIZE_MAX : kNodesBesideRefinement;
  return {settings.rules.snap_weight, settings.seed, settings.max_tree_bytes, nodes, &threads};
}

const FlatState &given_or_last(const std::optional<FlatState> &given,
                               const std::optional<FlatState> &last, bool fresh, const char *name) {
  if (!given && (!last || fresh)) {
    throw Refusal(Cause::kArgument, "request.", name, " is NULL, and there is no earlier ", name,
                  " to keep");
  }
  return given ? *given : *last;
}

}  // namespace

Planner::Planner(std::shared_ptr<const Machine> machine, const PlannerSettings &settings)
    : settings_(settings),
      machine_(std::move(machine)),
      world_(std::make_shared<World>()),
      threads_(settings.threads),
      memory_{&threads_, settings.stages, RrtStar(machine_, tree_settings(settings, threads_))} {
  // Now, so that the first request need not wait for it.
  cache_.use_for(machine_);
}

// ---- Changes

void Planner::drop_task() {
  task_ = {};
  problem_.reset();
}

void Planner::interrupt(Interruption interruption) {
  if (is_searching_ && !is_cancelled()) cancellation_ = std::move(interruption);
  cancel();
  drop_task();
}

void Planner::set_payload(const Payload &payload) { set_machine(machine_->with_payload(payload)); }

void Planner::set_machine(std::shared_ptr<const Machine> machine) {
  interrupt({Interruption::Kind::kPayload});
  use_machine(std::move(machine));
}

void Planner::use_machine(std::shared_ptr<const Machine> machine) {
  machine_ = std::move(machine);
  slowed_.reset();
  memory_.tree.use_machine(machine_at(memory_.job.speed_scale));
  memory_.edited = {Vec3::Constant(-kInfinity), Vec3::Constant(kInfinity)};
  memory_.forget_searches();
}

SectorChoice Planner::sector_for(const Request &request, const Start &start,
                                 const std::optional<FlatState> &target,
                                 std::optional<double> aim) const {
  return sector_for_move({*machine_, *world_, settings_.rules.clearance, {}}, start.slew,
                         {start.state, target}, request.job, aim);
}

std::shared_ptr<const Machine> Planner::machine_in(const SectorChoice &sector, double speed_scale) {
  if (!sector.machine) return machine_at(speed_scale);
  return speed_scale == 1 ? sector.machine : sector.machine->with_speed_scale(speed_scale);
}

// Returns whether it has begun a new search. A way that is proven to be closed is not tried again.
bool Planner::try_other_way(bool has_ended) {
  if (!ways_.other || !target_) return false;
  if (best_.exists()) {
    ways_ = {ways_.aim};
    return false;
  }
  if (++ways_.fruitless < ways_.patience && !has_ended) return false;
  SectorChoice sector = sector_for(request_, start_, target_, std::exchange(ways_.other, {}));
  try {
    Query query =
        query_for(machine_in(sector, request_.job.speed_scale), request_, start_, target_);
    drop_task();
    if (sector.machine) use_machine(std::move(sector.machine));
    ways_ = {sector.target_slew, has_ended ? std::nullopt : sector.other_slew, 2 * ways_.patience,
             1};
    best_ = {};
    statistics_.cost_lower_bound = std::min(
        statistics_.cost_lower_bound, cost_lower_bound(query.problem, may_need_recovery(query)));
    launch(std::move(query));
    return true;
  } catch (const Refusal &) {
    return false;
  }
}

void Planner::turn_to_sector(const FlatState &start) {
  if (auto sector = sector_around(*machine_, start.position(), slew_in(start)))
    use_machine(std::move(sector));
}

void Planner::touch_world(ObstacleId id) {
  if (!request_.survives_edits) interrupt({Interruption::Kind::kEdit, id});
}

World &Planner::world_to_edit(ObstacleId id) {
  touch_world(id);
  drop_task();
  edited_ = id;
  // No problem may see its world change, so a search that is to go on keeps the old one. Copying
  // more obstacles than this takes longer than a search that has only just begun is worth.
  constexpr size_t kQuickToCopy = 2000;
  if (world_->size() > kQuickToCopy) memory_.abandon_searches_without_allowance();
  if (world_.use_count() > 1) world_ = std::make_shared<World>(*world_);
  return *world_;
}

void Planner::note_edit(const Box &emptied, const Box &filled) {
  memory_.map.note_edit(emptied);
  memory_.map.note_edit(filled);
  const Box reach = machine_->bodies()[kPayloadBody]
                        .bounds_around(machine_->workspace())
                        .grown(machine_->ratings().longest_rope + settings_.rules.clearance);
  const auto meets_a_part = [&](const Box &box) {
    return members_where(machine_->moving_parts(), [&](int body) {
             return machine_->bodies()[body]
                 .envelope.grown(settings_.rules.clearance)
                 .overlaps(box);
           }) != 0;
  };
  const bool may_block_part = meets_a_part(filled);
  if (!reach.overlaps(emptied) && !reach.overlaps(filled) && !may_block_part &&
      !meets_a_part(emptied))
    return;
  ++memory_.layout;
  if (may_block_part) memory_.edited = {Vec3::Constant(-kInfinity), Vec3::Constant(kInfinity)};
  if (filled.empty()) return;

  // The rope reaches an obstacle from any depth below it.
  const double lean = machine_->ratings().longest_rope * machine_->ratings().max_slope;
  Box centers = machine_->bodies()[kPayloadBody].bounds_around(filled);
  centers = centers.grown(settings_.rules.clearance).grown(Vec3(lean, lean, 0));
  centers.low.z() = -kInfinity;
  memory_.edited.include(centers);
}

void Planner::adopt_tree(std::span<const Node> nodes, NodeId root, NodeId goal) {
  interrupt({Interruption::Kind::kTree});
  memory_.forget_searches();
  memory_.tree.adopt(nodes, root, goal);
}

// ---- Requests

Job Planner::job_left(double time) const {
  const Course &course = memory_.published;
  return job_after(course.target ? course.record.job : broken_off_, course.motion, time);
}

Job Planner::job_left_at(const Start &start) const {
  Job whole = job_left(0);
  if (!whole.shapes_path()) return whole;
  return job_left(start.place.is_near
                      ? start.place.time
                      : time_nearest(memory_.published.motion, start.state.position()));
}

const std::shared_ptr<const Machine> &Planner::machine_at(double speed_scale) {
  if (speed_scale == 1) return machine_;
  if (!slowed_ || slowed_->speed_scale() != speed_scale)
    slowed_ = machine_->with_speed_scale(speed_scale);
  return slowed_;
}

// What was found under other rules says nothing of what is best under these.
void Planner::turn_to(const Job &job) {
  if (!continues(job, memory_.job)) memory_.moves = {};
  if (job.speed_scale != memory_.job.speed_scale) {
    memory_.tree.use_machine(machine_at(job.speed_scale));
    memory_.edited = {Vec3::Constant(-kInfinity), Vec3::Constant(kInfinity)};
  }
  memory_.job = job;
}

Planner::Start Planner::start_of(const Request &request) const {
  const Trajectory &published = memory_.published.motion;
  const auto planned_at = [&](double time) {
    return Start{cleaned_up(*machine_, published, time, published.state(time)),
                 {std::min(time, published.duration()), 0, true, true}};
  };
  if (request.takeover_time) {
    if (published.empty()) {
      throw Refusal(Cause::kOutOfOrder, "there is no plan to take over from; plan first");
    }
    Start start = planned_at(*request.takeover_time);
    const FlatState planned = published.state(start.place.time);
    const FlatState carried = carried_over(*published_for_, *machine_, planned);
    if (carried == planned) return start;
    start.state = without_rounding_error(*machine_, carried);
    start.place.distance = distance_between(*machine_, carried, planned);
    start.place.is_exact = false;
    return start;
  }
  const FlatState &given = given_or_last(request.start, last_start_, request.fresh, "start");
  const double tolerance = settings_.position_tolerance;
  Place place = request.fresh ? Place() : locate(*machine_, published, given, tolerance);
  if (place.distance == kInfinity) return {settled(*machine_, *world_, given, tolerance), place};
  const FlatState expected = published.state(place.time);
  // The world or the load may have changed since the plan was made.
  if (tolerance == 0 || !overlaps_obstacle(*machine_, *world_, expected.position())) {
    if (place.is_exact) return {cleaned_up(*machine_, published, place.time, given), place};
    if (is_within(*machine_, given, expected, tolerance)) return planned_at(place.time);
  }
  place.is_exact = false;
  return {settled(*machine_, *world_, given, tolerance, place.is_near ? expected : FlatState()),
          place};
}

Query Planner::query_for(std::shared_ptr<const Machine> machine, const Request &request,
                         const Start &start, const std::optional<FlatState> &target) {
  const Job &job = request.job;
  const Course &published = memory_.published;
  Problem problem(std::move(machine), world_, settings_.rules, {start.state, target});
  if (job != Job()) problem = problem.with_job(anchored(problem, job, published, start.place));
  // The tree cannot keep to a path's rules.
  const Query bare{problem, job.shapes_path() ? Method::kRefined : settings_.method, &cache_,
                   request.may_escape};
  Query query = request.fresh ? bare.along({}, {}) : bare.along(published, start.place);
  if (target && query.earlier && query.earlier->target &&
      !continues(query.problem.job(), published.record.job)) {
    // It was refined under other rules.
    Course earlier = *query.earlier;
    earlier.is_refined = false;
    query.earlier = std::make_shared<Course>(std::move(earlier));
  }
  check_ends(query.problem, settings_.origin);
  check_job(query.problem, !job.is_anchored, settings_.origin);
  return query;
}

void Planner::launch(Query query) {
  problem_ = query.problem;
  edited_ = 0;
  task_ = answer(std::move(query), pace_, memory_, Random(~settings_.seed, requests_ - 1), best_);
}

void Planner::begin(Request request) {
  const Stopwatch watch;
  const uint64_t cancellations = cancellations_;
  world_->index();
  Start start = start_of(request);
  start.slew = slew_in(start.state);
  if (start.place.is_near) start.slew = published_slew_.unwrapped(start.place.time, start.slew);
  if (request.keeps_job) {
    if (!memory_.published.exists())
      throw Refusal(Cause::kOutOfOrder, "there is no plan whose rules could be kept; plan first");
    request.job = job_left_at(start);
  }
  if (!request.job.shapes_path()) request.job = {.speed_scale = request.job.speed_scale};
  std::optional<FlatState> target;
  if (!request.stop) {
    target = settled(*machine_, *world_,
                     given_or_last(request.target, last_target_, request.fresh, "target"),
                     settings_.position_tolerance);
  }
  const bool goes_on = !request.fresh && (start.place.is_near || ways_.fruitless > 0);
  SectorChoice sector = sector_for(request, start, target, goes_on ? ways_.aim : std::nullopt);
  Query query = query_for(machine_in(sector, request.job.speed_scale), request, start, target);

  // Only now, so that a refusal leaves the search under way alone.
  is_searching_ = false;
  cancellations_before_ = cancellations;
  task_ = {};
  if (sector.machine) use_machine(std::move(sector.machine));
  if (target) {
    if (!goes_on) ways_ = {};
    ways_.aim = sector.target_slew;
    ways_.other = sector.other_slew;
  }
  if (request.fresh) {
    memory_.forget();
    paces_ = {};
    requests_ = 0;
  }
  if (target) turn_to(request.job);
  ++requests_;
  request_ = request;
  start_ = start;
  is_start_current_ = true;
  target_ = target;
  const double time = start.place.is_near ? start.place.time : 0;
  pace_ = pace_keeper().pace_of(request.budget, time, request.first_plan);
  pace_keeper().note_request(request.budget, time);
  best_ = before_edit_ = {};
  cancellation_ = {};
  blocking_edit_.reset();
  reported_revision_ = 0;
  statistics_ = {};
  statistics_.cost_lower_bound = cost_lower_bound(query.problem, may_need_recovery(query));
  launch(std::move(query));
  is_searching_ = true;
  has_ended_ = false;
  statistics_.seconds = watch.seconds();
}

void Planner::catch_up() {
  if (!is_searching_ || is_cancelled() || edited_ == 0) return;
  const Stopwatch watch;
  world_->index();
  if (best_.exists()) before_edit_ = std::move(best_);
  const Incumbent &before = before_edit_;
  best_ = {};
  blocking_edit_.reset();
  reported_revision_ = 0;
  has_ended_ = true;  // and stays so if an end is blocked, or this throws
  statistics_.is_exhausted = false;
  try {
    Query query = query_for(machine_at(request_.job.speed_scale), request_, start_, target_);
    if (before.exists()) {
      const bool recovers = before.plan().verdict.limits_hold_from > 0;
      const Problem &problem = query.problem;
      const Submission again = submit_conceding(
          recovers ? query.for_problem(problem.with_recovery(*before.plan().exemptions.recovery))
                   : query,
          before.plan().motion, best_);
      if (again.is_hit())
        blocking_edit_ = {Interruption::Kind::kEdit, again.fault->obstacle, {}, again.fault->body};
      if (best_.exists() && before.is_refined()) best_.note_refined();
      if (best_.exists()) try_runout(query, best_);
    }
    launch(std::move(query));
    has_ended_ = statistics_.iterations > 0 && is_spent(statistics_.seconds);
  } catch (const Refusal &refusal) {
    blocking_edit_ = {Interruption::Kind::kEdit, refusal.obstacle(), refusal.what(),
                      refusal.body()};
    edited_ = 0;
  }
  statistics_.seconds += watch.seconds();
}

void Planner::require_search() const {
  if (!is_searching_) throw Refusal(Cause::kOutOfOrder, "no search is under way; begin one first");
}

bool Planner::is_spent(double seconds) const {
  const Budget &budget = request_.budget;
  const bool has_plan = best_plan().exists();
  if (has_plan && request_.first_plan) return true;
  if (budget != Budget()) return budget.is_used_up(seconds, statistics_.iterations);
  if (!has_plan) return seconds >= kLookingTime;
  // The short limit holds only once the plan is refined, since a first plan is far slower to fly.
  const bool refines = settings_.method == Method::kRefined || request_.job.shapes_path();
  const bool can_hurry = requests_ > 1 && (best_.is_refined() || !refines);
  return seconds - statistics_.first_plan_seconds >=
         (can_hurry ? kReplanImprovingTime : kImprovingTime);
}

Progress Planner::step(const Budget &slice) {
  require_search();
  const Stopwatch watch;
  const double seconds_before = statistics_.seconds;
  catch_up();
  for (uint64_t done = 1; !has_ended_ && !is_cancelled(); ++done) {
    has_ended_ = true;  // and stays so if the task throws
    bool has_more = task_.step();
    has_more = try_other_way(!has_more) || has_more;
    const double seconds = watch.seconds();
    // The next iteration will take about as long, and is not begun if most of it would be late.
    const double lead = (seconds_before + seconds - statistics_.seconds) / 2;
    statistics_.seconds = seconds_before + seconds;
    ++statistics_.iterations;
    if (best_plan().exists()) {
      statistics_.first_plan_seconds = lesser(statistics_.first_plan_seconds, statistics_.seconds);
      blocking_edit_.reset();
    }
    statistics_.is_exhausted = !has_more;
    has_ended_ = !has_more || is_spent(statistics_.seconds + (best_plan().exists() ? lead : 0));
    if (slice.is_used_up(seconds + lead, done)) break;
  }
  return progress();
}

Progress Planner::progress() const {
  require_search();
  if (is_cancelled()) return Progress::kCancelled;
  return has_ended_ ? Progress::kEnded : Progress::kUnderWay;
}

std::optional<Report> Planner::report() {
  const Plan &plan = best_plan();
  if (!problem_ || !plan.exists() || is_cancelled()) return std::nullopt;
  if (reported_revision_ != best_.revision()) {
    const Stopwatch watch;
    report_ = report_on(problem_->with_exemptions(plan.exemptions), plan.motion, 0, plan.verdict,
                        best_.runout());
    reported_revision_ = best_.revision();
    statistics_.seconds += watch.seconds();
  }
  return report_;
}

Progress Planner::finish() {
  require_search();
  catch_up();
  const Stopwatch watch;
  is_searching_ = false;
  drop_task();
  if (is_cancelled()) return Progress::kCancelled;
  if (!statistics_.is_exhausted && !request_.first_plan) {
    pace_keeper().note_cut_short(statistics_.iterations);
  }
  if (!best_.exists()) return Progress::kEnded;

  Course published = course_of(best_, target_);
  if (target_ && memory_.moves.search && !request_.job.shapes_path()) {
    // The map gives a plan that was never refined sooner than the tree could.
    const Incumbent &found = memory_.moves.search->best();
    if (found.is_refined() || settings_.method == Method::kTree)
      memory_.tree.graft(found.plan().onward);
  }
  Job broken_off = target_ ? Job() : job_left_at(start_);
  publish(std::move(published));
  broken_off_ = std::move(broken_off);
  last_start_ = start_.state;
  if (target_ || request_.fresh) last_target_ = target_;
  statistics_.seconds += watch.seconds();
  return Progress::kEnded;
}

std::shared_ptr<const World> Planner::indexed_world() {
  world_->index();
  return world_;
}

double Planner::slew_in(const FlatState &state) const {
  const CraneSpec &crane = machine_->data_sheet();
  if (!crane.slews()) return 0;
  const Signals<double> values = machine_->signals_at(motion_of(state));
  const double slew = values[kSlew];
  // rad. Where both ends of the range are one heading, a crane that moves is at the end it leaves.
  const double nudge = state.is_at_rest() ? 0 : std::copysign(1e-7, values[kSpeed + 0]);
  return turn_within_range(crane, slew,
                           published_slew_.empty()
                               ? home_slew(crane) - nudge
                               : published_slew_.slew_beside(state.position(), slew));
}

SlewTrack Planner::slew_along(const Trajectory &motion) const {
  if (!machine_->data_sheet().slews() || motion.empty()) return {};
  const FlatState first = motion.state(0);
  const bool is_of_search =
      is_start_current_ && first.difference(start_.state) <= 2 * machine_->slop();
  return {*machine_, motion, is_of_search ? start_.slew : slew_in(first)};
}

void Planner::publish(Course course) {
  published_slew_ = slew_along(course.motion);
  is_start_current_ = false;
  memory_.published = std::move(course);
  broken_off_ = {};
  published_for_ = machine_;
  for (PaceKeeper &keeper : paces_) keeper.note_new_plan();
}

Check Planner::check(const Subject &subject, double from, bool wants_report) {
  world_->index();
  const double speed_scale = subject.record != nullptr ? subject.record->job.speed_scale : 1;
  std::shared_ptr<const Machine> machine = machine_at(speed_scale);
  if (const Trajectory &motion = subject.trajectory; machine->data_sheet().slews()) {
    const bool is_published =
        std::ranges::equal(motion.pieces(), memory_.published.motion.pieces());
    auto sector =
        sector_for_motion(*machine, motion, is_published ? published_slew_ : slew_along(motion));
    if (sector) machine = std::move(sector);
  }
  return crane_core::check(machine, world_, settings_.rules, subject, from, wants_report, cache_);
}

}  // namespace crane_core
