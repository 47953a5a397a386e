#include "refinement/guide.hpp"
#include "machine/drive_space.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace crane_core {
namespace {

// A guide that is a little slow starts within the speed limits. A slower one takes more steps.
constexpr double kSlowing = 1.1;
// In swing times: what leaning the rope and righting it again adds to a change of speed.
constexpr double kRampTime = 4;
// Likewise a little slow: the share of its duration that bending adds to an earlier plan.
constexpr double kBendingTime = 0.02;

// Progress along a route, in seconds at full pace, with the pace ramping at both ends.
struct Pacing {
  double length;
  std::array<double, 2> ramp;  // seconds

  double duration() const { return length + (ramp[0] + ramp[1]) / 2; }
  double time_at(double progress) const {
    if (progress < ramp[0] / 2) return std::sqrt(2 * ramp[0] * progress);
    const double left = std::max(0.0, length - progress);
    return left < ramp[1] / 2 ? duration() - std::sqrt(2 * ramp[1] * left) : progress + ramp[0] / 2;
  }
};

// How long the drives take to get from that end to this velocity of drive space.
double time_to_change(const Machine &machine, const FlatState &end, const Vec3 &velocity) {
  const Vec3 change = velocity - state_to_drive_space(machine, end).velocity();
  return change.cwiseAbs().cwiseQuotient(machine.rates_at(end.position()).acceleration).maxCoeff() +
         kRampTime * machine.swing_time(end.position());
}

// In drive space.
Trajectory bent_to(const Machine &machine, const Trajectory &earlier, const Vec3 &start,
                   const Vec3 &target) {
  const double half = earlier.duration() / 2;
  const Vec3 middle = earlier.position(half);
  const auto time_to = [&](const Vec3 &end) { return drive_time(machine, end - middle); };
  Trajectory guide;
  double extra_time = 0;
  for (const bool is_start : {true, false}) {
    const Vec3 old_end = earlier.position(is_start ? 0 : kInfinity);
    const Vec3 &new_end = is_start ? start : target;
    extra_time += time_to(new_end) - time_to(old_end);
    const FlatState shifted = FlatState::at_rest(new_end - old_end);
    const Piece bend =
        is_start ? Piece::between(shifted, {}, half) : Piece::between({}, shifted, half);
    const Trajectory part = is_start ? earlier.part(0, half) : earlier.part(half, kInfinity);
    for (size_t i = 0; i < part.pieces().size(); ++i) {
      Piece piece = part.pieces()[i];
      const Piece shift = bend.part(part.start_of(i), half);
      for (int k = 0; k < 3 * kPieceSize; ++k) piece.axes[k % 3][k / 3] += shift.axes[k % 3][k / 3];
      guide.append(piece);
    }
  }
  // Time saved counts only half, so that the guide errs on the slow side.
  return guide.time_scaled(1 + kBendingTime +
                           std::max(extra_time / 2, extra_time) / earlier.duration());
}

}  // namespace

Trajectory guide_along(const Machine &machine, std::span<const Vec3> route, const FlatState &start,
                       const FlatState &target) {
  const std::vector<Vec3> drives = coordinates_along(machine, route);
  std::vector<Vec3> corners = {drives.front()};
  std::vector<double> progress = {0};
  for (size_t i = 1; i < route.size(); ++i) {
    const Vec3 &corner = drives[i];
    const Vec3 pace =
        kSlowing * rates_between(machine, route[i - 1], route[i]).speed.cwiseInverse();
    const Vec3 times = (corner - corners.back()).cwiseAbs().cwiseProduct(pace);
    const double reached = progress.back() + times.maxCoeff();
    if (reached == progress.back()) continue;  // a leg that is lost in rounding has no direction
    corners.push_back(corner);
    progress.push_back(reached);
  }
  if (corners.size() < 2) return {};
  const auto ramp_at = [&](const FlatState &end, size_t leg) {
    const Vec3 cruise = (corners[leg + 1] - corners[leg]) / (progress[leg + 1] - progress[leg]);
    return time_to_change(machine, end, cruise);
  };
  Pacing pacing{progress.back(), {ramp_at(start, 0), ramp_at(target, corners.size() - 2)}};
  // A short route never reaches full pace.
  const double dilation =
      std::sqrt(std::max(1.0, (pacing.ramp[0] + pacing.ramp[1]) / 2 / pacing.length));
  pacing.length *= dilation;
  for (double &ramp : pacing.ramp) ramp /= dilation;
  for (double &value : progress) value *= dilation;

  std::vector<double> joints = progress;
  // Straight pieces for each ramp. The spline that is fitted to them smooths their corners.
  constexpr int kRampPieces = 6;
  for (int i = 1; i <= kRampPieces; ++i) {
    const double share = square(static_cast<double>(i) / kRampPieces) / 2;
    joints.push_back(share * pacing.ramp[0]);
    joints.push_back(pacing.length - share * pacing.ramp[1]);
  }
  std::sort(joints.begin(), joints.end());

  Trajectory guide;
  FlatState from = FlatState::at_rest(corners.front());
  size_t leg = 0;
  for (const double joint : joints) {
    const double duration = pacing.time_at(joint) - guide.duration();
    if (duration <= 1e-9 * pacing.length) continue;  // two joints coincide but for rounding
    while (leg + 2 < corners.size() && progress[leg + 1] < joint) ++leg;
    const double share = (joint - progress[leg]) / (progress[leg + 1] - progress[leg]);
    const Vec3 to = corners[leg] + share * (corners[leg + 1] - corners[leg]);
    from.orders[1] = (to - from.position()) / duration;
    guide.append(Piece::coasting(from, duration));
    from.orders[0] = to;
  }
  return from_drive_space(machine, guide);
}

Trajectory guide_bent_to(const Machine &machine, const Trajectory &earlier, const Vec3 &start,
                         const Vec3 &target) {
  const Trajectory drives = to_drive_space(machine, earlier);
  const auto beside = [&](double time, const Vec3 &end) {
    if (!machine.ratings().is_curved) return end;
    return Vec3(drives.position(time) + drive_step(machine, earlier.position(time), end));
  };
  return from_drive_space(machine,
                          bent_to(machine, drives, beside(0, start), beside(kInfinity, target)));
}

// A long move must not make a short axis's constraints faint, nor a range of zero make them rigid.
double reach_in(const Machine &machine, const Ratings::Drive &drive, double duration) {
  constexpr double kLeastRange = 0.1;  // share of the longest rope
  constexpr double kMostRanges = 4;
  const double range = std::max(drive.travel, kLeastRange * machine.ratings().longest_rope);
  return std::min(drive.top_speed * duration, kMostRanges * range);
}

Vec3 reach_in(const Machine &machine, double duration) {
  Vec3 reach;
  for (int axis = 0; axis < 3; ++axis) {
    reach[axis] =
        reach_in(machine, {machine.top_speed()[axis], machine.workspace().size()[axis]}, duration);
  }
  return reach;
}

}  // namespace crane_core
