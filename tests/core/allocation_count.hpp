// Counts the test program's heap allocations.
#pragma once

#include <cstddef>

namespace crane_core {

// Calls of operator new so far, on any thread.
size_t allocation_count();

}  // namespace crane_core
