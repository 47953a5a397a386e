/* Judges the lab's published plan from dense samples, without the library's certifier. */
#pragma once

#include "lab.h"

/* Through jerk. */
void assert_passes_through(const crane_planner *planner, double time, const crane_state *state);
crane_state state_of(crane_sample sample);

/* To an unrotated box or a sphere: the gap from a point, and the least from payload or rope. */
double point_gap(const double point[3], const crane_obstacle *obstacle);
double gap_at(const crane_sample *sample, double payload_radius, const crane_obstacle *obstacle);
double least_gap(const crane_planner *planner, double payload_radius,
                 const crane_obstacle *obstacle);

/* Every limit of `config` holds. */
void assert_keeps_limits(const crane_planner *planner, const crane_config *config,
                         crane_result result);
/* The same, and the walls are cleared. */
void assert_flyable(const crane_planner *planner, const crane_config *config, crane_result result);
/* The same for lab_config(), and the plan joins these two states. */
void assert_flies(const crane_planner *planner, crane_result result, const crane_state *from,
                  const crane_state *to);
