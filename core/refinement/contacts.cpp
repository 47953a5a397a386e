#include "refinement/contacts.hpp"

#include <algorithm>

namespace crane_core {
namespace {

enum RopeEnd { kPayload = 0, kPivot = 1 };

// Beside those of a speed limit.
constexpr double kContactWeight = 0.5;
constexpr double kContactPrice = 40;
// As shares of the reach: planes are taken up within the first, and dropped beyond the second.
constexpr double kNearSlack = 0.002;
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

struct Swept {
  Box payload;
  Box rope;
};

Swept swept_by(const Surroundings &surroundings, const std::vector<Pose> &from,
               const std::vector<Pose> &to, int stretch, const Vec3 &nearness) {
  Swept swept;
  for (const Pose *pose : {&from[stretch], &from[stretch + 1], &to[stretch], &to[stretch + 1]}) {
    swept.payload.include(pose->position[kPayload]);
    swept.rope.include(pose->position[kPivot]);
  }
  swept.rope.include(swept.payload);
  return {surroundings.payload_reach(swept.payload).grown(nearness),
          swept.rope.grown(surroundings.clearance()).grown(nearness)};
}

}  // namespace

void read_poses(const Crane &crane, const std::vector<Readings> &readings,
                std::vector<Pose> &poses) {
  poses.resize(readings.size() * kLanes);
  for (size_t station = 0; station < poses.size(); ++station) {
    const auto [group, lane] = place_of(static_cast<int>(station));
    const auto &[motion, signals] = readings[group];
    poses[station] = {
        {Vec3(motion[0][0][lane], motion[1][0][lane], motion[2][0][lane]),
         Vec3(signals[kPosition][lane], signals[kPosition + 1][lane], crane.rail_height)},
        {Vec3(motion[0][1][lane], motion[1][1][lane], motion[2][1][lane]),
         Vec3(signals[kSpeed][lane], signals[kSpeed + 1][lane], 0)}};
  }
}

Contacts::Contacts(const Surroundings &surroundings, const Stations &stations, double duration)
    : surroundings_(surroundings),
      stations_(stations),
      reach_(surroundings.crane().top_speed() * duration),
      by_stretch_(stations.count() - 1),
      extra_margins_(by_stretch_.size()) {}

Contacts::Slack Contacts::slack_of(const Contact &contact, const Pose &pose, int rope_end) const {
  Slack slack{contact.normal.dot(pose.position[rope_end]) - contact.offset - contact.margin,
              rope_end == kPayload ? contact.normal : Vec3::Zero()};
  if (contact.is_eased) {
    // The relief ends abruptly at a zone's edge; here it fades smoothly, well inside.
    const double radius = 0.75 * surroundings_.eased_radius();
    Slack relief{0, Vec3::Zero()};
    for (const EasedZone &zone : surroundings_.eased_zones()) {
      if (zone.obstacle != contact.obstacle.id) continue;
      const double depth = surroundings_.clearance() - zone.gap;
      const Eigen::Vector2d away = pose.position[kPayload].head<2>() - zone.center;
      const double falloff = radius > 0 ? 1 / square(radius) : 0;
      const double inside = std::max(0.0, 1 - falloff * away.squaredNorm());
      if (depth * square(inside) <= relief.value) continue;
      relief.value = depth * square(inside);
      relief.by_position.head<2>() = -4 * depth * inside * falloff * away;
    }
    slack = {slack.value + relief.value, slack.by_position + relief.by_position};
  }
  return {slack.value * contact.scale, slack.by_position * contact.scale};
}

double Contacts::least_slack(const Contact &contact, const std::vector<Pose> &poses,
                             int stretch) const {
  double least = kInfinity;
  for (const int station : {stretch, stretch + 1}) {
    least = std::min(least, slack_of(contact, poses[station], kPayload).value);
    if (contact.by_rope) least = std::min(least, slack_of(contact, poses[station], kPivot).value);
  }
  return least;
}

Barrier Contacts::barrier_at(const Stage &stage, int station) const {
  const auto [index, lane] = place_of(station);
  const StationGroup &group = stations_.group(index);
  return {stage.barrier * kContactWeight * group.weight[lane],
          stage.price * kContactPrice * group.weight[lane] * group.grip[lane]};
}

void Contacts::place(Contact &contact, const Vec3 &normal) const {
  const Payload &payload = surroundings_.crane().payload;
  const double body =
      contact.by_rope ? 0 : normal.cwiseAbs().dot(payload.half_size) + payload.radius;
  contact.normal = normal;
  contact.offset = contact.obstacle.solid.extent(normal) + body + surroundings_.clearance() -
                   surroundings_.tolerance() / 2;
  contact.scale = 1 / normal.cwiseAbs().dot(reach_);
}

Separation Contacts::widest_plane(const Contact &contact, const Pose &first,
                                  const Pose &last) const {
  const std::array<Vec3, 4> points = {first.position[kPayload], last.position[kPayload],
                                      first.position[kPivot], last.position[kPivot]};
  const Sweep sweep = contact.by_rope
                          ? Sweep{points}
                          : Sweep{{points.data(), 2}, surroundings_.crane().payload.half_size};
  return separate(contact.obstacle.solid, sweep, contact.normal, kInfinity, -kInfinity,
                  1e-6 * reach_.minCoeff());
}

void Contacts::turn(Contact &contact, const Pose &first, const Pose &last) const {
  const Separation widest = widest_plane(contact, first, last);
  // Once inside, the nearest way out may be the far side of a thin wall.
  const bool is_outside = widest.gap + contact.obstacle.solid.radius > 0;
  if (is_outside && widest.normal.dot(contact.normal) > -0.1 && widest.normal != contact.normal) {
    place(contact, widest.normal);
  }
}

// Whether a plane that is already there keeps this body from the obstacle.
bool Contacts::is_shielded(const Obstacle &obstacle, bool by_rope, const std::vector<Pose> &to,
                           int stretch) const {
  return std::any_of(
      by_stretch_[stretch].begin(), by_stretch_[stretch].end(), [&](const Contact &contact) {
        const Vec3 &normal = contact.normal;
        const bool is_same =
            contact.obstacle.id == obstacle.id && contact.obstacle.part == obstacle.part;
        if (contact.by_rope == by_rope && is_same) return true;
        const double extent = obstacle.solid.extent(normal);
        if (contact.by_rope == by_rope) {
          return !contact.is_eased &&
                 extent <= contact.obstacle.solid.extent(normal) + surroundings_.tolerance();
        }
        if (!by_rope) return false;
        // The rope's foot is the payload's centre, which this plane holds.
        const double needed = extent + surroundings_.clearance();
        return contact.offset >= needed - surroundings_.tolerance() &&
               normal.dot(to[stretch].position[kPivot]) >= needed &&
               normal.dot(to[stretch + 1].position[kPivot]) >= needed;
      });
}

void Contacts::consider(const Obstacle &obstacle, bool by_rope, const std::vector<Pose> &from,
                        const std::vector<Pose> &to, int stretch) {
  if (is_shielded(obstacle, by_rope, to, stretch)) return;
  const auto zones = surroundings_.eased_zones();
  Contact contact{obstacle, by_rope,
                  std::any_of(zones.begin(), zones.end(),
                              [&](const EasedZone &zone) { return zone.obstacle == obstacle.id; })};
  // Often the first guess at a plane already shows that there is room.
  place(contact, outward_hint(obstacle, from[stretch].position[kPayload]));
  if (least_slack(contact, from, stretch) > 0 && least_slack(contact, to, stretch) > kNearSlack)
    return;
  place(contact, widest_plane(contact, from[stretch], from[stretch + 1]).normal);
  if (least_slack(contact, to, stretch) <= kNearSlack) by_stretch_[stretch].push_back(contact);
}

int Contacts::count() const {
  size_t sum = 0;
  for (const auto &contacts : by_stretch_) sum += contacts.size();
  return static_cast<int>(sum);
}

bool Contacts::gather(const std::vector<Pose> &from, const std::vector<Pose> &to) {
  const int known = count();
  constexpr int kRun = 8;
  const int stretches = static_cast<int>(by_stretch_.size());
  for (int first = 0; first < stretches; first += kRun) {
    const int length = std::min(kRun, stretches - first);
    std::array<Swept, kRun> swept;
    Box whole;
    for (int i = 0; i < length; ++i) {
      swept[i] = swept_by(surroundings_, from, to, first + i, kNearSlack * reach_);
      whole.include(swept[i].payload);
      whole.include(swept[i].rope);
    }
    surroundings_.all_near(whole, [&](const Obstacle &obstacle) {
      for (int i = 0; i < length; ++i) {
        if (swept[i].payload.overlaps(obstacle.bounds))
          consider(obstacle, false, from, to, first + i);
        if (swept[i].rope.overlaps(obstacle.bounds)) consider(obstacle, true, from, to, first + i);
      }
      return true;
    });
  }
  return count() > known;
}

void Contacts::follow(const std::vector<Pose> &poses, double duration) {
  for (int stretch = 0; stretch < static_cast<int>(by_stretch_.size()); ++stretch) {
    const Pose &first = poses[stretch];
    const Pose &last = poses[stretch + 1];
    const double seconds = (stations_.time(stretch + 1) - stations_.time(stretch)) * duration;
    for (Contact &contact : by_stretch_[stretch]) {
      turn(contact, first, last);
      // Between approaching and leaving, the curve dips below both stations.
      double dip = 0;
      for (int end = 0; end <= static_cast<int>(contact.by_rope); ++end) {
        dip = std::max(dip, std::min(-contact.normal.dot(first.velocity[end]),
                                     contact.normal.dot(last.velocity[end])));
      }
      contact.margin = dip * seconds / 3 + extra_margins_[stretch] / contact.scale;
    }
    std::erase_if(by_stretch_[stretch], [&](const Contact &contact) {
      return least_slack(contact, poses, stretch) > kFarSlack;
    });
  }
}

void Contacts::widen_at(double time) {
  for (int stretch = 0; stretch < static_cast<int>(by_stretch_.size()); ++stretch) {
    if (stations_.time(std::max(stretch - 2, 0)) > time) break;
    if (stations_.time(std::min(stretch + 3, stations_.count())) < time) continue;
    const auto [group, lane] = place_of(stretch);
    extra_margins_[stretch] =
        4 * extra_margins_[stretch] + 3e-5 / stations_.group(group).grip[lane];
  }
}

double Contacts::merit_of(const Contact &contact, const Stage &stage,
                          const std::vector<Pose> &poses, int stretch) const {
  double sum = 0;
  for (const int station : {stretch, stretch + 1}) {
    const Barrier barrier = barrier_at(stage, station);
    for (int end = 0; end <= static_cast<int>(contact.by_rope); ++end) {
      const auto merit = barrier.merit(slack_of(contact, poses[station], end).value);
      sum += merit.linear - barrier.weight * std::log(merit.argument);
    }
  }
  return sum;
}

double Contacts::merit(const Stage &stage, const std::vector<Pose> &poses, bool may_turn) const {
  double sum = 0;
  for (int stretch = 0; stretch < static_cast<int>(by_stretch_.size()); ++stretch) {
    for (const Contact &contact : by_stretch_[stretch]) {
      double least = merit_of(contact, stage, poses, stretch);
      // A stretch that slides round a corner crosses its old plane without touching anything.
      if (may_turn && least_slack(contact, poses, stretch) < 0) {
        Contact turned = contact;
        turn(turned, poses[stretch], poses[stretch + 1]);
        least = std::min(least, merit_of(turned, stage, poses, stretch));
      }
      sum += least;
    }
  }
  return sum;
}

void Contacts::linearise(const Stage &stage, int group, const Readings &readings,
                         const std::vector<Pose> &poses, double extrapolation, LocalModel &model) {
  for (int lane = 0; lane < kLanes; ++lane) {
    const int station = station_at({group, lane});
    for (int side = 0; side < 2; ++side) {
      const int stretch = station - side;
      if (stretch < 0 || stretch >= static_cast<int>(by_stretch_.size())) continue;
      for (Contact &contact : by_stretch_[stretch]) {
        for (int end = 0; end <= static_cast<int>(contact.by_rope); ++end) {
          const Slack slack = slack_of(contact, poses[station], end);
          std::array<Vec3, 2> gradient = {slack.by_position, Vec3::Zero()};
          if (end == kPivot) {
            const double drop = surroundings_.crane().rail_height - readings.motion[2][0][lane];
            Vec3 across = contact.normal * contact.scale;
            across.z() = -across.x() * readings.signals[kSlope][lane] -
                         across.y() * readings.signals[kSlope + 1][lane];
            gradient = {gradient[0] + across, across * (drop / readings.signals[kLift][lane])};
          }
          Barrier::Memory<double> &memory = contact.memories[side][end];
          memory = barrier_at(stage, station).linearise(memory, slack.value, extrapolation);
          add_row(memory, gradient, end + 1, lane, model);
        }
      }
    }
  }
}

}  // namespace crane_core
