#include "odd_arguments.hpp"

#include <cstddef>
#include <cstring>
#include <numbers>

#include "lab_cranes.hpp"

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

// Half of them are gantries.
crane_config lab_crane_of_some_type(Choices &choices) {
  const uint32_t type = std::max(choices.below(4), 1U) - 1;
  crane_config config = lab_config_of_type(type);
  if (type != CRANE_TYPE_GANTRY && choices.below(2) == 1) {
    config.slew_range[0] = choices.between(-7, 0.2);
    config.slew_range[1] = choices.between(0.5, 7);
  }
  if (choices.below(4) == 3) {
    config.payload_yaw = choices.between(-4, 4);
    for (double &side : config.payload_size) side = choices.between(0, 0.2);
  }
  if (choices.rarely()) config.type = choices.below(4);
  return config;
}

}  // namespace

OddConfig::OddConfig(Choices &choices) : config(lab_crane_of_some_type(choices)) {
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
  if (choices.below(2) == 1) add_parts(choices);
  if (config.type == CRANE_TYPE_GANTRY ? choices.rarely() : choices.below(2) == 1)
    add_chart(choices);
  if (config.type != CRANE_TYPE_GANTRY || choices.rarely())
    spoil(config, offsetof(crane_config, payload_yaw), sizeof config, choices);
  spoil(config, offsetof(crane_config, rail_height), offsetof(crane_config, seed), choices);
}

void OddConfig::add_parts(Choices &choices) {
  constexpr uint32_t kMembers[3][3] = {{CRANE_ON_BASE, CRANE_ON_BRIDGE, CRANE_ON_TROLLEY},
                                       {CRANE_ON_BASE, CRANE_ON_SLEW, CRANE_ON_TROLLEY},
                                       {CRANE_ON_BASE, CRANE_ON_SLEW, CRANE_ON_BOOM}};
  parts.resize(1 + choices.below(choices.rarely() ? CRANE_MAX_PARTS + 1 : 3));
  for (crane_part &part : parts) {
    crane_obstacle &shape = shapes.emplace_back(choices).obstacle;
    if (!choices.rarely()) {
      // Convex, and mostly above the walls.
      shape.shape = CRANE_SHAPE_BOX + shape.shape % 4;
      if (shape.vertex_count > 0) shape.shape = CRANE_SHAPE_HULL;
      shape.center[2] += 1;
    }
    const auto letter = static_cast<char>(choices.rarely() ? choices.below(256) : 'a');
    const std::string &name = names.emplace_back(choices.below(CRANE_MAX_PART_NAME + 2), letter);
    part = {sizeof part, kMembers[config.type % 3][choices.below(3)],
            choices.rarely() ? nullptr : name.c_str(), choices.rarely() ? nullptr : &shape};
    if (choices.rarely()) part.on = choices.below(CRANE_ON_BOOM + 2);
  }
  config.parts = parts.data();
  config.part_count = parts.size();
  config.part_stride = sizeof(crane_part);
}

// Some allow the load in several separate spans.
void OddConfig::add_chart(Choices &choices) {
  config.load_chart_rows = 1 + choices.below(6);
  for (uint32_t row = 1; row <= config.load_chart_rows; ++row) {
    chart.push_back(choices.mostly(3.2 * row / config.load_chart_rows));
    chart.push_back(choices.mostly(choices.between(6, 1)));
  }
  config.load_chart = chart.data();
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
  if (choices.rarely()) measurement.drive_position[0] += 2 * std::numbers::pi * choices.below(5);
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
