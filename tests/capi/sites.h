/* Cranes of different sizes, for tests that must hold on each. */
#pragma once

#include "flight.h"

/* A test may change its site. The planner is destroyed after the test. */
typedef struct {
  crane_config config;
  crane_state start, target;
  const crane_obstacle *obstacles;
  uint32_t obstacle_count;
  crane_planner *planner;
} Site;

/* Each replaces the site's planner by a new one for its config, without or with its obstacles. */
crane_planner *open_empty(Site *site);
crane_planner *open_furnished(Site *site);

/* At rest, at these shares of the travel along x, y and z. For a crane that slews they are of the
 * slew, the radius that the chart allows and the rope. An endless slew is taken from 110 to 250
 * degrees. */
crane_state spot(const Site *site, double x, double y, double z);
/* m; how far the centre of a round load stays from obstacles. */
double berth(const Site *site);
double top_speed(const Site *site, int drive);
/* m/s^2; what a drive can keep up in either direction within its limits and that of the sway. */
double steady_acceleration(const Site *site, int drive);
/* s; of a free swing with the load at this height. */
double swing_period(const Site *site, double height);

crane_obstacle box_at(double x, double y, double z, double length, double width, double height);
/* The surface of a box as a mesh, which points into `vertices`. */
crane_obstacle mesh_of(crane_obstacle box, double vertices[24]);
crane_request limited(crane_request request, uint64_t iterations, uint32_t more_flags);
/* What exact sensors on the drives and the rope read. */
crane_measurement reading_of(crane_sample sample);
crane_state measured(const crane_planner *planner, crane_measurement reading);
/* Between -1 and 1. */
double uniform_noise(uint64_t *seed);
/* The least gap of a round load and its rope to an unrotated box, from samples of that time. */
double gap_during(const Site *site, const crane_obstacle *box, double from, double to);

/* A test's state is a Site: the 2 kg lab crane, a 5 t workshop crane or a 35 t container crane. */
#define site_test(test, site) \
  { #test " (" #site ")", test, set_up_##site##_site, tear_down_site, NULL }
#define lab_and_workshop_tests(test) site_test(test, lab), site_test(test, workshop)
#define all_site_tests(test) lab_and_workshop_tests(test), site_test(test, yard)
int set_up_lab_site(void **state);
int set_up_workshop_site(void **state);
int set_up_yard_site(void **state);
/* Likewise the cranes of cranes.h, in open space. */
#define slewing_site_tests(test) \
  site_test(test, pillar_jib), site_test(test, tower), site_test(test, boom)
int set_up_pillar_jib_site(void **state);
int set_up_tower_site(void **state);
int set_up_boom_site(void **state);
int tear_down_site(void **state);
