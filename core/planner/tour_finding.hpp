// The first route through all of a job's places, or the proof that one of them cannot be reached.
#pragma once

#include "planner/itinerary.hpp"
#include "planner/obstruction.hpp"
#include "planner/task.hpp"
#include "search/map/free_space.hpp"

namespace crane_core {

struct Tour {
  Route route;               // empty if the way is closed
  std::vector<Vec3> places;  // where it passes the itinerary's via points
  int steps = 0;             // of RRT-Connect, that its hardest section took
};

// Goes on until it has a route, or has set `why`. Keeps references. Without a map, it samples.
Task<Tour> find_tour(const Problem &problem, FreeSpace *map, const Itinerary &itinerary,
                     Random &random, Obstruction &why);

}  // namespace crane_core
