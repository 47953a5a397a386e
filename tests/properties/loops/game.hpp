// One random game: a crane that is replanned in every frame until it has arrived, and then some.
#pragma once

#include <cstdint>
#include <string>

namespace crane_properties {

// The load must arrive within this factor of the time that one plan, made at the last disturbance
// with an ample budget, would have taken.
inline constexpr double kMostLateness = 2;

struct GameRecord {
  std::string description;
  std::string fault;  // empty if it passed
  double lateness = 0;
  uint64_t frames = 0;
  uint64_t noisy_stops = 0;  // asked for from a reading with more noise than the tolerance
  uint64_t stops_from_plan_alone = 0;
};

// `is_traced`: prints a line for each frame.
GameRecord play_game(uint64_t seed, uint64_t number, bool is_traced);

}  // namespace crane_properties
