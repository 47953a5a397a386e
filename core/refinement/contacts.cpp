#include "refinement/contacts.hpp"

#include <algorithm>

#include "refinement/guide.hpp"

namespace crane_core {
namespace {

// Beside those of a speed limit.
constexpr double kContactWeight = 0.5;
constexpr double kContactPenalty = 40;
constexpr double kFarSlack = 0.02;

// Adds a row whose gradient lies in the position and the acceleration.
void add_row(const Barrier::Memory<double> &row, const std::array<Vec3, 2> &gradient, int orders,
             int lane, LocalModel &model) {
  for (int i = 0; i < 3 * orders; ++i) {
    const double slope = gradient[i / 3][i % 3];
    model.gradient[i % 3][2 * (i / 3)][lane] -= row.force * slope;
    for (int j = i; j < 3 * orders; ++j) {
      model.hessian(coordinate(i % 3, 2 * (i / 3)), coordinate(j % 3, 2 * (j / 3)))[lane] +=
          row.stiffness * slope * gradient[j / 3][j % 3];
    }
  }
}

// By the payload's position and acceleration.
std::array<Vec3, 2> pivot_gradient(const Crane &crane, const Readings &readings, int lane,
                                   Vec3 normal) {
  const double drop = crane.rail_height - readings.motion[2][0][lane];
  normal.z() = -normal.x() * readings.signals[kSlope][lane] -
               normal.y() * readings.signals[kSlope + 1][lane];
  return {normal, normal * (drop / readings.signals[kLift][lane])};
}

void drop_needless(std::vector<ContactPlane> &planes, const Segment &segment) {
  for (size_t i = planes.size(); i-- > 0;) {
    const ContactPlane &plane = planes[i];
    const auto hides_it = [&](const ContactPlane &other) {
      return &other != &plane && other.makes_redundant(plane, segment);
    };
    if (plane.least_slack(segment) > kFarSlack ||
        std::any_of(planes.begin(), planes.end(), hides_it)) {
      planes.erase(planes.begin() + static_cast<ptrdiff_t>(i));
    }
  }
}

}  // namespace

void read_poses(const Crane &crane, const std::vector<Readings> &readings,
                std::vector<Pose> &poses) {
  poses.resize(readings.size() * kLanes);
  for (size_t point = 0; point < poses.size(); ++point) {
    const auto [group, lane] = place_of(static_cast<int>(point));
    const auto &[motion, signals] = readings[group];
    poses[point] = {
        {Vec3(motion[0][0][lane], motion[1][0][lane], motion[2][0][lane]),
         Vec3(signals[kPosition][lane], signals[kPosition + 1][lane], crane.rail_height)},
        {Vec3(motion[0][1][lane], motion[1][1][lane], motion[2][1][lane]),
         Vec3(signals[kSpeed][lane], signals[kSpeed + 1][lane], 0)}};
  }
}

Contacts::Contacts(const Surroundings &surroundings, const Collocation &collocation,
                   double duration)
    : surroundings_(surroundings),
      collocation_(collocation),
      reach_(reach_in(surroundings.crane(), duration)),
      planes_(collocation.count() - 1),
      extra_slacks_(planes_.size()) {}

Barrier Contacts::barrier_at(const Stage &stage, int point) const {
  const auto [index, lane] = place_of(point);
  const CollocationGroup &group = collocation_.group(index);
  return {stage.barrier * kContactWeight * group.weight[lane],
          stage.penalty * kContactPenalty * group.weight[lane] * group.end_boost[lane]};
}

void Contacts::follow(const std::vector<Pose> &poses, double duration) {
  for (int index = 0; index < segment_count(); ++index) {
    const Segment segment{poses[index], poses[index + 1]};
    const double seconds = (collocation_.time(index + 1) - collocation_.time(index)) * duration;
    for (ContactPlane &plane : planes_[index]) {
      plane.follow(segment);
      plane.set_margin(segment, seconds, extra_slacks_[index]);
    }
    drop_needless(planes_[index], segment);
  }
}

void Contacts::widen_at(double time) {
  for (int segment = 0; segment < segment_count(); ++segment) {
    if (collocation_.time(std::max(segment - 2, 0)) > time) break;
    if (collocation_.time(std::min(segment + 3, collocation_.count())) < time) continue;
    const auto [group, lane] = place_of(segment);
    extra_slacks_[segment] =
        4 * extra_slacks_[segment] + 3e-5 / collocation_.group(group).end_boost[lane];
  }
}

double Contacts::merit_of(const ContactPlane &plane, const Stage &stage,
                          const std::vector<Pose> &poses, int segment) const {
  double sum = 0;
  for (const int point : {segment, segment + 1}) {
    const Barrier barrier = barrier_at(stage, point);
    for (int end = 0; end < plane.end_count(); ++end) {
      const auto merit = barrier.merit(plane.slack(poses[point], end).value);
      sum += merit.linear - barrier.weight * std::log(merit.argument);
    }
  }
  return sum;
}

double Contacts::merit(const Stage &stage, const std::vector<Pose> &poses, bool may_turn) const {
  double sum = 0;
  for (int index = 0; index < segment_count(); ++index) {
    const Segment segment{poses[index], poses[index + 1]};
    for (const ContactPlane &plane : planes_[index]) {
      double least = merit_of(plane, stage, poses, index);
      // A segment that slides round a corner crosses its old plane without touching anything.
      if (may_turn && plane.least_slack(segment) < 0) {
        ContactPlane turned = plane;
        turned.follow(segment);
        least = std::min(least, merit_of(turned, stage, poses, index));
      }
      sum += least;
    }
  }
  return sum;
}

void Contacts::linearise(const Stage &stage, int group, const Readings &readings,
                         const std::vector<Pose> &poses, double extrapolation, LocalModel &model) {
  for (int lane = 0; lane < kLanes; ++lane) {
    const int point = point_at({group, lane});
    for (int segment = std::max(point - 1, 0); segment <= std::min(point, segment_count() - 1);
         ++segment) {
      for (ContactPlane &plane : planes_[segment]) {
        for (int end = 0; end < plane.end_count(); ++end) {
          const ContactPlane::Slack slack = plane.slack(poses[point], end);
          std::array<Vec3, 2> gradient = {Vec3::Zero(), Vec3::Zero()};
          if (end == kPivot)
            gradient = pivot_gradient(surroundings_.crane(), readings, lane, plane.scaled_normal());
          gradient[0] += slack.by_payload;
          Barrier::Memory<double> &memory = plane.memories[point - segment][end];
          memory = barrier_at(stage, point).linearise(memory, slack.value, extrapolation);
          add_row(memory, gradient, end + 1, lane, model);
        }
      }
    }
  }
}

}  // namespace crane_core
