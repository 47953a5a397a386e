// What the driver is to fly, and the record of it. Neither has any Bullet type, since the game rig
// is another program with another Bullet.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "bullet_sim/adapter/obstacle_arrays.hpp"
#include "crane_planner.h"

namespace crane_demos::driven {

using Triple = std::array<double, 3>;

struct Conditions {
  crane_config config{};    // as the planner is told
  double payload_mass = 0;  // kg; the real one
  double rate = 0;          // Hz
  bool feedback = false;
  double gusts = 0;       // share of the weight
  double lag = 0;         // s
  double rope_error = 0;  // m
  double push_time = 0;   // s
  Triple push{};          // m/s
  double tail = 0;        // s that are flown after the end
};

// When an obstacle appears.
struct Arrival {
  std::size_t leg = 0;
  double time = 0;  // s into that leg; negative for one that is there before it
};

struct Job {
  Conditions conditions;
  std::vector<std::vector<crane_piece>> legs;  // one at least, each from rest to rest
  std::vector<crane_obstacle> obstacles;       // in the order of their arrivals
  std::vector<Arrival> arrivals;               // one for each
  // What the config and the obstacles of a job that was read point to.
  std::vector<std::shared_ptr<const void>> storage;
};

struct Frame {
  double time = 0;  // s since the first leg began
  Triple payload{};
  Triple intended{};  // where the plan in force has the payload
  Triple drive_position{};
  Triple drive_speed{};
  Triple commanded_speed{};
  // The most that any drive uses of its limits on speed, acceleration and force. 1 is all.
  Triple limit_use{};
  Triple learnt_wind{};          // N
  double learnt_rope_error = 0;  // m
  std::size_t obstacles = 0;     // how many have appeared
  std::size_t legs = 0;          // how many have begun
};

// Where the driver left the plan that it was given.
struct Event {
  enum class Kind : std::uint8_t { kOffPlan, kReplan };

  double time = 0;
  Kind kind = Kind::kReplan;
};

struct Outcome {
  double wait = 0;  // s before the first leg began
  double end = 0;   // s; when the last plan ended
  bool has_arrived = false;
};

struct Record {
  Outcome outcome;
  std::vector<Frame> frames;  // one at least
  std::vector<Event> events;
  std::string message;  // the driver's, if it ended blocked
};

}  // namespace crane_demos::driven
