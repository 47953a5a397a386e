// How fast and how far the drives let a stick take the load. Positions and velocities are those of
// a StickSpace.
#pragma once

#include <optional>

#include "driver/stick_space.hpp"

namespace crane_core {

// What the drives can do of that velocity, from there and for some way on. It keeps its direction
// on the level.
Vec3 within_top_speed(const Machine &machine, const StickSpace &space, const Vec3 &position,
                      Vec3 velocity);

// How long it takes there to gain that much velocity at this share of the steady acceleration.
double time_to_gain(const Machine &machine, const StickSpace &space, const Vec3 &position,
                    const Vec3 &change, double share = 1);

// The rest are for a crane that slews, whose end stops are no planes.

// Where a path leaves the places in which a load can rest.
struct EndStop {
  Vec3 position;
  int drive;
  Vec3 outward;  // how far beyond its end the drive gets for each metre along each axis
};
std::optional<EndStop> first_end_stop(const Machine &machine, const StickSpace &space,
                                      const Trajectory &path);

// The step away from their ends that would keep the drives within their travel. They lead the load,
// and keep inside it round a bend, so they may pass an end that the load does not.
Vec3 step_from_end_stops(const Machine &machine, const StickSpace &space, const Trajectory &path);

}  // namespace crane_core
