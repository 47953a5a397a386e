/* Asking for stops, and judging them. */
#pragma once

#include "sites.h"

static const double kRounding = 1e-7;
enum { kFrameIterations = 20 }; /* about 0.5 ms */

/* The payload's extremes along one axis. */
typedef struct {
  double least_velocity, most_velocity, farthest;
} Extremes;

crane_request stop_from(const crane_state *start, uint64_t iterations);
crane_state end_of_plan(const crane_planner *planner);
Extremes extremes_until(const crane_planner *planner, double time, int axis);
/* The published stop gains no more time, speed or distance than braking needs. */
void assert_stop_is_short(const Site *site, const crane_state *start, crane_result stop);

/* Publishes a straight move along x, and returns a state of it at speed. */
crane_state cruise(Site *site);
/* Asks for a stop at 60 Hz, from positions that are off by up to `noise` m, while the drives follow
 * the plans' speeds. Returns where the load is after `seconds`. */
crane_state keep_stopping(const Site *site, crane_state load, double noise, double seconds);
