/* The lab as other engines would describe it. The conversions are the usual ones for porting assets
 * between those engines, written out without the library's help. */
#pragma once

#include "lab.h"

typedef struct {
  uint32_t up_axis, handedness;
  double units_per_meter;
  double heading;   /* rad; of the lab, anticlockwise seen from above */
  double origin[3]; /* u; of the lab */
} Level;

enum { kLevelCount = 8 };
/* Z up, Unity, Godot and Unreal; then each with the lab moved and turned. */
extern const Level kLevels[kLevelCount];

/* From right-handed z-up metres, for a vector that is not turned with the lab. */
void own_vector_in(const Level *level, const double lab[3], double out[3]);
void vector_in(const Level *level, const double lab[3], double out[3]);
void point_in(const Level *level, const double lab[3], double out[3]);

/* Rotates by a unit quaternion x, y, z, w, as every engine does. */
void turn_by(const double q[4], const double vector[3], double out[3]);

crane_config placed_in(const Level *level, crane_config config);
/* The lab's, placed so. */
crane_config config_in(const Level *level);
crane_state state_in(const Level *level, const crane_state *lab);
crane_obstacle obstacle_in(const Level *level, const crane_obstacle *lab);
