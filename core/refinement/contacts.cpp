#include "refinement/contacts.hpp"

#include <algorithm>
#include <utility>

#include "refinement/guide.hpp"

namespace crane_core {
namespace {

// The barrier's weight, beside that of a speed limit. More keeps needless distance, and less makes
// steps run into the planes.
constexpr double kContactWeight = 0.5;
// The factor on a stage's penalty weight. With less it would pay to cut through an obstacle, and
// with much more the steps are short.
constexpr double kContactPenalty = 40;
// Share of the reach, beyond which a plane is dropped. Much nearer, it would come and go each step.
constexpr double kFarSlack = 0.02;

// Adds a row whose gradient lies in the first `Count` of position, acceleration and velocity.
template <int Count>
CRANE_INLINE void add_row(const Barrier::Memory<double> &row,
                          const std::array<Vec3, Count> &gradient, int lane, MotionModel &model) {
  constexpr std::array kIndex = {coordinate(0, 0), coordinate(1, 0), coordinate(2, 0),
                                 coordinate(0, 2), coordinate(1, 2), coordinate(2, 2),
                                 coordinate(0, 1), coordinate(1, 1), coordinate(2, 1)};
  const double force = row.force;
  const double stiffness = row.stiffness;
  CRANE_UNROLL
  for (int i = 0; i < 3 * Count; ++i) {
    const double slope = gradient[i / 3][i % 3];
    model.gradient[i % 3][kIndex[i] % 5][lane] -= force * slope;
    CRANE_UNROLL
    for (int j = 0; j < 3 * Count; ++j) {
      if (j >= i)
        model.hessian(kIndex[i], kIndex[j])[lane] += stiffness * slope * gradient[j / 3][j % 3];
    }
  }
}

// The merit of rows at one collocation point, which share a logarithm.
class PointMerit {
 public:
  explicit PointMerit(const Barrier &barrier) : barrier_(barrier) {}

  CRANE_INLINE void add(double slack) {
    constexpr double kLargestProduct = 1e200;  // far enough from overflow for one more factor
    const Barrier::Merit merit = barrier_.merit(slack);
    sum_ += merit.linear;
    product_ *= merit.argument;
    if (product_ > kLargestProduct) sum_ -= barrier_.weight * std::log(std::exchange(product_, 1));
  }
  CRANE_INLINE void add(const ContactPlane &plane, const Pose &pose) {
    for (int anchor = plane.body().first_anchor; anchor < plane.body().end_anchor(); ++anchor) {
      add(plane.slack(pose, anchor).value);
    }
  }
  double total() const {
    return product_ == 1 ? sum_ : sum_ - barrier_.weight * std::log(product_);
  }

