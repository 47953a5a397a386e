/* A crane of each type, with its own steel. The configs point to static parts and charts. */
#pragma once

#include "lab.h"

#define DEGREES (3.14159265358979323846 / 180)

/* The parts' numbers, as results give them. */
enum { kTowerMast = 1, kTowerJib, kTowerCounterweight };
enum { kPillarColumn = 1, kPillarArm };
enum { kBoomCarrier = 1, kBoomHouse, kBoomLattice };
enum { kGantryFirstLeg = 1, kGantryGirder = 5, kGantryCabin };

/* 2.5 t under a jib 45 m up, with an endless slew and limits on torque and force. The trolley runs
 * from 3 to 60 m, but the chart lets this load out to 38.3 m only. */
crane_config tower_config(void);
/* 400 kg under an arm 4 m up, from 0.9 to 5 m, and 135 degrees either way. It has no chart. */
crane_config pillar_jib_config(void);
/* 3 t on a boom of 40 m that luffs from 25 to 80 degrees, with an endless slew. That reaches from
 * 4.9 to 34.3 m, but the chart lets this load out to 29 m only. */
crane_config boom_config(void);
/* 5 t under rails 9 m up, over 40 by 18 m. Legs stand at y = -1.5 and 19.5, 2 m before and behind
 * the girder, and the cabin hangs 2.2 m ahead of the rope, from 6.2 to 8.2 m up. */
crane_config legged_gantry_config(void);

/* The lab's crane as that type, without parts. It reaches the lab's starts and targets. */
crane_config lab_config_of_type(uint32_t type);

/* At rest at that distance from the axis, that angle from x and that height. */
crane_state rest_round(double radius, double degrees, double height);
/* A planner without obstacles. */
crane_planner *create_crane(const crane_config *config);
