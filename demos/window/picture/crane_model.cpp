#include "window/picture/crane_model.hpp"

#include <algorithm>
#include <cmath>

#include "window/picture/palette.hpp"
#include "window/picture/shape_mesh.hpp"

namespace crane_demos {
namespace {

constexpr std::array kEitherSide{-1.0, 1.0};
constexpr double kLegSpread = 6.5;  // units from the bridge to each foot

}  // namespace

// Draws parts at offsets from an anchor, with all lengths in the model's unit.
struct CraneModel::Brush {
  Mesh *mesh;
  double unit;
  std::optional<Paint> ghost;
  btVector3 anchor{0, 0, 0};

  [[nodiscard]] Brush at(const btVector3 &point) const { return {mesh, unit, ghost, point}; }
  [[nodiscard]] btVector3 place(const btVector3 &offset) const { return anchor + unit * offset; }
  void box(const btVector3 &center, const btVector3 &half_size, Paint paint) const {
    mesh->box(place(center), unit * half_size, ghost.value_or(paint));
  }
  void rod(const btVector3 &from, const btVector3 &to, double radius, Paint paint) const {
    mesh->rod(place(from), place(to), unit * radius, ghost.value_or(paint));
  }
  // An I-beam along x.
  void beam(const btVector3 &center, const btVector3 &half_size, Paint paint) const {
    box(center, half_size * btVector3(0.999, 0.3, 0.99), paint);
    for (const double side : kEitherSide) {
      box(center + btVector3(0, 0, side * 0.88 * half_size.z()), half_size * btVector3(1, 1, 0.12),
          paint);
    }
  }
};

CraneModel::CraneModel(const Playground &playground) : playground_(&playground) {
  const Bounds &space = playground.workspace();
  unit_ = 0.02 * space.size().z() + 0.008 * std::min(space.size().y(), 3 * space.size().z());
  const btVector3 border((kLegSpread + 2) * unit_, 3 * unit_, 0);
  rails_ = {space.low - border, space.high + border};
}

Bounds CraneModel::bounds() const {
  return {rails_.low - unit_ * btVector3(1, 1, 0), rails_.high + unit_ * btVector3(1, 1, 4)};
}

bool CraneModel::has_legs_at(double y) const {
  return y < rails_.center().y() || playground_->has_containers();
}

void CraneModel::add_runway(Mesh &mesh) const {
  const btVector3 size = rails_.size() / unit_;
  const int bays = std::clamp(static_cast<int>(size.x() / size.z()), 1, 60);
  for (const double y : {rails_.low.y(), rails_.high.y()}) {
    const Brush brush{&mesh, unit_, {}, {rails_.center().x(), y, rails_.low.z()}};
    if (has_legs_at(y)) {
      brush.box({0, 0, 0.05}, {size.x() / 2, 1.1, 0.05}, palette::kRunway);
      brush.box({0, 0, 0.2}, {size.x() / 2, 0.2, 0.2}, palette::kSteel);
      continue;
    }
    brush.beam({0, 0, size.z() - 1.1}, {size.x() / 2, 0.6, 0.8}, palette::kRunway);
    brush.box({0, 0, size.z() - 0.15}, {size.x() / 2, 0.14, 0.15}, palette::kSteel);
    for (int column = 0; column <= bays; ++column) {
      const double x = (size.x() - 1.2) * (static_cast<double>(column) / bays - 0.5);
      brush.box({x, 0, size.z() / 2 - 0.95}, {0.5, 0.5, size.z() / 2 - 0.95}, palette::kRunway);
      brush.box({x, 0, 0.12}, {1.1, 1.1, 0.12}, palette::kRunway);
      for (const double side : kEitherSide) {
        if (std::abs(x + 4 * side) > size.x() / 2) continue;
        brush.rod({x, 0, size.z() - 6}, {x + 4 * side, 0, size.z() - 1.8}, 0.22, palette::kRunway);
      }
    }
    for (const double end : kEitherSide) {
      brush.box({end * (size.x() / 2 - 0.3), 0, size.z() + 0.2}, {0.3, 0.45, 0.5}, palette::kCrane);
    }
  }
}

void CraneModel::add_crane(Mesh &mesh, const LiveCrane &crane, std::optional<Paint> ghost) const {
  const Brush brush{&mesh, unit_, ghost};
  const std::vector<btVector3> rope = crane.rig().rope_points();
  add_bridge(brush, rope.front().x());
  add_trolley(brush, rope.front());
  mesh.tube(rope, 0.13 * unit_, ghost.value_or(palette::kRope));
  for (std::size_t joint = 1; joint + 1 < rope.size(); ++joint) {
    mesh.ball(rope[joint], 0.32 * unit_, ghost.value_or(palette::kSteel), 8);
  }
  add_load(brush, crane);
}

void CraneModel::add_bridge(const Brush &brush, double x) const {
  const Brush middle = brush.at({x, rails_.center().y(), rails_.high.z()});
  const double span = rails_.size().y() / unit_ / 2;
  const int panels = std::clamp(static_cast<int>(span / 3), 2, 30);
  for (const double side : kEitherSide) {
    const double girder = 2.1 * side;
    middle.box({girder, 0, 1.2}, {0.45, span + 0.5, 0.9}, palette::kCrane);
    middle.box({girder, 0, 2.15}, {0.65, span + 0.55, 0.08}, palette::kCrane);
    middle.box({girder, 0, 0.3}, {0.65, span + 0.55, 0.08}, palette::kCrane);
    middle.box({girder, 0, 2.33}, {0.12, span, 0.12}, palette::kSteel);
    for (int panel = 1; panel < panels; ++panel) {
      middle.box({girder, span * (2.0 * panel / panels - 1), 1.2}, {0.6, 0.08, 0.88},
                 palette::kCrane);
    }

    const double y = side < 0 ? rails_.low.y() : rails_.high.y();
    if (has_legs_at(y)) {
      add_legs(brush, x, y);
      continue;
    }
    const Brush carriage = brush.at({x, y, rails_.high.z()});
    carriage.box({0, 0, 1}, {4.3, 0.7, 0.55}, palette::kCrane);
    for (const double end : kEitherSide) {
      carriage.rod({3.4 * end, -0.8, 0.6}, {3.4 * end, 0.8, 0.6}, 0.62, palette::kMachinery);
      carriage.rod({4.3 * end, 0, 1}, {4.8 * end, 0, 1}, 0.3, palette::kMachinery);
    }
  }
}

void CraneModel::add_legs(const Brush &brush, double x, double y) const {
  const Brush foot = brush.at({x, y, rails_.low.z()});
  const double height = rails_.size().z() / unit_;
  foot.box({0, 0, 2.2}, {kLegSpread + 2, 0.8, 0.7}, palette::kCrane);
  foot.box({0, 0, height + 0.6}, {3.4, 0.85, 0.9}, palette::kCrane);
  foot.box({0, 0, 0.6 * height}, {0.4 * kLegSpread + 1.4, 0.35, 0.35}, palette::kCrane);
  for (const double end : kEitherSide) {
    std::vector<btVector3> corners;
    for (int corner = 0; corner < 8; ++corner) {
      const btVector3 level =
          corner < 4 ? btVector3(kLegSpread * end, 0, 2.5) : btVector3(2.2 * end, 0, height);
      corners.push_back(
          foot.place(level + btVector3(corner & 1 ? 0.7 : -0.7, corner & 2 ? 0.6 : -0.6, 0)));
    }
    brush.mesh->hull(corners, brush.ghost.value_or(palette::kCrane));
    for (const double wheel : kEitherSide) {
      const double axle = kLegSpread * end + wheel;
      foot.rod({axle, -0.6, 1.1}, {axle, 0.6, 1.1}, 0.8, palette::kMachinery);
    }
  }
}

void CraneModel::add_trolley(const Brush &brush, const btVector3 &pivot) const {
  const Brush trolley = brush.at(pivot);
  trolley.box({0, 0, 3.1}, {2.6, 2.3, 0.3}, palette::kTrolley);
  for (const double side : kEitherSide) {
    for (const double end : kEitherSide) {
      trolley.rod({1.8 * side, 1.6 * end, 2.9}, {2.75 * side, 1.6 * end, 2.9}, 0.5,
                  palette::kMachinery);
    }
    trolley.box({1.7 * side, -0.7, 4.2}, {0.15, 1.1, 1.1}, palette::kTrolley);
  }
  trolley.rod({-1.6, -0.7, 4.4}, {1.6, -0.7, 4.4}, 0.9, palette::kMachinery);
  trolley.rod({-0.6, 1.4, 4.1}, {1.6, 1.4, 4.1}, 0.7, palette::kMotor);
  trolley.box({-1.3, 1.4, 4.1}, {0.7, 0.75, 0.75}, palette::kSteel);
  trolley.rod({0, 0, 0}, {0, 0, 2.8}, 0.3, palette::kMachinery);
}

void CraneModel::add_load(const Brush &brush, const LiveCrane &crane) const {
  const crane_config &config = crane.config();
  const bullet::LoadPose pose = crane.rig().pose();
  const btVector3 half = payload_half_size(config);
  const Brush top = brush.at(pose.payload + btVector3(0, 0, half.z()));
  const Brush hook = brush.at(pose.payload.lerp(
      pose.pivot, std::min(1.0, (half.z() + unit_) / pose.pivot.distance(pose.payload))));
  hook.rod({0, -0.3, 0}, {0, 0.3, 0}, 0.6, palette::kCrane);
  hook.rod({0, 0, -1.1}, {0, 0, 0}, 0.22, palette::kMachinery);

  if (const std::optional<Yard> &yard = playground_->yard()) {
    const double thickness = yard->spreader_height() / unit_ / 2;
    const btVector3 reach = half / unit_;
    top.box({0, 0, -thickness}, {reach.x() - 0.1, 0.4 * reach.y(), thickness}, palette::kCrane);
    for (const double end : kEitherSide) {
      top.box({end * (reach.x() - 0.4), 0, -thickness}, {0.4, reach.y(), 1.05 * thickness},
              palette::kCrane);
    }
    if (!yard->carried()) return;
    const Bounds box{pose.payload - half,
                     pose.payload + half - btVector3(0, 0, yard->spreader_height())};
    if (brush.ghost) return brush.mesh->box(box.center(), box.size() / 2, *brush.ghost);
    return add_container(*brush.mesh, box, *yard->carried());
  }
  // A payload may be a point.
  const double radius = half.isZero() ? 0.5 * unit_ : config.payload_radius;
  add_shape(*brush.mesh, *bullet::make_rounded_box(bullet::to_vector(config.payload_size), radius),
            btTransform(btQuaternion::getIdentity(), pose.payload), {},
            brush.ghost.value_or(palette::kLoad));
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
