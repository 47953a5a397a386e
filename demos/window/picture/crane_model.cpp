#include "window/picture/crane_model.hpp"

#include <algorithm>
#include <cmath>

#include "window/picture/palette.hpp"
#include "window/picture/shape_mesh.hpp"
#include "window/play/reach.hpp"

namespace crane_demos {

CraneModel::CraneModel(const crane_config &config, const Bounds &workspace,
                       bool is_among_containers, const Yard *yard)
    : config_(&config),
      yard_(yard),
      geometry_(config),
      steel_(geometry_.luffs()   ? make_boom_steel(config, workspace)
             : geometry_.slews() ? make_tower_steel(config, workspace)
                                 : make_gantry_steel(workspace, is_among_containers)) {}

void CraneModel::add_moving(Mesh &mesh, std::span<const btVector3> rope,
                            std::optional<Paint> ghost) const {
  const Brush brush{&mesh, unit(), ghost};
  steel_->add_moving(brush, rope.front());
  mesh.tube(rope, (geometry_.slews() ? 0.07 : 0.13) * unit(), ghost.value_or(palette::kRope));
  for (std::size_t joint = 1; joint + 1 < rope.size(); ++joint) {
    mesh.ball(rope[joint], 0.32 * unit(), ghost.value_or(palette::kSteel), 8);
  }
  add_load(brush, {rope.front(), rope.back()});
}

void CraneModel::add_parts(Mesh &mesh, const btVector3 &pivot, Paint paint) const {
  for (const crane_part &part : std::span(config_->parts, config_->part_count)) {
    add_shape(mesh, *bullet::make_shape(*part.shape),
              geometry_.member(part.on, pivot) * bullet::pose_of(*part.shape), {}, paint);
  }
}

void CraneModel::add_load(const Brush &brush, const bullet::LoadPose &pose) const {
  const crane_config &config = *config_;
  const btVector3 half = payload_half_size(config);
  const Brush top = brush.at(pose.payload + btVector3(0, 0, half.z()));
  const Brush hook =
      brush.on(geometry_.payload_frame(pose))
          .at(pose.payload.lerp(
              pose.pivot, std::min(1.0, (half.z() + unit()) / pose.pivot.distance(pose.payload))));
  hook.rod({0, -0.3, 0}, {0, 0.3, 0}, 0.6, palette::kCrane);
  hook.rod({0, 0, -1.1}, {0, 0, 0}, 0.22, palette::kMachinery);

  if (yard_ != nullptr) {
    const double thickness = yard_->spreader_height() / unit() / 2;
    const btVector3 reach = half / unit();
    top.box({0, 0, -thickness}, {reach.x() - 0.1, 0.4 * reach.y(), thickness}, palette::kCrane);
    for (const double end : kEitherSide) {
      top.box({end * (reach.x() - 0.4), 0, -thickness}, {0.4, reach.y(), 1.05 * thickness},
              palette::kCrane);
    }
    if (!yard_->carried()) return;
    const Bounds box{pose.payload - half,
                     pose.payload + half - btVector3(0, 0, yard_->spreader_height())};
    if (brush.ghost) return brush.mesh->box(box.center(), box.size() / 2, *brush.ghost);
    return add_container(*brush.mesh, box, *yard_->carried());
  }
  // A payload may be a point.
  const double radius = half.isZero() ? 0.5 * unit() : config.payload_radius;
  add_shape(*brush.mesh, *bullet::make_rounded_box(bullet::to_vector(config.payload_size), radius),
            geometry_.payload_frame(pose), {}, brush.ghost.value_or(palette::kLoad));
}

void add_container(Mesh &mesh, const Bounds &box, int paint) {
  // Scrambled, so that neighbours do not run through the colours in order.
  const std::uint32_t scrambled = static_cast<std::uint32_t>(paint) * 2654435761U >> 13;
  const std::uint32_t rgb = palette::kContainers.at(scrambled % palette::kContainers.size());
  const btVector3 half = box.size() / 2;
  const double post = 0.035 * box.size().z();
  mesh.box(box.center(), half - post * btVector3(0.6, 0.6, 0.9), {rgb, Finish::kRibbed});
  for (int corner = 0; corner < 4; ++corner) {
    const btVector3 side(corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, 0);
    mesh.box(box.center() + side * (half - btVector3(post, post, 0)), {post, post, half.z()},
             {rgb});
  }
}

}  // namespace crane_demos
