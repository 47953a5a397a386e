#include <algorithm>
#include <cmath>
#include <vector>

#include "window/picture/palette.hpp"
#include "window/picture/steelwork.hpp"

namespace crane_demos {
namespace {

constexpr double kLegSpread = 6.5;  // units from the bridge to each foot

class GantrySteel final : public Steelwork {
 public:
  GantrySteel(const Bounds &space, bool has_two_legs)
      : has_two_legs_(has_two_legs),
        unit_(0.02 * space.size().z() + 0.008 * std::min(space.size().y(), 3 * space.size().z())) {
    const btVector3 border((kLegSpread + 2) * unit_, 3 * unit_, 0);
    rails_ = {space.low - border, space.high + border};
  }

  [[nodiscard]] double unit() const override { return unit_; }
  [[nodiscard]] Bounds bounds() const override {
    return {rails_.low - unit_ * btVector3(1, 1, 0), rails_.high + unit_ * btVector3(1, 1, 4)};
  }
  void add_fixed(const Brush &site) const override;
  void add_moving(const Brush &brush, const btVector3 &pivot) const override {
    add_bridge(brush, pivot.x());
    add_trolley(brush, pivot);
  }

 private:
  [[nodiscard]] bool has_legs_at(double y) const {
    return y < rails_.center().y() || has_two_legs_;
  }
  void add_bridge(const Brush &brush, double x) const;
  void add_legs(const Brush &brush, double x, double y) const;
  static void add_trolley(const Brush &brush, const btVector3 &pivot);

  bool has_two_legs_;
  double unit_;
  Bounds rails_;  // from the foot of the first to the top of the second
};

void GantrySteel::add_fixed(const Brush &site) const {
  const btVector3 size = rails_.size() / unit_;
  const int bays = std::clamp(static_cast<int>(size.x() / size.z()), 1, 60);
  for (const double y : {rails_.low.y(), rails_.high.y()}) {
    const Brush brush = site.at({rails_.center().x(), y, rails_.low.z()});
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

void GantrySteel::add_bridge(const Brush &brush, double x) const {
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

void GantrySteel::add_legs(const Brush &brush, double x, double y) const {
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

void GantrySteel::add_trolley(const Brush &brush, const btVector3 &pivot) {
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

}  // namespace

std::unique_ptr<Steelwork> make_gantry_steel(const Bounds &workspace, bool has_two_legs) {
  return std::make_unique<GantrySteel>(workspace, has_two_legs);
}

}  // namespace crane_demos
