// The one place that knows every kind of crane.
#include "machine/gantry/gantry.hpp"
#include "machine/slewing/slewing_crane.hpp"

namespace crane_core {

std::shared_ptr<const Machine> make_machine(const CraneSpec &crane, InstructionSet instructions) {
  if (crane.type == CraneType::kTower) return make_tower_crane(crane, instructions);
  if (crane.type == CraneType::kBoom) return make_boom_crane(crane, instructions);
  return std::make_shared<Gantry>(crane, instructions);
}

}  // namespace crane_core
