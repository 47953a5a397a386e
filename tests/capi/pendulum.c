#include "pendulum.h"

#include <math.h>
#include <string.h>

typedef struct {
  double mass, lowest, highest, speed, acceleration, least_force, most_force;
} DriveFigures;

static double limit_or_none(double limit) { return limit > 0 ? limit : INFINITY; }

static DriveFigures turning_drive(const double range[2], double speed, double acceleration) {
  const int is_endless = range[0] == 0 && range[1] == 0;
  return (DriveFigures){.lowest = is_endless ? -INFINITY : range[0],
                        .highest = is_endless ? INFINITY : range[1],
                        .speed = speed,
                        .acceleration = limit_or_none(acceleration)};
}

/* A boom crane's slew and luff have neither mass nor force. */
static DriveFigures drive_figures(const Pendulum *p, int drive) {
  const crane_config *c = &p->crane;
  DriveFigures all[3] = {
      {c->bridge_mass, c->bridge_range[0], c->bridge_range[1], c->bridge_max_speed,
       c->bridge_max_acceleration, -c->bridge_max_force, c->bridge_max_force},
      {c->trolley_mass, c->trolley_range[0], c->trolley_range[1], c->trolley_max_speed,
       c->trolley_max_acceleration, -c->trolley_max_force, c->trolley_max_force},
      {c->hoist_mass, c->hoist_range[0], c->hoist_range[1], c->hoist_max_speed,
       c->hoist_max_acceleration, c->hoist_min_force, c->hoist_max_force}};
  if (c->type == CRANE_TYPE_GANTRY) return all[drive];
  DriveFigures *slew = &all[CRANE_SLEW];
  *slew = turning_drive(c->slew_range, c->slew_max_speed, c->slew_max_acceleration);
  if (c->type == CRANE_TYPE_TOWER) {
    const double radius = p->drive[CRANE_TROLLEY];
    slew->mass = c->slew_inertia + c->trolley_mass * radius * radius;
    slew->most_force = limit_or_none(c->slew_max_torque);
    slew->least_force = -slew->most_force;
  } else {
    all[CRANE_LUFF] = turning_drive(c->luff_range, c->luff_max_speed, c->luff_max_acceleration);
  }
  return all[drive];
}

/* The rope's top, and its derivative by each of the first two drives. */
typedef struct {
  double at[3], by[2][3];
} RopeTop;

static RopeTop rope_top_at(const crane_config *c, const double drive[3]) {
  if (c->type == CRANE_TYPE_GANTRY) {
    return (RopeTop){{drive[0], drive[1], c->rail_height}, {{1, 0, 0}, {0, 1, 0}}};
  }
  double radius = drive[1], height = c->rail_height, outwards = 1, upwards = 0;
  if (c->type == CRANE_TYPE_BOOM) {
    upwards = c->boom_length * cos(drive[1]), outwards = -c->boom_length * sin(drive[1]);
    radius = c->boom_foot[0] + upwards, height = c->boom_foot[1] - outwards;
  }
  const double x = cos(drive[0]), y = sin(drive[0]);
  return (RopeTop){{radius * x, radius * y, height},
                   {{-radius * y, radius * x, 0}, {outwards * x, outwards * y, upwards}}};
}

void rope_top_of(const crane_config *crane, const double drive[3], double top[3]) {
  const RopeTop found = rope_top_at(crane, drive);
  memcpy(top, found.at, sizeof found.at);
}

/* Sets the first two drives for a rope that hangs from above (x, y). */
static void drives_below(Pendulum *p, double x, double y) {
  const crane_config *c = &p->crane;
  p->drive[0] = x, p->drive[1] = y;
  if (c->type == CRANE_TYPE_GANTRY) return;
  const double middle = (c->slew_range[0] + c->slew_range[1]) / 2;
  p->drive[0] = middle + remainder(atan2(y, x) - middle, 2 * acos(-1));
  p->drive[1] = hypot(x, y);
  if (c->type == CRANE_TYPE_BOOM)
    p->drive[1] = acos((p->drive[1] - c->boom_foot[0]) / c->boom_length);
}

/* The Coriolis or centrifugal force on a tower's drive. */
static double turning_force(const Pendulum *p, int drive) {
  if (p->crane.type != CRANE_TYPE_TOWER || drive == CRANE_HOIST) return 0;
  const double momentum = p->crane.trolley_mass * p->drive[1] * p->drive_speed[0];
  return drive == CRANE_SLEW ? -2 * momentum * p->drive_speed[1] : momentum * p->drive_speed[0];
}

