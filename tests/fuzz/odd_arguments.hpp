// Arguments for the laboratory crane, now and then spoilt. Sizes never overstate a buffer, which
// is the one mistake that no library can detect.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "crane_planner.h"
#include "fuzz_target.hpp"

namespace crane_fuzz {

crane_state odd_state(Choices &choices);
crane_measurement odd_measurement(Choices &choices);

struct OddRules {
  explicit OddRules(Choices &choices);
  OddRules(const OddRules &) = delete;

  crane_rules rules;
  std::vector<double> via;
};

struct OddObstacle {
  explicit OddObstacle(Choices &choices);
  OddObstacle(const OddObstacle &) = delete;

  crane_obstacle obstacle;
  std::vector<double> vertices, heights;
  std::vector<uint32_t> triangles;
  std::vector<uint8_t> voxels;
};

// Of any type.
struct OddConfig {
  explicit OddConfig(Choices &choices);
  OddConfig(const OddConfig &) = delete;

  crane_config config;
  std::vector<crane_part> parts;
  std::deque<OddObstacle> shapes;
  std::deque<std::string> names;
  std::vector<double> chart;

 private:
  void add_parts(Choices &choices);
  void add_chart(Choices &choices);
};

}  // namespace crane_fuzz
