// Validates the host's obstacles and brings them into the core's frame.
#pragma once

#include <array>
#include <map>
#include <string>

#include "frame.hpp"
#include "world/obstacle.hpp"

namespace crane_abi {

// Serves one call, within which obstacles that name the same arrays share what is built from them.
class ObstacleReader {
 public:
  explicit ObstacleReader(const Frame &frame) : frame_(frame) {}

  // Refusals begin with `name`.
  crane_core::Shape shape_of(const crane_obstacle &obstacle, const std::string &name);

  crane_core::Vec3 center_of(const double *center) const;

 private:
  // All that decides what the arrays become.
  using Source = std::array<uint64_t, 13>;

  crane_core::Shape read(const crane_obstacle &obstacle);
  const crane_core::Shape &built_from_arrays(const crane_obstacle &obstacle);

  const Frame &frame_;
  std::map<Source, crane_core::Shape> built_;
};

}  // namespace crane_abi