static double clamped(double value, double low, double high) {
  return fmin(fmax(value, low), high);
}

static double dot_of(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static double length_of(const double v[3]) { return sqrt(dot_of(v, v)); }

static void note_reading(Pendulum *p, double time_step) {
  for (int i = kOldestReading; i > 0; --i) {
    p->past[i] = p->past[i - 1];
    p->past[i].age += time_step;
  }
  crane_reading_init(&p->past[0], sizeof p->past[0]);
  memcpy(p->past[0].position, p->load, sizeof p->load);
  memcpy(p->past[0].drive_position, p->drive, sizeof p->drive);
}

Pendulum pendulum_for(const crane_config *crane) {
  return (Pendulum){.crane = *crane, .floor = -INFINITY, .seed = 1};
}

void hang_load(Pendulum *p, const double position[3]) {
  const crane_config *c = &p->crane;
  const double pull[3] = {-c->wind_force[0], -c->wind_force[1],
                          c->payload_mass * c->gravity - c->wind_force[2]};
  /* A boom's height depends on how far the rope leans, but only a little. */
  double reach = 0;
  for (int round = 0; round < 30; ++round) {
    drives_below(p, position[0] + reach * pull[0], position[1] + reach * pull[1]);
    reach = (rope_top_at(c, p->drive).at[2] - position[2]) / pull[2];
  }
  p->drive[CRANE_HOIST] = reach * length_of(pull);
  const RopeTop top = rope_top_at(c, p->drive);
  for (int i = 0; i < 3; ++i) {
    p->load[i] = position[i] - p->rope_error * pull[i] / length_of(pull);
    p->load_velocity[i] = p->drive_speed[i] = p->ramp[i] = 0;
    p->rope_force[i] = i < 2 ? -dot_of(pull, top.by[i]) : length_of(pull);
  }
  p->load[2] = fmax(p->load[2], p->floor);
  for (int i = 0; i <= kOldestReading; ++i) note_reading(p, 0);
}

void push_load(Pendulum *p, double angle, double x, double y) {
  const double speed = sqrt(2 * p->crane.gravity * p->drive[2] * (1 - cos(angle)));
  p->load_velocity[0] += x * speed;
  p->load_velocity[1] += y * speed;
}

/* Nearly normal: the sum of three uniform numbers. */
static double bell_noise(uint64_t *seed) {
  double sum = 0;
  for (int i = 0; i < 3; ++i) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    sum += ldexp((double)(*seed >> 11), -52) - 1;
  }
  return sum;
}

const crane_reading *read_pendulum(Pendulum *p, crane_reading *reading) {
  if (!p->reads_load) return NULL;
  *reading = p->past[p->delay];
  const RopeTop top = rope_top_at(&p->crane, p->drive);
  if (p->wraps_slew)
    reading->drive_position[0] = remainder(reading->drive_position[0], 2 * acos(-1));
  for (int i = 0; i < 3; ++i) {
    reading->position[i] += p->noise * bell_noise(&p->seed);
    reading->drive_position[i] +=
        p->noise * bell_noise(&p->seed) / (i < 2 ? length_of(top.by[i]) : 1);
    if (!p->reads_drives) reading->drive_position[i] = 0;
  }
  return reading;
}

static const char *fault_of_command(const Pendulum *p, const crane_output *command, double step) {
  const double spare = 1 + 1e-6;
  for (int i = 0; i < 3; ++i) {
    const DriveFigures d = drive_figures(p, i);
    const double position = command->drive_position[i], speed = command->drive_speed[i];
    const double slop = 1e-6 * p->crane.hoist_range[1];
    if (!(position >= d.lowest - slop && position <= d.highest + slop)) return "beyond its range";
    if (!(fabs(speed) <= spare * d.speed)) return "too fast";
    if (!(command->drive_force[i] >= d.least_force && command->drive_force[i] <= d.most_force)) {
      return "too much force";
    }
    if (p->last_step == 0) continue;
    if (fabs(speed - p->last.drive_speed[i]) > spare * d.acceleration * (step + p->last_step) / 2) {
      return "too much acceleration";
    }
    if (!p->reads_drives && fabs(position - p->last.drive_position[i] - speed * step) > slop) {
      return "its position and speed disagree";
    }
  }
  return NULL;
}

