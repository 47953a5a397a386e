/* The laboratory crane with two walls in its way, on which the ABI is tested. */
#pragma once

#include "assertions.h"

enum { kWallCount = 2, kIterations = 300 };

extern const crane_state kStart, kTarget, kOtherTarget;
extern const crane_obstacle kWalls[kWallCount];
extern const double kZero[3];

crane_config lab_config(void);
crane_state rest_at(double x, double y, double z);
crane_obstacle sphere_at(const double center[3], double radius);
/* Limited to kIterations. */
crane_request request_for(const crane_state *start, const crane_state *target);
crane_request take_over_at(double time, const crane_state *target);

/* A planner that holds the walls. */
crane_planner *create_lab(const crane_config *config);
crane_obstacle_id add_obstacle(crane_planner *planner, crane_obstacle obstacle);
crane_result plan(crane_planner *planner, crane_request request);
crane_result replan(crane_planner *planner, crane_request request);
crane_sample sample_at(const crane_planner *planner, double time);
crane_sample snapshot_at(const crane_trajectory *trajectory, double time);
crane_trajectory *published(const crane_planner *planner);
crane_check check_from(crane_planner *planner, double time);
/* A hash of every bit of the pieces. */
uint64_t fingerprint(const crane_trajectory *trajectory);
uint64_t published_fingerprint(const crane_planner *planner);

/* A test's state is a lab planner, which is new or has planned from kStart to kTarget. */
#define lab_test(test) cmocka_unit_test_setup_teardown(test, set_up_lab, tear_down_lab)
#define planned_lab_test(test) \
  cmocka_unit_test_setup_teardown(test, set_up_planned_lab, tear_down_lab)
int set_up_lab(void **state);
int set_up_planned_lab(void **state);
int tear_down_lab(void **state);
