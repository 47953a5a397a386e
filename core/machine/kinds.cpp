// The one place that knows every kind of crane.
#include "machine/gantry/gantry.hpp"

namespace crane_core {

std::shared_ptr<const Machine> make_machine(const CraneSpec &crane, InstructionSet instructions) {
  return std::make_shared<Gantry>(crane, instructions);
}

}  // namespace crane_core
