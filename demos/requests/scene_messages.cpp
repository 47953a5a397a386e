#include "requests/scene_messages.hpp"

#include <fmt/format.h>

#include <regex>

#include "files/user_text.hpp"
#include "requests/angle_messages.hpp"

namespace crane_demos {
namespace {

struct Reworded {
  std::string text;
  int line = 0;  // of the first key in the text; 0 if there is none
};

int line_of(const Scene &scene, const std::string &key) {
  const auto found = scene.lines.find(key);
  return found == scene.lines.end() ? 0 : found->second;
}

// An index, as in obstacles[0], or else a number that counts from 1, as in "obstacle 1".
Reworded name_shape(const Scene &scene, const std::smatch &match) {
  const bool is_index = match[1].matched;
  const bool is_part = match.str().starts_with("part");
  const std::vector<ObstacleSource> &sources =
      is_part ? scene.crane_arrays->part_sources : scene.obstacle_sources;
  const std::size_t index = is_index ? std::stoul(match.str(1)) : std::stoul(match.str(2)) - 1;
  if (index >= sources.size()) return {match.str()};
  const ObstacleSource &source = sources[index];
  if (is_index) return {source.key, source.line};
  const std::string name = source.name.empty() ? "" : quote(source.name) + ", ";
  return {fmt::format("{} ({}line {})", source.key, name, source.line), source.line};
}

Reworded name_key(const Scene &scene, const std::smatch &match) {
  static const std::regex angle(
      R"(crane\.(max_sway|payload\.yaw|(slew|luff)\.(range|max_speed|max_acceleration)))");
  std::string key = match.str();
  if (match[3].matched) key = fmt::format("crane.{}.{}", match.str(3), match.str(4));
  if (match[5].matched) key = "crane." + key;
  if (match[6].matched) key = match.str(6);
  if (key == "wind_force") key = "crane.payload.wind_force";
  if (std::regex_match(key, angle)) key += "_deg";
  return {key, line_of(scene, key)};
}

Reworded reword(const Scene &scene, const std::string &original) {
  static const std::regex names(
      R"(\b(?:(?:obstacles|parts)\[(\d{1,9})\](?:\.shape)?|(?:obstacle|part) (\d{1,9})\b|)"
      R"((bridge|trolley|hoist|slew|luff|boom|payload)_)"
      R"((mass|range|size|radius|damping|yaw|inertia|length|foot|m(?:ax|in)_[a-z]+)\b|)"
      R"((rail_height|gravity|max_sway|load_chart)\b|rules\.([a-z_]+)|)"
      R"((?:clearance|position_tolerance|snap_weight|reserve|wind_force)\b))");
  const std::string message = in_degrees(original);
  Reworded result;
  auto rest = message.cbegin();
  for (std::sregex_iterator at(message.begin(), message.end(), names), end; at != end; ++at) {
    const std::smatch &match = *at;
    const bool is_shape = match[1].matched || match[2].matched;
    const Reworded name = is_shape ? name_shape(scene, match) : name_key(scene, match);
    result.text += match.prefix().str() + name.text;
    if (result.line == 0) result.line = name.line;
    rest = match[0].second;
  }
  result.text.append(rest, message.cend());
  return result;
}

std::string with_place(const Scene &scene, const Reworded &message) {
  if (message.line == 0) return fmt::format("{}: {}", scene.file, message.text);
  return fmt::format("{}:{}: {}", scene.file, message.line, message.text);
}

}  // namespace

std::string explain_value(const Scene &scene, const std::string &message) {
  return with_place(scene, reword(scene, message));
}

std::string explain_request(const Scene &scene, std::size_t request, const Plan &failed) {
  Reworded message = reword(scene, failed.message);
  if (request > 0) {
    const Replan &replan = scene.replans.at(request - 1);
    message = {fmt::format("{}: {}", replan.key, message.text), replan.line};
  } else if (!failed.message.starts_with("rules.")) {  // A rule has a line of its own.
    if (failed.status == crane_status_name(CRANE_INVALID_START)) {
      message.line = line_of(scene, "start");
    } else if (failed.status == crane_status_name(CRANE_INVALID_TARGET)) {
      message.line = line_of(scene, "target");
    }
  }
  return with_place(scene, message);
}

}  // namespace crane_demos
