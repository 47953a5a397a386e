#include "sites.h"

#include <stdlib.h>

#include "cranes.h"

static const crane_obstacle kMachines[] = {
    {sizeof(crane_obstacle), CRANE_SHAPE_BOX, .center = {9, 5, 1.75},
     .rotation = {0, 0, 0.17364817766693, 0.98480775301221}, .size = {5, 6, 3.5}},
    {sizeof(crane_obstacle), CRANE_SHAPE_BOX, .center = {17, 12, 3.5}, .rotation = {0, 0, 0, 1},
     .size = {3, 9, 7}},
    {sizeof(crane_obstacle), CRANE_SHAPE_CYLINDER, .center = {24, 5, 3.75},
     .rotation = {0, 0, 0, 1}, .radius = 2.2, .height = 7.5},
    {sizeof(crane_obstacle), CRANE_SHAPE_CYLINDER, .center = {30, 13, 4.25},
     .rotation = {0, 0, 0, 1}, .radius = 0.4, .height = 8.5},
    {sizeof(crane_obstacle), CRANE_SHAPE_BOX, .center = {31, 8, 2},
     .rotation = {0, 0, -0.25881904510252, 0.96592582628907}, .size = {7, 2.5, 4}},
    {sizeof(crane_obstacle), CRANE_SHAPE_BOX, .center = {22, 1, 1.25}, .rotation = {0, 0, 0, 1},
     .size = {9, 2, 2.5}},
    {sizeof(crane_obstacle), CRANE_SHAPE_SPHERE, .center = {35, 13, 2}, .rotation = {0, 0, 0, 1},
     .radius = 2}};

crane_planner *open_empty(Site *site) {
  crane_planner_destroy(site->planner);
  assert_ok(crane_planner_create(&site->config, &site->planner, &error));
  return site->planner;
}

crane_planner *open_furnished(Site *site) {
  open_empty(site);
  for (uint32_t i = 0; i < site->obstacle_count; ++i)
    add_obstacle(site->planner, site->obstacles[i]);
  return site->planner;
}

static double between(const double range[2], double share) {
  return range[0] + share * (range[1] - range[0]);
}

/* For a chart that falls with the radius. */
static double rated_radius(const crane_config *c) {
  for (uint32_t row = 1; row < c->load_chart_rows; ++row) {
    const double *near = &c->load_chart[2 * row - 2], *far = near + 2;
    if (far[1] >= c->payload_mass) continue;
    return near[0] + (far[0] - near[0]) * (near[1] - c->payload_mass) / (near[1] - far[1]);
  }
  return INFINITY;
}

static crane_state spot_round(const crane_config *c, double slew, double outwards, double up) {
  const int has_boom = c->type == CRANE_TYPE_BOOM,
            is_endless = c->slew_range[0] == c->slew_range[1];
  double reach[2] = {c->trolley_range[0], c->trolley_range[1]};
  for (int end = 0; end < 2 && has_boom; ++end)
    reach[end] = c->boom_foot[0] + c->boom_length * cos(c->luff_range[1 - end]);
  reach[1] = fmin(reach[1], rated_radius(c));
  const double radius = between(reach, outwards), out = radius - c->boom_foot[0];
  const double top = has_boom ? c->boom_foot[1] + sqrt(c->boom_length * c->boom_length - out * out)
                              : c->rail_height;
  return rest_round(radius, is_endless ? 110 + 140 * slew : between(c->slew_range, slew) / DEGREES,
                    top - between(c->hoist_range, 1 - up));
}

crane_state spot(const Site *site, double x, double y, double z) {
  const crane_config *c = &site->config;
  if (c->type != CRANE_TYPE_GANTRY) return spot_round(c, x, y, z);
  return rest_at(between(c->bridge_range, x), between(c->trolley_range, y),
                 c->rail_height - between(c->hoist_range, 1 - z));
}

double berth(const Site *site) { return site->config.payload_radius + site->config.clearance; }

double top_speed(const Site *site, int drive) {
  const crane_config *c = &site->config;
  const double speeds[3] = {c->bridge_max_speed, c->trolley_max_speed, c->hoist_max_speed};
  return speeds[drive];
}

double steady_acceleration(const Site *site, int drive) {
  const crane_config *c = &site->config;
  const double weight = c->payload_mass * c->gravity;
  const double limits[3] = {c->bridge_max_acceleration, c->trolley_max_acceleration,
                            c->hoist_max_acceleration};
  const double masses[3] = {c->bridge_mass, c->trolley_mass, c->hoist_mass};
  const double forces[3] = {c->bridge_max_force, c->trolley_max_force,
                            fmin(c->hoist_max_force - weight, weight - c->hoist_min_force)};
  const double most = fmin(limits[drive], forces[drive] / (masses[drive] + c->payload_mass));
  return drive == CRANE_HOIST ? most : fmin(most, c->gravity * tan(c->max_sway));
}

double swing_period(const Site *site, double height) {
  return 2 * acos(-1) * sqrt((site->config.rail_height - height) / site->config.gravity);
}

crane_obstacle box_at(double x, double y, double z, double length, double width, double height) {
  return (crane_obstacle){sizeof(crane_obstacle), CRANE_SHAPE_BOX, .center = {x, y, z},
                          .rotation = {0, 0, 0, 1}, .size = {length, width, height}};
}

