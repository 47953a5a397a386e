// Planning, whole or in slices.
#include "failure.hpp"
#include "field_checks.hpp"
#include "planner_handle.hpp"
#include "report_fields.hpp"
#include "rules_reader.hpp"
#include "sized_structs.hpp"

using namespace crane_abi;
using namespace crane_core;

namespace {

std::optional<FlatState> state_of(const crane_state *source, const Site &site, const char *name) {
  if (source == nullptr) return std::nullopt;
  const crane_state state = read_struct(source, name);
  try {
    zero(state.reserved, "reserved");
    const Frame &frame = site.frame;
    return FlatState{{frame.point_in(each(bounded, state.position, "position")),
                      frame.vector_in(each(bounded, state.velocity, "velocity")),
                      frame.vector_in(each(bounded, state.acceleration, "acceleration")),
                      frame.vector_in(each(bounded, state.jerk, "jerk"))}};
  } catch (const Refusal &refusal) {
    throw Refusal(refusal.cause(), name, ".", refusal.what());
  }
}

double seconds_of(double value, const char *name) { return within(value, 0, kInfinity, name); }

Request request_of(const crane_request *source, const Site &site) {
  constexpr uint32_t kKnownFlags = CRANE_REQUEST_FIRST_PLAN | CRANE_REQUEST_TAKEOVER |
                                   CRANE_REQUEST_STOP | CRANE_REQUEST_FRESH | CRANE_REQUEST_ESCAPE |
                                   CRANE_REQUEST_SURVIVE_EDITS | CRANE_REQUEST_KEEP_RULES;
  const crane_request values = read_struct(source, "request");
  if ((values.flags & ~kKnownFlags) != 0) {
    throw Refusal(Cause::kArgument, "request.flags is ", values.flags,
                  ", which has bits that this library does not know");
  }
  Request request;
  request.start = state_of(values.start, site, "start");
  request.target = state_of(values.target, site, "target");
  request.stop = (values.flags & CRANE_REQUEST_STOP) != 0;
  request.fresh = (values.flags & CRANE_REQUEST_FRESH) != 0;
  request.first_plan = (values.flags & CRANE_REQUEST_FIRST_PLAN) != 0;
  request.may_escape = (values.flags & CRANE_REQUEST_ESCAPE) != 0;
  request.survives_edits = (values.flags & CRANE_REQUEST_SURVIVE_EDITS) != 0;
  request.budget = {seconds_of(values.time_limit, "request.time_limit"), values.iteration_limit};
  if ((values.flags & CRANE_REQUEST_TAKEOVER) != 0) {
    request.takeover_time = seconds_of(values.takeover_time, "request.takeover_time");
    if (request.start) throw Refusal(Cause::kArgument, "request.start must be NULL to take over");
  }
  if (request.stop && request.target) {
    throw Refusal(Cause::kArgument, "request.target must be NULL to stop");
  }
  request.job = job_of(values.rules, site);
  request.keeps_job = (values.flags & CRANE_REQUEST_KEEP_RULES) != 0;
  if (request.stop && request.job != Job()) {
    throw Refusal(Cause::kArgument, "request.rules must be NULL to stop");
  }
  if (request.keeps_job && (request.stop || request.job != Job())) {
    throw Refusal(Cause::kArgument, "CRANE_REQUEST_KEEP_RULES cannot go with ",
                  request.stop ? "a stop, which has no rules" : "request.rules; set that to NULL");
  }
  return request;
}

void check_result(const crane_result *result) {
  if (result != nullptr) check_output(result, "result");
}

std::optional<Report> report_for(Planner &core, const crane_result *result) {
  return has_room_for_report(result) ? core.report() : std::nullopt;
}

void write_result(const Planner &core, Progress progress, const std::optional<Report> &report,
                  crane_result *destination) {
  if (destination == nullptr) return;
  const Statistics &statistics = core.statistics();
  const Plan &plan = core.best_plan();
  crane_result result{};
  result.duration = result.cost = kInfinity;
  if (plan.exists() && progress != Progress::kCancelled) {
    if (statistics.is_exhausted) result.flags |= CRANE_RESULT_CONVERGED;
    if (plan.has_continuous_forces) result.flags |= CRANE_RESULT_CONTINUOUS_FORCES;
    result.duration = plan.motion.duration();
    result.cost = plan.cost;
    result.limits_hold_from = plan.verdict.limits_hold_from;
    if (report) write_report(*report, result);
  } else {
    write_cause(core, progress == Progress::kCancelled, result);
  }
  result.cost_lower_bound = statistics.cost_lower_bound;
  result.snap_weight = core.rules().snap_weight;
  result.planning_time = statistics.seconds;
  result.first_plan_time = statistics.first_plan_seconds;
  result.iterations = statistics.iterations;
  result.tree_nodes = core.tree().tree().size();
  result.tree_bytes = core.tree().tree().bytes();
  write_struct(result, destination, "result");
}

crane_status status_of(const Planner &core, Progress progress, crane_error *error) {
  if (progress == Progress::kUnderWay) return CRANE_IN_PROGRESS;
  const bool is_cancelled = progress == Progress::kCancelled;
  if (!is_cancelled && core.best_plan().exists()) return CRANE_OK;
  return report(error, is_cancelled ? CRANE_CANCELLED : CRANE_NO_PLAN,
                failure_text(core, is_cancelled).c_str());
}

Snapshot best_of(const crane_planner &planner, uint32_t plan_number) {
  const Trajectory &motion = planner.core.best_plan().motion;
  return Snapshot(new crane_trajectory(planner.site, motion, plan_number, planner.core.record(),
                                       planner.identity, planner.core.slew_along(motion)));
}

crane_status finish(crane_planner &planner, crane_result *result, crane_error *error) {
  Planner &core = planner.core;
  core.catch_up();
  // Made first, so that running out of memory cannot leave the core ahead of what is published.
  Snapshot best = core.is_searching() ? best_of(planner, planner.plan_count + 1) : nullptr;
  const std::optional<Report> report = report_for(core, result);
  const Progress progress = core.finish();
  const crane_status status = status_of(core, progress, error);
  if (status == CRANE_OK) {
    planner.published.publish(std::move(best));
    ++planner.plan_count;
  }
  write_result(core, progress, report, result);
  return status;
}

crane_status plan(crane_planner *planner, const crane_request *source, bool fresh,
                  crane_result *result, crane_error *error) {
  return guarded(error, [&] {
    Request request = request_of(source, required(planner, "planner").site);
    planner->require_no_driver();
    request.fresh = request.fresh || fresh;
    check_result(result);
    planner->core.begin(request);
    planner->core.step({});
    return finish(*planner, result, error);
  });
}

}  // namespace

