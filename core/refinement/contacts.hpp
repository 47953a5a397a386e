// Clearance as barriers: a plane between an obstacle and the stretch from one station to the next.
// A plane holds the whole stretch on one side, so no step can tunnel through a thin wall.
#pragma once

#include <vector>

#include "certification/surroundings.hpp"
#include "refinement/barrier.hpp"
#include "refinement/stations.hpp"

namespace crane_core {

// Payload and pivot at one station.
struct Pose {
  std::array<Vec3, 2> position;
  std::array<Vec3, 2> velocity = {Vec3::Zero(), Vec3::Zero()};
};

void read_poses(const Crane &crane, const std::vector<Readings> &readings,
                std::vector<Pose> &poses);

class Contacts {
 public:
  // Keeps references.
  Contacts(const Surroundings &surroundings, const Stations &stations, double duration);

  // Adds planes, placed at `from`, for the obstacles that a move to `to` would run into.
  // Returns whether there were any.
  bool gather(const std::vector<Pose> &from, const std::vector<Pose> &to);
  // Turns each plane to give the most room, and drops those that are far away.
  void follow(const std::vector<Pose> &poses, double duration);
  // Keeps farther away around this share of the duration.
  void widen_at(double time);

  // With `may_turn`, a plane that these poses cross counts as if it had followed them.
  double merit(const Stage &stage, const std::vector<Pose> &poses, bool may_turn) const;
  // Adds to the model. See Barrier::linearise for `extrapolation`.
  void linearise(const Stage &stage, int group, const Readings &readings,
                 const std::vector<Pose> &poses, double extrapolation, LocalModel &model);

  int count() const;

 private:
  struct Contact {
    Obstacle obstacle;
    bool by_rope = false;
    bool is_eased = false;
    Vec3 normal = Vec3::UnitZ();
    double offset = 0;  // the least normal . position that keeps the clearance
    double margin = 0;  // for the curve between the stations
    double scale = 1;
    // By station, then by end of the rope.
    std::array<std::array<Barrier::Memory<double>, 2>, 2> memories{};
  };

  struct Slack {
    double value;
    Vec3 by_position;
  };

  Slack slack_of(const Contact &contact, const Pose &pose, int rope_end) const;
  double least_slack(const Contact &contact, const std::vector<Pose> &poses, int stretch) const;
  Barrier barrier_at(const Stage &stage, int station) const;
  void place(Contact &contact, const Vec3 &normal) const;
  Separation widest_plane(const Contact &contact, const Pose &first, const Pose &last) const;
  void turn(Contact &contact, const Pose &first, const Pose &last) const;
  double merit_of(const Contact &contact, const Stage &stage, const std::vector<Pose> &poses,
                  int stretch) const;
  bool is_shielded(const Obstacle &obstacle, bool by_rope, const std::vector<Pose> &to,
                   int stretch) const;
  void consider(const Obstacle &obstacle, bool by_rope, const std::vector<Pose> &from,
                const std::vector<Pose> &to, int stretch);

  const Surroundings &surroundings_;
  const Stations &stations_;
  Vec3 reach_;  // how far each drive gets in the whole duration
  std::vector<std::vector<Contact>> by_stretch_;
  std::vector<double> extra_margins_;  // by stretch, as shares of the reach
};

}  // namespace crane_core
