/* A hall with walls across it, for searches that fail. */
#pragma once

#include "sites.h"

/* An empty hall with a move along it. Obstacle 1 is a bystander, which no cause may name. */
crane_planner *open_hall(Site *site);
crane_request the_move(const Site *site);

/* A part of a wall through the hall's middle, turned by `yaw`. It reaches from `from` to `to`,
 * measured along the wall from there, and from below the floor to above the rail. */
crane_obstacle wall_part(const Site *site, double yaw, double from, double to);
crane_obstacle whole_wall(const Site *site);

void assert_message_names(crane_obstacle_id obstacle);
