#pragma once

#include <string>
#include <vector>

namespace crane_compare {

// Writes NAME-SEED.json for each kind and seed into `folder`, and prints Detour's figures for them.
void write_worlds(const std::vector<std::string> &names, int seeds, const std::string &folder);

}  // namespace crane_compare