 private:
  Barrier barrier_;
  double sum_ = 0;
  double product_ = 1;
};

void drop_needless(std::vector<ContactPlane> &planes, const Segment &segment) {
  for (size_t i = planes.size(); i-- > 0;) {
    const ContactPlane &plane = planes[i];
    const auto hides_it = [&](const ContactPlane &other) {
      return &other != &plane && other.makes_redundant(plane, segment);
    };
    if (plane.room(segment) > kFarSlack || std::any_of(planes.begin(), planes.end(), hides_it)) {
      planes.erase(planes.begin() + static_cast<ptrdiff_t>(i));
    }
  }
}

}  // namespace

void read_poses(const std::vector<Readings> &readings, std::vector<Pose> &poses) {
  poses.resize(readings.size() * kLanes);
  for (size_t point = 0; point < poses.size(); ++point) {
    const auto [group, lane] = place_of(static_cast<int>(point));
    const Readings &batch = readings[group];
    const auto gather = [&, at = lane](const std::array<Lanes, 3> &xyz) {
      return Vec3(xyz[0][at], xyz[1][at], xyz[2][at]);
    };
    Pose &pose = poses[point];
    for (int axis = 0; axis < 3; ++axis) {
      pose.position[kPayloadCenter][axis] = batch.motion[axis][0][lane];
      pose.velocity[kPayloadCenter][axis] = batch.motion[axis][1][lane];
    }
    for (int anchor = kRopeTop; anchor < kMaxAnchors; ++anchor) {
      pose.position[anchor] = gather(batch.anchors[anchor - 1].position);
      pose.velocity[anchor] = gather(batch.anchors[anchor - 1].velocity);
    }
  }
}

Pose resting_pose(const Machine &machine, const Vec3 &position) {
  Pose pose;
  pose.position.fill(position);
  pose.velocity.fill(Vec3::Zero());
  std::array<Vec3, kMaxAnchors> slack;
  machine.enclose_anchors({&position, 1}, {pose.velocity.data(), 1}, &pose.position[kRopeTop],
                          slack.data());
  return pose;
}

Contacts::Contacts(const ClearanceRule &rule, const Collocation &collocation, double duration)
    : rule_(rule),
      early_rule_(rule),
      collocation_(collocation),
      reach_(reach_in(rule.machine, duration)),
      planes_(collocation.count() - 1),
      extra_slacks_(planes_.size()),
      end_open_(planes_.size()) {}

void Contacts::confine_to(const Shafts &shafts) {
  const double tolerance = rule_.machine.length_tolerance();
  for (const bool is_start : {true, false}) {
    const std::optional<Shaft> &shaft = shafts[is_start ? 0 : 1];
    if (!shaft) continue;
    int rim = 0;
    while (collocation_.time(rim) < shaft->time) ++rim;
    (is_start ? first_open_ : end_open_) = rim;
    least_heights_.push_back({rim, shaft->rim});
    for (int point = is_start ? 1 : rim + 1; point < (is_start ? rim : segment_count() + 1);
         ++point) {
      least_heights_.push_back({point, shaft->foot.z() - tolerance / 2});
    }
  }
}

double Contacts::slack_of(const LeastHeight &row, const std::vector<Pose> &poses) const {
  return (poses[row.point].position[kPayloadCenter].z() - row.height) / reach_.z() -
         extra_slacks_[row.point - 1];
}

void Contacts::ease_before(double time, std::span<const Easing> easings) {
  early_rule_.easings = easings;
  while (early_segments_ < planes_.size() &&
         collocation_.time(static_cast<int>(early_segments_)) < time) {
    ++early_segments_;
  }
}

bool Contacts::gather(const std::vector<Pose> &from, const std::vector<Pose> &to) {
  const auto add = [&](const ClearanceRule &rule, size_t first, size_t end) {
    return add_contact_planes(rule, reach_, std::span(from).subspan(first),
                              std::span(to).subspan(first),
                              std::span(planes_).subspan(first, end - first));
  };
  const size_t late = std::clamp(early_segments_, first_open_, end_open_);
  const bool has_early = late > first_open_ && add(early_rule_, first_open_, late);
  return add(rule_, late, end_open_) || has_early;
}

CRANE_INLINE Barrier Contacts::barrier_at(const Stage &stage, int point) const {
  const auto [index, lane] = place_of(point);
  const CollocationGroup &group = collocation_.group(index);
  return {stage.barrier * kContactWeight * group.weight[lane],
          stage.penalty * kContactPenalty * group.weight[lane] * group.end_boost[lane]};
}

void Contacts::follow(const std::vector<Pose> &poses, double duration) {
  for (int index = 0; index < segment_count(); ++index) {
    if (planes_[index].empty()) continue;
    const Segment segment{poses[index], poses[index + 1]};
    const double seconds = (collocation_.time(index + 1) - collocation_.time(index)) * duration;
    for (ContactPlane &plane : planes_[index]) {
      plane.follow(segment);
      plane.set_margin(segment, seconds, extra_slacks_[index]);
    }
    drop_needless(planes_[index], segment);
  }
}

// Two segments to either side, since the fault moves a little with the next steps.
void Contacts::widen_at(double time) {
  // Share of the reach. It quadruples with each fault, so less takes more rounds; more costs time.
  constexpr double kFirstWidening = 3e-5;
  for (int segment = 0; segment < segment_count(); ++segment) {
    if (collocation_.time(std::max(segment - 2, 0)) > time) break;
    if (collocation_.time(std::min(segment + 3, collocation_.count())) < time) continue;
    const auto [group, lane] = place_of(segment);
    constexpr double kGrowth = 4;  // less would take more stages than a refinement has
    extra_slacks_[segment] = kGrowth * extra_slacks_[segment] +
                             kFirstWidening / collocation_.group(group).end_boost[lane];
  }
}

double Contacts::merit(const Stage &stage, const std::vector<Pose> &poses, bool may_turn) const {
  double sum = 0;
  PointMerit first(barrier_at(stage, 0));
  for (int index = 0; index < segment_count(); ++index) {
    const Segment segment{poses[index], poses[index + 1]};
    PointMerit last(barrier_at(stage, index + 1));
    const auto add = [&](const ContactPlane &plane) {
      first.add(plane, segment.first);
      last.add(plane, segment.last);
    };
    for (const ContactPlane &plane : planes_[index]) {
      // A segment that slides round a corner crosses its old plane without touching anything.
      const double slack = may_turn ? plane.room(segment) : 0;
      if (slack < 0) {
        ContactPlane turned = plane;
        turned.follow(segment);
        add(plane.is_posed() || turned.least_slack(segment) > slack ? turned : plane);
      } else {
        add(plane);
      }
    }
    sum += std::exchange(first, last).total();
  }
  for (const LeastHeight &row : least_heights_) {
    PointMerit merit(barrier_at(stage, row.point));
    merit.add(slack_of(row, poses));
    sum += merit.total();
  }
  return sum + first.total();
}

double Contacts::overrun(const Stage &stage, const std::vector<Pose> &from,
                         const std::vector<Pose> &to) const {
  double most = 0;
  for (int index = 0; index < segment_count(); ++index) {
    const Segment segment{to[index], to[index + 1]};
    for (const ContactPlane &plane : planes_[index]) {
      if (plane.least_slack(segment) >= 0) continue;
      ContactPlane turned = plane;
      turned.follow(segment);
      const double after = turned.least_slack(segment);
      const double before = plane.least_slack({from[index], from[index + 1]});
      if (after < 0) most = std::max(most, barrier_at(stage, index).overrun(before, after));
    }
  }
  return most;
}

void Contacts::linearise(const Stage &stage, int group, const Readings &readings,
                         const std::vector<Pose> &poses, double extrapolation, MotionModel &model) {
  const double damping = rule_.machine.air().damping;

  for (LeastHeight &row : least_heights_) {
    if (place_of(row.point).group != group) continue;
    row.memory =
        barrier_at(stage, row.point).linearise(row.memory, slack_of(row, poses), extrapolation);
    add_row<1>(row.memory, {Vec3::UnitZ() / reach_.z()}, place_of(row.point).lane, model);
  }
  for (int lane = 0; lane < kLanes; ++lane) {
    const int point = point_at({group, lane});
    const Barrier barrier = barrier_at(stage, point);
    for (int segment = std::max(point - 1, 0); segment <= std::min(point, segment_count() - 1);
         ++segment) {
      for (ContactPlane &plane : planes_[segment]) {
        for (int anchor = plane.body().first_anchor; anchor < plane.body().end_anchor(); ++anchor) {
          const ContactPlane::Slack slack = plane.slack(poses[point], anchor);
          Barrier::Memory<double> &memory = plane.memories[point - segment][anchor];
          memory = barrier.linearise(memory, slack.value, extrapolation);
          if (anchor == kPayloadCenter && !plane.is_posed()) {
            add_row<1>(memory, {slack.by_payload}, lane, model);
            continue;
          }
          const auto [by_position, by_pull] = rule_.machine.anchor_gradient(
              kRopeTop, plane.by_top(poses[point], anchor), readings, lane);
          if (damping == 0) {
            add_row<2>(memory, {by_position + slack.by_payload, by_pull}, lane, model);
          } else {
            add_row<3>(memory, {by_position + slack.by_payload, by_pull, damping * by_pull}, lane,
                       model);
          }
        }
      }
    }
  }
}

}  // namespace crane_core
