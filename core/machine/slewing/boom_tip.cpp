#include "machine/slewing/boom_tip.hpp"

#include <algorithm>

namespace crane_core {
namespace {

// The plane that touches the torus at one point.
struct Tangent {
  Eigen::Vector2d at;
  double radius;
  Eigen::Vector2d outward;
  double out;
  double up;
  double grade;  // rise for each metre outwards

  Tangent(const Boom &boom, const Eigen::Vector2d &point)
      : at(point),
        radius(radius_of(point.x(), point.y())),
        outward(point / radius),
        out(radius - boom.foot_radius),
        up(std::sqrt(greater(square(boom.length) - square(out), square(0.01 * boom.length)))),
        grade(-out / up) {}

  // How far the torus is from it within these distances along and across the radius.
  double gap_within(const Boom &boom, double along, double across) const {
    const double sagitta = square(across) / (2 * (radius - along));
    const double least_up_squared = square(boom.length) - square(std::abs(out) + along + sagitta);
    if (!(along < radius && least_up_squared > square(0.01 * boom.length))) return kInfinity;
    return std::abs(grade) * sagitta + square(boom.length * (along + sagitta)) /
                                           (2 * least_up_squared * std::sqrt(least_up_squared));
  }
};

}  // namespace

// As enclose_level_top, with the tangent plane in place of the rail's level. If the tip is taken to
// be within some height of that curve, and the torus then is within less, so is the true tip.
CRANE_FLATTEN Vec3 enclose_boom_tip(const Machine &machine, std::span<const Vec3> position,
                                    std::span<const Vec3> pull, Vec3 *control_points) {
  const Boom &boom = machine.data_sheet().boom;
  const Eigen::Vector2d lean = machine.lean().head<2>();
  const Vec3 middle = (position.front() + position.back()) / 2;
  const Vec3 mean_pull = machine.rest_pull() + (pull.front() + pull.back()) / 2;
  const double mean_lift = greater(mean_pull.z(), kTinyLength);
  const double mean_drop = drop_to_tip(
      boom,
      {middle.x(), middle.y(), middle.z(), mean_pull.x() / mean_lift, mean_pull.y() / mean_lift},
      true);
  const double lead = mean_drop / mean_lift;
  const Tangent plane(boom, middle.head<2>() + lead * mean_pull.head<2>());
  const double gain = 1 / (1 - plane.grade * plane.outward.dot(lean));

  Box spread;  // along the radius, across it, and the drop
  double most_swaying = 0;
  double least_lift = kInfinity;
  double most_lift = 0;
  for (size_t i = 0; i < position.size(); ++i) {
    const Eigen::Vector2d swaying = pull[i].head<2>() - pull[i].z() * lean;
    const Eigen::Vector2d foot = position[i].head<2>() - position[i].z() * lean + lead * swaying;
    const double height =
        gain * (boom.foot_height + plane.up + plane.grade * plane.outward.dot(foot - plane.at));
    const Eigen::Vector2d top = foot + height * lean;
    control_points[i] = {top.x(), top.y(), height};
    const Eigen::Vector2d offset = top - plane.at;
    spread.include(Vec3(plane.outward.dot(offset),
                        plane.outward.x() * offset.y() - plane.outward.y() * offset.x(),
                        height - position[i].z()));
    most_swaying = greater(most_swaying, swaying.squaredNorm());
    least_lift = lesser(least_lift, machine.rest_pull().z() + pull[i].z());
    most_lift = greater(most_lift, machine.rest_pull().z() + pull[i].z());
  }

  const Vec3 farthest = spread.high.cwiseMax(-spread.low);
  const auto slack_given = [&](double height_error) {
    const double lead_error = greater((spread.high.z() + height_error) / least_lift - lead,
                                      lead - (spread.low.z() - height_error) / most_lift);
    const double drift = lead_error * std::sqrt(most_swaying);
    const double sideways = drift + height_error * lean.norm();
    const double gap = plane.gap_within(boom, farthest.x() + sideways, farthest.y() + sideways);
    return Vec3(sideways, sideways, gain * (std::abs(plane.grade) * drift + gap));
  };
  // With a little more, lest rounding decide at an instant, where the slack is all but nothing.
  const double least = slack_given(0).z();
  double assumed = 2 * least + machine.length_tolerance() / 16;
  double proven = slack_given(assumed).z();
  // A wide swing at a low luff hands on much of each error, so more must be assumed.
  if (const double handed_on = (proven - least) / assumed; proven > assumed && handed_on < 1) {
    assumed /= 1 - handed_on;
    proven = slack_given(assumed).z();
  }
  const bool holds = least_lift > 0 && gain > 0 && proven <= assumed && spread.low.z() >= proven;
  return holds && proven < kInfinity ? slack_given(proven) : Vec3::Constant(kInfinity);
}

}  // namespace crane_core