/* How far the drive would move in `h` seconds. Forced drives have yet to feel the rope. */
static double drive_step(Pendulum *p, const crane_output *command, int i, double h) {
  const DriveFigures d = drive_figures(p, i);
  const double sign = i == CRANE_HOIST ? -1 : 1, speed = p->drive_speed[i];
  if (p->drives == kForcedDrives)
    return h * (speed + h * (sign * command->drive_force[i] + turning_force(p, i)) / d.mass);
  const double kept = p->lag > 0 ? exp(-h / p->lag) : 0;
  const double most = p->drives == kLimitedDrives ? h * d.acceleration : INFINITY;
  p->ramp[i] += clamped((1 - kept) * (command->drive_speed[i] - p->ramp[i]), -most, most);
  if (p->drives == kExactDrives || d.mass == 0) return h * p->ramp[i];
  const double others = p->rope_force[i] + turning_force(p, i);
  const double force = sign * (d.mass * (p->ramp[i] - speed) / h - others);
  return h * (speed + h * (sign * clamped(force, d.least_force, d.most_force) + others) / d.mass);
}

static void substep(Pendulum *p, const crane_output *command, double h) {
  const crane_config *c = &p->crane;
  const double t = p->time;
  const double gust = fmin(t / 2, 1) * (sin(0.5 * t) + sin(1.3 * t + 1) + sin(3.1 * t + 2)) / 3;
  const double field[3] = {0, p->gusts * c->gravity * gust, -c->gravity};
  const RopeTop old = rope_top_at(c, p->drive);
  double load[3], drive[3], rope[3];
  for (int i = 0; i < 3; ++i) {
    const double push = field[i] + (c->wind_force[i] + p->wind[i]) / c->payload_mass;
    const double drag = c->payload_damping * h / 2;
    load[i] = p->load[i] + h * ((1 - drag) * p->load_velocity[i] + h * push) / (1 + drag);
    drive[i] = p->drive[i] + drive_step(p, command, i, h);
    rope[i] = old.at[i] - p->load[i];
  }

  /* The rope pulls along its old direction, until it is no longer than the hoist allows. */
  const double old_length = length_of(rope);
  double tension = 0;
  for (int round = 0; round < 3; ++round) {
    const RopeTop top = rope_top_at(c, drive);
    const double now[3] = {top.at[0] - load[0], top.at[1] - load[1], top.at[2] - load[2]};
    double pulls[3], give = 1 / c->payload_mass;
    for (int i = 0; i < 3; ++i) {
      pulls[i] = i < 2 ? -dot_of(rope, old.by[i]) / old_length : 1;
      if (p->drives == kForcedDrives) give += pulls[i] * pulls[i] / drive_figures(p, i).mass;
    }
    const double stretch = length_of(now) - drive[2] - p->rope_error;
    const double more = fmax(stretch / (give * h * h), -tension);
    tension += more;
    for (int i = 0; i < 3; ++i) {
      load[i] += h * h * more * rope[i] / old_length / c->payload_mass;
      if (p->drives == kForcedDrives)
        drive[i] += h * h * more * pulls[i] / drive_figures(p, i).mass;
    }
  }
  /* Smoothed, since each frame's step in the hoist's speed is a jolt. */
  p->rope_force[2] += fmin(30 * h, 1) * (tension - p->rope_force[2]);
  const RopeTop top = rope_top_at(c, drive);
  const double down[3] = {load[0] - top.at[0], load[1] - top.at[1], load[2] - top.at[2]};
  for (int i = 0; i < 2; ++i)
    p->rope_force[i] = p->rope_force[2] * dot_of(down, top.by[i]) / old_length;
  if (load[2] < p->floor) load[0] = p->load[0], load[1] = p->load[1], load[2] = p->floor;

  for (int i = 0; i < 3; ++i) {
    p->load_velocity[i] = (load[i] - p->load[i]) / h;
    p->drive_speed[i] = (drive[i] - p->drive[i]) / h;
    p->load[i] = load[i];
    p->drive[i] = drive[i];
  }
  p->time += h;
}

void run_pendulum(Pendulum *p, const crane_output *command, double time_step) {
  const int substeps = (int)ceil(time_step * 480);
  if (time_step == 0) return;
  if (p->fault == NULL) p->fault = fault_of_command(p, command, time_step);
  for (int i = 0; i < substeps; ++i) substep(p, command, time_step / substeps);
  p->last = *command;
  p->last_step = time_step;
  note_reading(p, time_step);
}
