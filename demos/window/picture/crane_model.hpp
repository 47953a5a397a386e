#pragma once

#include <optional>

#include "window/picture/mesh.hpp"
#include "window/play/playground.hpp"

namespace crane_demos {

// The crane's steelwork, sized from its workspace. Scene files say nothing about it, so it is
// scenery: only rope and payload are the planner's. Among containers it is a gantry. Elsewhere it
// is a semi-gantry, whose one raised runway is on the far side and so out of the view.
class CraneModel {
 public:
  explicit CraneModel(const Playground &playground);

  // m; about a girder's width.
  [[nodiscard]] double unit() const { return unit_; }
  [[nodiscard]] Bounds bounds() const;

  void add_runway(Mesh &mesh) const;
  // Bridge, trolley, rope and load where Bullet has them; all in one paint if `ghost` is given.
  void add_crane(Mesh &mesh, const LiveCrane &crane, std::optional<Paint> ghost = {}) const;

 private:
  struct Brush;
  [[nodiscard]] bool has_legs_at(double y) const;
  void add_bridge(const Brush &brush, double x) const;
  void add_legs(const Brush &brush, double x, double y) const;
  void add_trolley(const Brush &brush, const btVector3 &pivot) const;
  void add_load(const Brush &brush, const LiveCrane &crane) const;

  const Playground *playground_;
  double unit_;

  Bounds rails_;  // from the foot of the first to the top of the second
};

void add_container(Mesh &mesh, const Bounds &box, int paint);

}  // namespace crane_demos
