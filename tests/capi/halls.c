#include "halls.h"

#include <stdio.h>

enum { kAmpleIterations = 5000 };

crane_planner *open_hall(Site *site) {
  site->start = spot(site, 0.1, 0.4, 0.2), site->target = spot(site, 0.9, 0.6, 0.2);
  add_obstacle(open_empty(site), sphere_at(spot(site, 0.02, 0.98, 0).position, berth(site)));
  return site->planner;
}

crane_obstacle wall_part(const Site *site, double yaw, double from, double to) {
  const crane_state middle = spot(site, 0.5, 0.5, 0);
  const double along = (from + to) / 2;
  crane_obstacle wall =
      box_at(middle.position[0] - along * sin(yaw), middle.position[1] + along * cos(yaw), 0,
             3 * berth(site), to - from, 3 * site->config.rail_height);
  wall.rotation[2] = sin(yaw / 2), wall.rotation[3] = cos(yaw / 2);
  return wall;
}

crane_obstacle whole_wall(const Site *site) {
  return wall_part(site, 0, -site->config.trolley_range[1], site->config.trolley_range[1]);
}

crane_request the_move(const Site *site) {
  return limited(request_for(&site->start, &site->target), kAmpleIterations, 0);
}

void assert_message_names(crane_obstacle_id obstacle) {
  char name[32];
  snprintf(name, sizeof name, "obstacle %d", (int)obstacle);
  if (strstr(error.message, name) == NULL) fail_msg("\"%s\" does not name %s", error.message, name);
}
