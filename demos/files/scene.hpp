#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "bullet_sim/adapter/obstacle_arrays.hpp"
#include "crane_planner.h"
#include "files/rules.hpp"

namespace crane_demos {

// The other shapes can say where they are without a centre, and it can be far from them.
[[nodiscard]] inline bool lies_around_its_center(const crane_obstacle &obstacle) {
  return obstacle.shape == CRANE_SHAPE_BOX || obstacle.shape == CRANE_SHAPE_CYLINDER ||
         obstacle.shape == CRANE_SHAPE_SPHERE || obstacle.shape == CRANE_SHAPE_CAPSULE;
}

// Where a scene file gave an obstacle or a part.
struct ObstacleSource {
  std::string key;   // such as replans[0].add_obstacles[1]
  std::string name;  // may be empty
  int line = 0;
};

// What a config points to, but for the vertices of its parts.
struct CraneArrays {
  std::vector<double> load_chart;
  std::vector<crane_part> parts;
  std::vector<crane_obstacle> part_shapes;
  std::vector<ObstacleSource> part_sources;  // with the parts' names
};

// A later request to the same planner.
struct Replan {
  std::optional<crane_state> start;
  std::optional<crane_state> target;
  std::optional<double> at;  // s on the latest successful plan; INFINITY for "end"
  bool stop = false;
  Rules rules;
  std::vector<crane_obstacle> add_obstacles;
  std::string key;  // such as replans[2]
  int line = 0;
};

struct Scene {
  std::string file;  // as messages name it
  std::string description;
  crane_config config{};
  std::vector<crane_obstacle> obstacles;
  crane_state start{};
  crane_state target{};
  Rules rules;  // of the first request alone
  std::vector<Replan> replans;

  // What the config, its parts and the obstacles point to. Copies of the scene share it.
  std::shared_ptr<const CraneArrays> crane_arrays = std::make_shared<CraneArrays>();
  std::vector<std::shared_ptr<const crane::ObstacleArrays>> arrays;
  // In the order that the planner gets them: `obstacles` first, then those of each replan.
  std::vector<ObstacleSource> obstacle_sources;
  // The lines of the top-level keys and the crane's, by path: crane.bridge.range.
  std::map<std::string, int, std::less<>> lines;

  // Request 0 is the move from start to target; request n is replans[n - 1].
  [[nodiscard]] std::size_t request_count() const { return replans.size() + 1; }

  [[nodiscard]] const Rules &rules_for(std::size_t request) const {
    return request == 0 ? rules : replans.at(request - 1).rules;
  }

  [[nodiscard]] std::vector<crane_obstacle> obstacles_for(std::size_t request) const {
    std::vector<crane_obstacle> all = obstacles;
    for (std::size_t i = 0; i < request; ++i) {
      const std::vector<crane_obstacle> &added = replans.at(i).add_obstacles;
      all.insert(all.end(), added.begin(), added.end());
    }
    return all;
  }
};

}  // namespace crane_demos
