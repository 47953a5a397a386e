// One random game: a crane that is replanned in every frame until it has arrived, and then some.
#pragma once

#include <cstdint>
#include <string>

#include "options.hpp"

namespace crane_properties {

// The load must arrive within this factor of the time that one plan, made at the last disturbance
// with an ample budget, would have taken.
inline constexpr double kMostLateness = 2;

// Of the stops that were asked for from a reading with more noise than the tolerance. Where there
// is none, a takeover must give one.
struct StopTally {
  uint64_t asked = 0;
  uint64_t refused = 0;  // the reading was out of reach or inside an obstacle
  uint64_t not_found = 0;
};

struct GameRecord {
  std::string description;
  std::string fault;  // empty if it passed
  double lateness = 0;
  uint64_t frames = 0;
  StopTally noisy_stops;
};

// `is_traced`: prints a line for each frame.
GameRecord play_game(const Options &options, uint64_t number);

}  // namespace crane_properties
