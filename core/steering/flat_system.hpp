// All that steering and search know about the machine and its surroundings.
#pragma once

#include "maths/vector.hpp"
#include "trajectory/piece.hpp"

namespace crane_core {

// A system whose flat output is a position, steered by snap. Any number of threads may call these
// at once; none allocates.
class FlatSystem {
 public:
  virtual ~FlatSystem() = default;

  virtual Box workspace() const = 0;
  // Per axis, for sampling and first guesses; only the checks below decide.
  virtual Vec3 top_speed() const = 0;
  virtual Vec3 steady_acceleration() const = 0;
  // About how long a change of sideways acceleration should take at this place.
  virtual double response_time(const Vec3 &position) const = 0;

  // Three coordinates in seconds, none of which can change by more than 1 per second.
  virtual Vec3 travel_coordinates(const FlatState &state) const = 0;
  // No move can be quicker. Tighter than travel_time, and slower to compute.
  virtual double least_time(const FlatState &from, const FlatState &to) const = 0;

  // A quick look at samples: false rejects the piece, true proves nothing.
  virtual bool looks_within_limits(const Piece &piece) const = 0;
  // Proves limits and clearance at every instant.
  virtual bool is_certified(const Piece &piece) const = 0;
  // Whether the straight line is clear when travelled slowly enough.
  virtual bool is_free(const Vec3 &from, const Vec3 &to) const = 0;
};

inline double travel_time(const Vec3 &from_coordinates, const Vec3 &to_coordinates) {
  return (to_coordinates - from_coordinates).cwiseAbs().maxCoeff();
}

}  // namespace crane_core
