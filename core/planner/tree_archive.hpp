// The kept tree as bytes. The format is in docs/file-formats.md.
#pragma once

#include <span>
#include <vector>

#include "planner/planner.hpp"

namespace crane_core {

std::vector<unsigned char> saved_tree(const Planner &planner);

// Throws a Refusal, and keeps the planner's tree, if the bytes are not a whole tree for its crane.
void load_tree(Planner &planner, std::span<const unsigned char> bytes);

}  // namespace crane_core
