#include "machine/slewing/slewing_crane.hpp"

namespace crane_core {

std::shared_ptr<const Machine> make_boom_crane(const CraneSpec &crane,
                                               InstructionSet instructions) {
  return std::make_shared<SlewingCrane<true>>(crane, instructions);
}

}  // namespace crane_core
