// What a driver can be told to do, and why it may be unable to.
#pragma once

#include <string>
#include <variant>

#include "planner/course.hpp"
#include "problem/job.hpp"

namespace crane_core {

struct Goal {
  Vec3 target;
  Job job{};
  Course stored{};          // a way there to try first, or empty
  bool has_record = false;  // whether that comes with its exemptions
};

struct LoadChange {
  Payload payload;
  double drop;  // m from the old centre of mass down to the new one
};

struct MovingTarget {
  Vec3 position;  // now
  Vec3 velocity;
};

struct Stick {
  Vec3 velocity;
};

using Order = std::variant<Goal, LoadChange, MovingTarget, Stick>;

struct Blockage {
  enum class Kind { kSearch, kTarget, kStart, kEndStop, kObstacle, kCannotAvoid, kCannotStop };

  Kind kind;
  std::string message;
  ObstacleId obstacle = 0;    // may stand in for a part; see part_number
  int body = 0;               // the crane's, that it is in the way of
  uint32_t search_cause = 0;  // in the terms of whoever explained the search
};

}  // namespace crane_core
