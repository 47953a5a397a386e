#include "rules_check.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace crane_properties {
namespace {

// The top of a lift may be touched between two samples.
void add_peak(const crane_piece &piece, double from, double to, std::vector<Point> &points) {
  const auto rises = [&](double time) { return motion_at(piece, time)[1][2] > 0; };
  if (!rises(from) || rises(to)) return;
  for (int halving = 0; halving < 30; ++halving) {
    const double middle = (from + to) / 2;
    (rises(middle) ? from : to) = middle;
  }
  points.push_back(motion_at(piece, from)[0]);
}

std::vector<Point> points_along(const Pieces &pieces) {
  constexpr int kStepsPerPiece = 64;
  std::vector<Point> points;
  for (const crane_piece &piece : pieces) {
    for (int step = points.empty() ? 0 : 1; step <= kStepsPerPiece; ++step) {
      const double time = piece.duration * step / kStepsPerPiece;
      if (step > 0) add_peak(piece, piece.duration * (step - 1) / kStepsPerPiece, time, points);
      points.push_back(motion_at(piece, time)[0]);
    }
  }
  return points;
}

// Takes the lift off the front of the points, and says what is wrong with it.
std::string take_lift(std::vector<Point> &points, double least, double floor, double tolerance) {
  const Point foot = points.front();
  const double height = std::max(least, floor - foot[2]);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double stray = std::hypot(points[i][0] - foot[0], points[i][1] - foot[1]);
    if (points[i][2] >= foot[2] + height - tolerance) {
      for (std::size_t j = 0; j <= i; ++j) points[j][2] = std::max(points[j][2], floor);
      return {};
    }
    if (stray > 0.02 * height + tolerance)
      return fmt::format("strays by {:.3g} m of {:.3g}", stray, height);
  }
  return "never reaches its top";
}

}  // namespace

crane_rules Rules::abi() const {
  return {sizeof(crane_rules),
          static_cast<uint32_t>(via.size()),
          lift,
          set_down,
          travel_height.value_or(0),
          speed_scale,
          via.empty() ? nullptr : via[0].data()};
}

crane_config slowed_by(crane_config crane, const Rules &rules) {
  for (double *speed : {&crane.bridge_max_speed, &crane.trolley_max_speed, &crane.hoist_max_speed,
                        &crane.slew_max_speed, &crane.luff_max_speed}) {
    *speed *= rules.speed_scale;
  }
  return crane;
}

std::string rule_fault_of(const crane_config &crane, const Rules &rules, const Pieces &pieces) {
  const double tolerance = 1e-6 * crane.hoist_range[1];
  const double floor = rules.travel_height.value_or(-INFINITY);
  const std::vector<Point> points = points_along(pieces);
  std::vector<Point> forwards = points, backwards(points.rbegin(), points.rend());
  std::string fault = take_lift(forwards, rules.lift, floor, tolerance);
  if (!fault.empty()) return "the lift " + fault;
  fault = take_lift(backwards, rules.set_down, floor, tolerance);
  if (!fault.empty()) return "the set-down " + fault;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double depth = floor - std::max(forwards[i][2], backwards[points.size() - 1 - i][2]);
    if (depth > tolerance) return fmt::format("it sinks {:.3g} m below the travel height", depth);
  }
  std::size_t at = 0;
  for (const auto &[x, y, z, radius] : rules.via) {
    const auto passes = [&, center = Point{x, y, z}, reach = radius + tolerance](std::size_t i) {
      const double step = distance(points[i], points[std::min(i + 1, points.size() - 1)]);
      return distance(points[i], center) <= reach + step;
    };
    while (at < points.size() && !passes(at)) ++at;
    if (at == points.size()) return "a via point is missed, or passed out of order";
  }
  return {};
}

}  // namespace crane_properties
