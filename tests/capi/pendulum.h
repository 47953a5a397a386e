/* A crane of any type for a driver to run: three drives and a load on a rope that can go slack. It
 * is integrated by SHAKE, without the library's help, in the default frame. */
#pragma once

#include "crane_planner.h"

typedef enum {
  kExactDrives,   /* follow their speeds, with the lag, whatever force that takes */
  kLimitedDrives, /* the same within their forces and accelerations, so a swing can drag them */
  kForcedDrives   /* masses that are given the forces; not for a boom crane */
} DriveKind;

enum { kOldestReading = 15 };

typedef struct {
  crane_config crane;
  DriveKind drives;
  double lag;        /* s */
  double wind[3];    /* N, beyond the crane's */
  double gusts;      /* share of the weight, along y */
  double rope_error; /* m by which the load hangs lower */
  double floor;      /* the least z of the load's centre; it does not slide there */
  double noise;      /* m; the standard deviation of every reading */
  int delay;         /* frames */
  int reads_load, reads_drives;
  int wraps_slew; /* its readings are within half a turn of 0 */
  uint64_t seed;

  double time;
  double load[3], load_velocity[3];
  double drive[3], drive_speed[3];
  double ramp[3];                         /* m/s that each drive tries to keep */
  double rope_force[3];                   /* N on each drive */
  crane_reading past[kOldestReading + 1]; /* newest first */
  crane_output last;                      /* command */
  double last_step;
  const char *fault; /* the first command beyond a limit, or NULL */
} Pendulum;

/* With exact drives, no floor and no readings. */
Pendulum pendulum_for(const crane_config *crane);
/* At rest in the crane's wind, with the drives set for a load at `position`. */
void hang_load(Pendulum *pendulum, const double position[3]);
/* Where the rope hangs from with the drives at these positions. */
void rope_top_of(const crane_config *crane, const double drive[3], double top[3]);
/* Gives the load the velocity of a swing by `angle`, along x and y in these shares. */
void push_load(Pendulum *pendulum, double angle, double x, double y);
/* NULL if it has no sensors. */
const crane_reading *read_pendulum(Pendulum *pendulum, crane_reading *reading);
void run_pendulum(Pendulum *pendulum, const crane_output *command, double time_step);
