#include "requests/angle_messages.hpp"

#include <fmt/format.h>

#include <regex>

#include "files/drives.hpp"
#include "files/user_text.hpp"

namespace crane_demos {
namespace {

constexpr const char *kNumberPattern = R"(-?\b\d+(?:\.\d+)?(?:e[-+]?\d+)?)";

template <typename Replacement>
std::string replace_matches(const std::string &text, const std::regex &pattern,
                            const Replacement &replacement) {
  std::string result;
  auto rest = text.cbegin();
  for (std::sregex_iterator at(text.begin(), text.end(), pattern), end; at != end; ++at) {
    result += at->prefix().str() + replacement(*at);
    rest = (*at)[0].second;
  }
  return result.append(rest, text.cend());
}

// The library gives six digits, so five bring back the scene's round figure.
std::string degrees_of(const std::smatch &number) {
  const std::optional<double> radians = parse_number(number.str());
  return radians ? fmt::format("{:.5g}", *radians / kRadiansPerDegree) : number.str();
}

}  // namespace

std::string in_degrees(const std::string &message) {
  static const std::regex right_angle(R"(pi/2(?: rad)?(?: \(90 degrees\))?)");
  // A number with its unit, or else the value of a field that is an angle and what is left of it.
  static const std::regex angles(fmt::format(
      R"({0} rad\b|\b(?:max_sway|(?:slew|luff)_(?:range|max_speed|max_acceleration)) is )"
      R"((?:\[{0}, {0}\]|{0})(?: rad\b(?:/s(?:\^2)?)?)?(?:, of which [a-z ]+ {0}(?: rad\b)?)?)",
      kNumberPattern));
  static const std::regex value_or_unit(fmt::format(R"(\^2|({})|( rad\b))", kNumberPattern));
  const auto convert = [](const std::smatch &word) {
    if (word[1].matched) return degrees_of(word);
    return word[2].matched ? std::string(" deg") : word.str();
  };
  return replace_matches(std::regex_replace(message, right_angle, "90 degrees"), angles,
                         [&](const std::smatch &phrase) {
                           return replace_matches(phrase.str(), value_or_unit, convert);
                         });
}

}  // namespace crane_demos