crane_status crane_planner_plan(crane_planner *planner, const crane_request *request,
                                crane_result *result, crane_error *error) {
  return plan(planner, request, true, result, error);
}

crane_status crane_planner_replan(crane_planner *planner, const crane_request *request,
                                  crane_result *result, crane_error *error) {
  return plan(planner, request, false, result, error);
}

crane_status crane_planner_begin(crane_planner *planner, const crane_request *request,
                                 crane_error *error) {
  return guarded(error, [&] {
    crane_planner &self = required(planner, "planner");
    self.require_no_driver();
    self.core.begin(request_of(request, self.site));
  });
}

crane_status crane_planner_step(crane_planner *planner, double time_limit, uint64_t iteration_limit,
                                crane_result *result, crane_error *error) {
  return guarded(error, [&] {
    Planner &core = required(planner, "planner").core;
    check_result(result);
    // A frame with no time left must not get the whole search.
    if (time_limit == 0 && iteration_limit == 0) iteration_limit = 1;
    const Progress progress = core.step({seconds_of(time_limit, "time_limit"), iteration_limit});
    write_result(core, progress, report_for(core, result), result);
    return status_of(core, progress, error);
  });
}

crane_status crane_planner_finish(crane_planner *planner, crane_result *result,
                                  crane_error *error) {
  return guarded(error, [&] {
    required(planner, "planner");
    check_result(result);
    return finish(*planner, result, error);
  });
}

void crane_planner_cancel(crane_planner *planner) {
  if (planner != nullptr) planner->core.cancel();
}

crane_status crane_planner_best_so_far(const crane_planner *planner, crane_trajectory **trajectory,
                                       crane_error *error) {
  return guarded(error, [&] {
    required(trajectory, "trajectory") = nullptr;
    // Handles are never made const, and a plan must be certified for today's world.
    Planner &core = const_cast<crane_planner &>(required(planner, "planner")).core;
    core.catch_up();
    const Progress progress = core.progress();
    const bool is_cancelled = progress == Progress::kCancelled;
    const crane_status status = status_of(core, is_cancelled ? progress : Progress::kEnded, error);
    if (status == CRANE_OK) *trajectory = best_of(*planner, 0).release();
    return status;
  });
}
