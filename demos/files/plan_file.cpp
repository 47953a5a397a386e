#include "files/plan_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <utility>

#include "files/causes.hpp"
#include "files/exemptions.hpp"
#include "files/json_field.hpp"
#include "files/scene_file.hpp"

namespace crane_demos {
namespace {

using OrderedJson = nlohmann::ordered_json;

constexpr std::size_t kMaxPieces = 100'000;

OrderedJson to_json(const Plan &plan) {
  const crane_result &result = plan.result;
  OrderedJson entry{{"status", plan.status}, {"planning_ms", plan.planning_ms}};
  if (!plan.ok()) {
    entry["message"] = plan.message;
    if (result.cause != CRANE_CAUSE_NONE) entry["cause"] = cause_name(result.cause);
    if (!plan.blocking_obstacle.empty()) entry["blocking_obstacle"] = plan.blocking_obstacle;
    if (!plan.blocking_part.empty()) entry["blocking_part"] = plan.blocking_part;
    if (result.shortfall > 0) entry["shortfall"] = result.shortfall;
    return entry;
  }
  entry["first_plan_ms"] = 1000 * result.first_plan_time;
  entry["duration"] = result.duration;
  // A plan that was read without a cost has an infinite one, which JSON cannot hold.
  if (std::isfinite(result.cost)) entry["cost"] = result.cost;
  entry["cost_lower_bound"] = result.cost_lower_bound;
  if (result.snap_weight > 0) entry["snap_weight"] = result.snap_weight;
  if (result.limits_hold_from > 0) entry["limits_hold_from"] = result.limits_hold_from;
  if (result.clearance_holds_from > 0) entry["clearance_holds_from"] = result.clearance_holds_from;
  for (const Exemption &exemption : kExemptions) {
    if ((result.exemptions & exemption.flag) != 0) entry["exemptions"].push_back(exemption.key);
  }
  if (has_least_gap(result)) entry["least_gap"] = result.least_gap;
  if (!plan.nearest_obstacle.empty()) entry["nearest_obstacle"] = plan.nearest_obstacle;
  if (!plan.nearest_part.empty()) entry["nearest_part"] = plan.nearest_part;
  if (plan.start_slew) entry["start_slew"] = *plan.start_slew;
  entry["iterations"] = result.iterations;
  entry["tree_nodes"] = result.tree_nodes;
  OrderedJson &pieces = entry["pieces"] = OrderedJson::array();
  for (const crane_piece &piece : plan.pieces) {
    pieces.push_back({{"duration", piece.duration}, {"coefficients", piece.coefficients}});
  }
  return entry;
}

crane_piece read_piece(const JsonField &field) {
  auto piece = crane::make<crane_piece>();
  const JsonField duration = field.at("duration");
  piece.duration = duration.number();
  if (piece.duration < 0) duration.fail(fmt::format("must be 0 or more, not {}", piece.duration));

  const JsonField coefficients = field.at("coefficients");
  const std::vector<JsonField> axes = coefficients.items(3);
  if (axes.size() != 3) coefficients.fail("must have three lists, for x, y and z");
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    const std::vector<JsonField> powers = axes[axis].items(CRANE_PIECE_COEFFICIENTS);
    if (powers.empty()) axes[axis].fail("needs at least one number");
    std::ranges::transform(powers, std::begin(piece.coefficients[axis]), &JsonField::number);
  }
  return piece;
}

// Unknown keys pass, so that later versions can add statistics without a new format number.
Plan read_plan(const JsonField &field) {
  Plan plan;
  const JsonField status = field.at("status");
  plan.status = status.is_word("ok") ? "ok" : status.text();
  plan.message = field.text_or_empty("message");
  plan.planning_ms = field.number_or("planning_ms", 0);
  plan.result.duration = plan.result.cost = std::numeric_limits<double>::infinity();
  if (!plan.ok()) return plan;

  const JsonField pieces = field.at("pieces");
  plan.result.duration = 0;
  for (const JsonField &piece : pieces.items(kMaxPieces)) {
    plan.result.duration += plan.pieces.emplace_back(read_piece(piece)).duration;
  }
  if (plan.pieces.empty()) pieces.fail("needs at least one piece");
  plan.result.cost = field.number_or("cost", plan.result.cost);
  plan.result.snap_weight = field.number_or("snap_weight", 0);
  plan.result.limits_hold_from = field.number_or("limits_hold_from", 0);
  plan.result.clearance_holds_from = field.number_or("clearance_holds_from", 0);
  if (const auto slew = field.find("start_slew")) plan.start_slew = slew->number();
  return plan;
}

}  // namespace

std::string format_plans(const std::vector<Plan> &plans) {
  // A plan a line keeps long runs small, and open to line tools.
  std::vector<std::string> lines;
  lines.reserve(plans.size());
  for (const Plan &plan : plans) {
    lines.push_back(to_json(plan).dump(-1, ' ', false, OrderedJson::error_handler_t::replace));
  }
  return fmt::format("{{\"format\": {}, \"plans\": [\n{}\n]}}\n", kPlanFormat,
                     fmt::join(lines, ",\n"));
}

std::vector<Plan> parse_plans(std::string bytes, const std::string &name) {
  const JsonNode document = parse_json(std::move(bytes), name);
  const JsonField root(document, name);
  check_format(root, kPlanFormat);
  if (root.find("crane") && !root.find("plans")) root.fail("is a scene, not a plan");
  const JsonField list = root.at("plans");
  std::vector<Plan> plans;
  for (const JsonField &plan : list.items(kMaxReplans + 1)) plans.push_back(read_plan(plan));
  if (plans.empty()) list.fail("needs at least one plan");
  return plans;
}

std::vector<Plan> read_plans(const std::string &path) {
  return parse_plans(read_file(path, kMaxJsonBytes), path);
}

}  // namespace crane_demos
