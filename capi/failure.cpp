#include "failure.hpp"

#include <cmath>

#include "report_fields.hpp"

namespace crane_abi {

using crane_core::Interruption;
using crane_core::Obstruction;
using crane_core::Planner;
using crane_core::text_of;

namespace {

// More digits would claim more than is known.
double rounded_up(double value) {
  const double unit = std::pow(10.0, std::floor(std::log10(value)) - 1);
  return std::ceil(value / unit) * unit;
}

std::string cancellation_text(const Interruption &interruption) {
  switch (interruption.kind) {
    case Interruption::Kind::kEdit:
      return text_of("a change to obstacle ", interruption.obstacle,
                     "; CRANE_REQUEST_SURVIVE_EDITS lets a search go on");
    case Interruption::Kind::kPayload:
      return "crane_planner_set_payload or crane_planner_set_air";
    case Interruption::Kind::kTree:
      return "crane_planner_load_tree";
    default:
      return "crane_planner_cancel";
  }
}

std::string mover_text(const Planner &core, int body) {
  if (body < crane_core::kFirstPartBody) return "the load";
  return name_of_body(core.machine()->data_sheet(), body);
}

std::string no_stop_text(const Planner &core) {
  const crane_core::Machine &machine = *core.machine();
  const crane_core::Vec3 &end = core.obstruction().position;
  const double overrun = (end - machine.nearest_rest(end)).norm();
  if (overrun == 0)
    return "the drives cannot bring the load to rest within their ranges and limits";
  return text_of(
      "the load is too fast to stop before the end of travel; braking would overrun it by about ",
      rounded_up(overrun), " m");
}

std::string obstruction_text(const Planner &core) {
  const Obstruction &why = core.obstruction();
  const std::string goal = why.via ? text_of("rules.via[", *why.via, "]") : "the target";
  const char *height = core.request().job.travel_height > -crane_core::kInfinity
                           ? " at rules.travel_height or above"
                           : "";
  const std::string errand = (why.via ? " towards " + goal : "") + height;
  const crane_core::CraneSpec &crane = core.machine()->data_sheet();
  const std::string obstacle = name_of_obstacle(crane, why.obstacle);
  switch (why.kind) {
    case Obstruction::Kind::kJob:
      return "the load cannot keep to the rules, given how it moves at the start or the target";
    case Obstruction::Kind::kCutOff:
      return text_of(goal, " is cut off from the start by ", obstacle, ", and no way leads past it",
                     height);
    case Obstruction::Kind::kTooNarrow:
      return text_of("the way past ", obstacle, errand,
                     " is narrower than the load with its clearance; they would have to be ",
                     rounded_up(why.shortfall), " m smaller on each side");
    case Obstruction::Kind::kRope:
      return text_of("the rope cannot pass ", obstacle, errand, ", although the payload could");
    case Obstruction::Kind::kPart:
      return text_of(mover_text(core, why.body), " cannot pass ", obstacle, errand);
    case Obstruction::Kind::kCannotAvoid:
      return text_of(
          mover_text(core, why.body), " cannot avoid ", obstacle,
          ": braking would take it too close",
          core.request().may_escape ? "" : "; CRANE_REQUEST_ESCAPE lets it use half of the gap");
    case Obstruction::Kind::kCannotStop:
      return no_stop_text(core);
    default:
      return core.statistics().is_exhausted ? "the load could not be brought to rest without a hit "
                                              "and within the crane's limits"
                                            : "no cause is known, so allow more time";
  }
}

uint32_t cause_of(Obstruction::Kind kind, bool is_exhausted) {
  switch (kind) {
    case Obstruction::Kind::kCutOff:
      return CRANE_CAUSE_CUT_OFF;
    case Obstruction::Kind::kTooNarrow:
      return CRANE_CAUSE_TOO_NARROW;
    case Obstruction::Kind::kRope:
      return CRANE_CAUSE_ROPE;
    case Obstruction::Kind::kPart:
      return CRANE_CAUSE_PART;
    case Obstruction::Kind::kCannotAvoid:
      return CRANE_CAUSE_CANNOT_AVOID;
    case Obstruction::Kind::kJob:
    case Obstruction::Kind::kCannotStop:
      return CRANE_CAUSE_CANNOT_STOP;
    default:
      return is_exhausted ? CRANE_CAUSE_CANNOT_STOP : CRANE_CAUSE_BUDGET;
  }
}

// What is known of the world as it is now says more than that it has changed.
bool is_due_to_edit(const Planner &core) {
  return core.blocking_edit() && core.obstruction().kind == Obstruction::Kind::kUnknown;
}

}  // namespace

void write_cause(const Planner &core, bool is_cancelled, crane_result &result) {
  if (is_cancelled || is_due_to_edit(core)) {
    const Interruption &interruption = is_cancelled ? core.cancellation() : *core.blocking_edit();
    result.cause =
        interruption.kind == Interruption::Kind::kEdit ? CRANE_CAUSE_EDIT : CRANE_CAUSE_CALL;
    write_pair(interruption.body, interruption.obstacle, result.blocking_part,
               result.blocking_obstacle);
    return;
  }
  const Obstruction &why = core.obstruction();
  result.cause = cause_of(why.kind, core.statistics().is_exhausted);
  write_pair(why.body, why.obstacle, result.blocking_part, result.blocking_obstacle);
  result.shortfall = why.shortfall;
}

std::string failure_text(const Planner &core, bool is_cancelled) {
  if (is_cancelled) return "the search was cancelled by " + cancellation_text(core.cancellation());
  if (is_due_to_edit(core)) {
    const Interruption &edit = *core.blocking_edit();
    if (!edit.objection.empty()) return "since an obstacle changed, " + edit.objection;
    const bool blocks_part = edit.body >= crane_core::kFirstPartBody;
    return text_of(name_of_obstacle(core.machine()->data_sheet(), edit.obstacle),
                   " has come into the way of ",
                   blocks_part ? mover_text(core, edit.body) + " in " : "",
                   "the plan, and no other was found in time");
  }
  if (core.statistics().is_exhausted) return "no plan was found: " + obstruction_text(core);
  return text_of("no plan was found in ", core.statistics().iterations,
                 " iterations: ", obstruction_text(core));
}

}  // namespace crane_abi
