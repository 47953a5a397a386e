#include "odd_arguments.hpp"

#include <cstddef>
#include <cstring>

#include "lab.hpp"

namespace crane_fuzz {
namespace {

// Spoils a few of the doubles between two offsets, and perhaps understates the struct's size.
template <typename Struct>
void spoil(Struct &value, std::size_t from, std::size_t to, Choices &choices) {
  while (choices.below(4) == 3) {
    char *field = reinterpret_cast<char *>(&value) + from + 8 * choices.below((to - from) / 8);
    double number = 0;
    std::memcpy(&number, field, sizeof number);
    number = choices.odd(number);
    std::memcpy(field, &number, sizeof number);
  }
  if (choices.rarely()) value.struct_size = choices.below(sizeof value);
}

void place(double (&point)[3], Choices &choices) {
  point[0] = choices.between(0, 2.7);
  point[1] = choices.between(0, 1.3);
  point[2] = choices.between(0.1, 0.75);
}

}  // namespace

crane_config odd_config(Choices &choices) {
  crane_config config = lab_config();
  config.method = choices.rarely() ? choices.below(3) : choices.below(2);
  config.max_tree_bytes = 256 << 10;
  if (choices.rarely()) config.position_tolerance = choices.between(0, 0.1);
  if (choices.rarely()) config.trolley_range[1] = config.trolley_range[0];
  if (choices.rarely()) config.hoist_range[0] = config.hoist_range[1];
  if (choices.rarely()) {
    config.up_axis = choices.below(3);
    config.handedness = choices.below(3);
    spoil(config, offsetof(crane_config, units_per_meter),
          offsetof(crane_config, bridge_direction) + sizeof config.bridge_direction, choices);
  }
  if (choices.below(4) == 3) {
    config.payload_damping = choices.mostly(choices.between(0, 0.2));
    for (double &force : config.wind_force) force = choices.mostly(choices.between(-0.4, 0.4));
    config.reserve = choices.mostly(choices.between(0, 0.9));
  }
  if (choices.below(4) == 3) config.quickest = choices.rarely() ? choices.below(3) : 1;
  spoil(config, offsetof(crane_config, rail_height), offsetof(crane_config, seed), choices);
  return config;
}

crane_state odd_state(Choices &choices) {
  auto state = crane::make<crane_state>();
  place(state.position, choices);
  if (choices.below(4) == 3) {
    for (double *order : {state.velocity, state.acceleration, state.jerk}) {
      order[choices.below(3)] = choices.between(-0.6, 0.6);
    }
  }
  spoil(state, offsetof(crane_state, position), sizeof state, choices);
  return state;
}

crane_measurement odd_measurement(Choices &choices) {
  auto measurement = crane::make<crane_measurement>();
  place(measurement.drive_position, choices);
  measurement.alpha = choices.between(-0.05, 0.05);
  spoil(measurement, offsetof(crane_measurement, drive_position), sizeof measurement, choices);
  return measurement;
}

OddRules::OddRules(Choices &choices) : rules(crane::make<crane_rules>()) {
  for (double *field : {&rules.lift, &rules.set_down, &rules.travel_height, &rules.speed_scale}) {
    if (choices.below(3) == 2) *field = choices.mostly(choices.between(0, 0.6));
  }
  for (; rules.via_count < 3 && choices.below(4) == 3; ++rules.via_count) {
    double center[3];
    place(center, choices);
    via.insert(via.end(), {choices.mostly(center[0]), center[1], center[2],
                           choices.mostly(choices.between(0, 0.2))});
  }
  rules.via = via.data();
}

OddObstacle::OddObstacle(Choices &choices) : obstacle(crane::make<crane_obstacle>()) {
  obstacle.shape = choices.below(CRANE_SHAPE_VOXELS + 2);
  place(obstacle.center, choices);
  for (double &side : obstacle.size) side = choices.between(0, 0.5);
  obstacle.radius = choices.between(0, 0.2);
  obstacle.height = choices.between(0, 1);
  const double half_turn = choices.between(0, 3);
  obstacle.rotation[choices.below(3)] = std::sin(half_turn);
  obstacle.rotation[3] = std::cos(half_turn);

  if (obstacle.shape == CRANE_SHAPE_HULL || obstacle.shape == CRANE_SHAPE_MESH) {
    obstacle.vertex_count = choices.below(8);
    obstacle.triangle_count = choices.below(6);
    vertices.resize(3 * obstacle.vertex_count);
    triangles.resize(3 * obstacle.triangle_count);
  } else if (obstacle.shape >= CRANE_SHAPE_HEIGHT_FIELD) {
    for (uint32_t &count : obstacle.grid) count = choices.below(4);
    heights.resize(obstacle.grid[0] * std::max(obstacle.grid[1], obstacle.grid[2]));
    voxels.resize(obstacle.grid[0] * obstacle.grid[1] * obstacle.grid[2]);
  }
  for (double &number : vertices) number = choices.mostly(choices.between(-0.3, 0.3));
  for (double &height : heights) height = choices.mostly(choices.between(0, 0.3));
  for (uint32_t &index : triangles) index = choices.below(8);
  for (uint8_t &voxel : voxels) voxel = choices.below(2);
  obstacle.vertices = vertices.data();
  obstacle.triangles = triangles.data();
  obstacle.heights = heights.data();
  obstacle.voxels = voxels.data();
  spoil(obstacle, offsetof(crane_obstacle, center), offsetof(crane_obstacle, vertices), choices);
}

}  // namespace crane_fuzz
