#pragma once

#include <optional>
#include <string>
#include <vector>

#include "crane_planner.hpp"

namespace crane_demos {

inline constexpr int kPlanFormat = 1;

// The answer to one request: an entry of a plan file.
struct Plan {
  std::string status{};    // "ok" or a reason, such as "no_plan"
  std::string message{};   // why it failed, in the scene's terms
  double planning_ms = 0;  // wall time of the library call
  // Read from a file, it holds duration, cost, limits_hold_from and clearance_holds_from only.
  crane_result result = crane::make<crane_result>();
  std::vector<crane_piece> pieces{};  // at least one if ok
  // The scene's keys for the result's fields of these names; or empty.
  std::string blocking_obstacle{};
  std::string blocking_part{};
  std::string nearest_obstacle{};
  std::string nearest_part{};
  std::optional<double> start_slew{};  // rad, with the whole turns that earlier plans have made

  [[nodiscard]] bool ok() const { return status == "ok"; }
};

[[nodiscard]] inline bool has_least_gap(const crane_result &result) {
  return result.nearest_obstacle != 0 || result.nearest_part != 0;
}

// The text of a plan file. Its numbers read back to the same bits.
std::string format_plans(const std::vector<Plan> &plans);

// Both return at least one plan, or throw FileError with the line and the cause.
std::vector<Plan> read_plans(const std::string &path);
std::vector<Plan> parse_plans(std::string bytes, const std::string &name);

}  // namespace crane_demos
