#include "machine/slewing/slewing_crane.hpp"

namespace crane_core {

std::shared_ptr<const Machine> make_tower_crane(const CraneSpec &crane,
                                                InstructionSet instructions) {
  return std::make_shared<SlewingCrane<false>>(crane, instructions);
}

}  // namespace crane_core
