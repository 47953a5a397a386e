#include "sized_structs.hpp"

#include "maths/vector.hpp"

namespace crane_abi {

using crane_core::kInfinity;

template <>
crane_config defaults() {
  crane_config config{};
  config.gravity = 9.81;
  config.bridge_max_acceleration = config.bridge_max_force = kInfinity;
  config.trolley_max_acceleration = config.trolley_max_force = kInfinity;
  config.hoist_max_acceleration = config.hoist_max_force = kInfinity;
  config.snap_weight = 0.1;
  config.seed = 1;
  config.max_tree_bytes = uint64_t{16} << 20U;
  config.threads = 1;
  config.units_per_meter = 1;
  config.bridge_direction[0] = 1;
  return config;
}

template <>
crane_obstacle defaults() {
  crane_obstacle obstacle{};
  obstacle.rotation[3] = 1;
  return obstacle;
}

void refuse_size(uint32_t size, const char *name, const char *field) {
  throw Refusal(Cause::kArgument, name, field, " is ", size, "; set it to the struct's sizeof");
}

namespace {

template <class Struct>
void initialise(Struct *destination, uint32_t size) {
  auto value = defaults<Struct>();
  if (destination != nullptr) store(value, destination, size);
}

}  // namespace
}  // namespace crane_abi

using crane_abi::initialise;

void crane_error_init(crane_error *error, uint32_t struct_size) { initialise(error, struct_size); }
void crane_config_init(crane_config *config, uint32_t struct_size) {
  initialise(config, struct_size);
}
void crane_obstacle_init(crane_obstacle *obstacle, uint32_t struct_size) {
  initialise(obstacle, struct_size);
}
void crane_part_init(crane_part *part, uint32_t struct_size) { initialise(part, struct_size); }
void crane_state_init(crane_state *state, uint32_t struct_size) { initialise(state, struct_size); }
void crane_measurement_init(crane_measurement *measurement, uint32_t struct_size) {
  initialise(measurement, struct_size);
}
void crane_request_init(crane_request *request, uint32_t struct_size) {
  initialise(request, struct_size);
}
void crane_result_init(crane_result *result, uint32_t struct_size) {
  initialise(result, struct_size);
}
void crane_sample_init(crane_sample *sample, uint32_t struct_size) {
  initialise(sample, struct_size);
}
void crane_piece_init(crane_piece *piece, uint32_t struct_size) { initialise(piece, struct_size); }
void crane_drive_command_init(crane_drive_command *command, uint32_t struct_size) {
  initialise(command, struct_size);
}
void crane_rules_init(crane_rules *rules, uint32_t struct_size) { initialise(rules, struct_size); }
void crane_driver_config_init(crane_driver_config *config, uint32_t struct_size) {
  initialise(config, struct_size);
}
void crane_reading_init(crane_reading *reading, uint32_t struct_size) {
  initialise(reading, struct_size);
}
void crane_output_init(crane_output *output, uint32_t struct_size) {
  initialise(output, struct_size);
}
void crane_check_init(crane_check *check, uint32_t struct_size) { initialise(check, struct_size); }