crane_obstacle mesh_of(crane_obstacle box, double vertices[24]) {
  static const uint32_t triangles[] = {0, 1, 3, 0, 3, 2, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                                       2, 3, 7, 2, 7, 6, 0, 2, 6, 0, 6, 4, 1, 3, 7, 1, 7, 5};
  for (int corner = 0; corner < 8; ++corner) {
    for (int axis = 0; axis < 3; ++axis) {
      vertices[3 * corner + axis] = (((corner >> axis) & 1) - 0.5) * box.size[axis];
    }
  }
  box.shape = CRANE_SHAPE_MESH;
  box.vertices = vertices, box.vertex_count = 8;
  box.triangles = triangles, box.triangle_count = COUNT(triangles) / 3;
  return box;
}

crane_request limited(crane_request request, uint64_t iterations, uint32_t more_flags) {
  request.iteration_limit = iterations;
  request.flags |= more_flags;
  return request;
}

crane_measurement reading_of(crane_sample sample) {
  crane_measurement reading = {sizeof reading, .alpha = sample.alpha, .beta = sample.beta,
                               .alpha_rate = sample.alpha_rate, .beta_rate = sample.beta_rate};
  memcpy(reading.drive_position, sample.drive_position, sizeof reading.drive_position);
  memcpy(reading.drive_speed, sample.drive_speed, sizeof reading.drive_speed);
  return reading;
}

crane_state measured(const crane_planner *planner, crane_measurement reading) {
  crane_state state = {.struct_size = sizeof state};
  assert_ok(crane_planner_measured_state(planner, &reading, &state, &error));
  return state;
}

double uniform_noise(uint64_t *seed) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return ldexp((double)(*seed >> 11), -52) - 1;
}

double gap_during(const Site *site, const crane_obstacle *box, double from, double to) {
  enum { kLooks = 300 };
  double gap = INFINITY;
  for (int i = 0; i <= kLooks; ++i) {
    const crane_sample sample = sample_at(site->planner, from + (to - from) * i / kLooks);
    gap = fmin(gap, gap_at(&sample, site->config.payload_radius, box));
  }
  return gap;
}

static int set_up_site(void **state, Site site) {
  *state = malloc(sizeof site);
  if (*state == NULL) return 1;
  memcpy(*state, &site, sizeof site);
  return 0;
}

int set_up_lab_site(void **state) {
  return set_up_site(state, (Site){lab_config(), kStart, kTarget, kWalls, kWallCount, NULL});
}

int set_up_workshop_site(void **state) {
  crane_config c;
  crane_config_init(&c, sizeof c);
  c.rail_height = 9, c.max_sway = 0.035, c.clearance = 0.3;
  c.payload_mass = 5000, c.payload_radius = 0.7;
  c.bridge_mass = 7000, c.bridge_range[1] = 40, c.bridge_max_speed = 1;
  c.bridge_max_acceleration = 0.4, c.bridge_max_force = 5000;
  c.trolley_mass = 900, c.trolley_range[1] = 18, c.trolley_max_speed = 0.5;
  c.trolley_max_acceleration = 0.3, c.trolley_max_force = 1800;
  c.hoist_mass = 4000, c.hoist_range[0] = 2.5, c.hoist_range[1] = 8.2, c.hoist_max_speed = 0.2;
  c.hoist_max_acceleration = 0.3, c.hoist_min_force = 5000, c.hoist_max_force = 62000;
  return set_up_site(state, (Site){c, rest_at(2, 9, 1), rest_at(38.5, 15.5, 1), kMachines,
                                   COUNT(kMachines), NULL});
}

int set_up_yard_site(void **state) {
  crane_config c;
  crane_config_init(&c, sizeof c);
  c.rail_height = 20, c.max_sway = 0.0436, c.clearance = 0.3;
  c.payload_mass = 35000;
  c.payload_size[0] = 12.19, c.payload_size[1] = 2.44, c.payload_size[2] = 2.59;
  c.bridge_mass = 180000, c.bridge_range[1] = 120, c.bridge_max_speed = 1.9;
  c.bridge_max_acceleration = 0.35, c.bridge_max_force = 80000;
  c.trolley_mass = 30000, c.trolley_range[1] = 26, c.trolley_max_speed = 1.65;
  c.trolley_max_acceleration = 0.45, c.trolley_max_force = 30000;
  c.hoist_mass = 40000, c.hoist_range[0] = 5, c.hoist_range[1] = 18.705, c.hoist_max_speed = 0.5;
  c.hoist_max_acceleration = 0.4, c.hoist_min_force = 50000, c.hoist_max_force = 420000;
  return set_up_site(state,
                     (Site){c, rest_at(20, 3, 1.295), rest_at(60, 13, 1.295), NULL, 0, NULL});
}

static int set_up_slewing_site(void **state, crane_config config) {
  return set_up_site(state, (Site){.config = config,
                                   .start = spot_round(&config, 0.1, 0.85, 0.15),
                                   .target = spot_round(&config, 0.9, 0.4, 0.5)});
}

int set_up_pillar_jib_site(void **state) { return set_up_slewing_site(state, pillar_jib_config()); }

int set_up_tower_site(void **state) { return set_up_slewing_site(state, tower_config()); }

int set_up_boom_site(void **state) { return set_up_slewing_site(state, boom_config()); }

int tear_down_site(void **state) {
  Site *site = *state;
  crane_planner_destroy(site->planner);
  free(site);
  return 0;
}
