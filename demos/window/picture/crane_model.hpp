#pragma once

#include <memory>
#include <optional>
#include <span>

#include "bullet_sim/geometry.hpp"
#include "window/picture/steelwork.hpp"
#include "window/play/yard.hpp"

namespace crane_demos {

// A crane of any type with its rope and load, in its own frame.
class CraneModel {
 public:
  // The config and any yard must outlive this. The config's payload may change meanwhile.
  CraneModel(const crane_config &config, const Bounds &workspace, bool is_among_containers = false,
             const Yard *yard = nullptr);

  // m; about a girder's width.
  [[nodiscard]] double unit() const { return steel_->unit(); }
  [[nodiscard]] Bounds bounds() const { return steel_->bounds(); }

  void add_fixed(Mesh &mesh) const { steel_->add_fixed({&mesh, unit()}); }
  // `rope` runs from the pivot to the payload. All is in one paint if `ghost` is given.
  void add_moving(Mesh &mesh, std::span<const btVector3> rope,
                  std::optional<Paint> ghost = {}) const;
  // The config's parts, in the shapes that the planner keeps clear.
  void add_parts(Mesh &mesh, const btVector3 &pivot, Paint paint) const;

 private:
  void add_load(const Brush &brush, const bullet::LoadPose &pose) const;

  const crane_config *config_;
  const Yard *yard_;
  bullet::Geometry geometry_;
  std::unique_ptr<Steelwork> steel_;
};

void add_container(Mesh &mesh, const Bounds &box, int paint);

}  // namespace crane_demos
