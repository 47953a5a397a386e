// Any bytes are plans that can be saved again, sampled and checked, or are refused.
#include <cstring>

#include "files/file_error.hpp"
#include "files/plan_file.hpp"
#include "fuzz_target.hpp"
#include "lab.hpp"

using namespace crane_demos;
using crane_fuzz::require;

namespace {

void use(const std::vector<crane_piece> &pieces) {
  static crane::Planner planner = crane_lab::walled_planner(lab_config());
  try {
    const crane::Trajectory trajectory(lab_config(), pieces);
    const double duration = trajectory.duration();
    std::ignore = trajectory.sample_many({0, duration / 3, duration});
    std::ignore = trajectory.mean_command(0, duration);
    const crane_check check = planner.check(trajectory);
    if (check.verdict != CRANE_VERDICT_CLEAR) return;
    const std::string fault = crane_lab::fault_between_walls(pieces, check.limits_hold_from);
    require(fault.empty(), fault);
  } catch (const crane::Error &error) {
    require(error.status() == CRANE_INVALID_ARGUMENT, error.what());
  }
}

bool have_same_bits(const std::vector<crane_piece> &a, const std::vector<crane_piece> &b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof a[0]) == 0;
}

}  // namespace

int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size) {
  std::vector<Plan> plans;
  try {
    plans = parse_plans({data, data + size}, "fuzz.json");
  } catch (const FileError &error) {
    require(std::string_view(error.what()).starts_with("fuzz.json:"), error.what());
    return 0;
  }
  const std::vector<Plan> again = parse_plans(format_plans(plans), "again.json");
  require(again.size() == plans.size(), "saving keeps every plan");
  for (std::size_t i = 0; i < plans.size(); ++i) {
    if (!plans[i].ok()) continue;
    require(have_same_bits(plans[i].pieces, again[i].pieces), "saving keeps every bit");
    use(plans[i].pieces);
  }
  return 0;
}
