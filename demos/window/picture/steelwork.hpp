#pragma once

#include <memory>

#include "window/picture/brush.hpp"
#include "window/play/obstacles.hpp"

namespace crane_demos {

// What a type of crane looks like, sized from its config and workspace. It is scenery: the planner
// knows only rope, payload and the config's parts.
class Steelwork {
 public:
  Steelwork() = default;
  Steelwork(const Steelwork &) = delete;
  Steelwork &operator=(const Steelwork &) = delete;
  virtual ~Steelwork() = default;

  // m; about a girder's width. Brushes count in it.
  [[nodiscard]] virtual double unit() const = 0;
  // Around the workspace and the steel, wherever that moves.
  [[nodiscard]] virtual Bounds bounds() const = 0;

  virtual void add_fixed(const Brush &brush) const = 0;
  // As it stands with the rope's top at that point.
  virtual void add_moving(const Brush &brush, const btVector3 &pivot) const = 0;
};

// Without legs on both sides it is a semi-gantry, whose one raised runway is on the far side and so
// out of the view.
std::unique_ptr<Steelwork> make_gantry_steel(const Bounds &workspace, bool has_two_legs);
// A low one is a pillar jib.
std::unique_ptr<Steelwork> make_tower_steel(const crane_config &config, const Bounds &workspace);
// A mobile crane.
std::unique_ptr<Steelwork> make_boom_steel(const crane_config &config, const Bounds &workspace);

}  // namespace crane_demos
