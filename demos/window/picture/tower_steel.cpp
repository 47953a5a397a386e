#include <algorithm>
#include <cmath>

#include "bullet_sim/geometry.hpp"
#include "window/picture/palette.hpp"
#include "window/picture/steelwork.hpp"

namespace crane_demos {
namespace {

// The unit is half of the mast's width. Heights of what slews count from the rope's top.
constexpr double kLowestTower = 10;  // m; a lower one is drawn as a pillar jib
constexpr double kJibBottom = 0.7;
constexpr double kJibTop = 2.3;
constexpr double kJibHalfWidth = 0.7;
constexpr double kTurntable = -2.4;
constexpr double kChord = 0.13;  // radii
constexpr double kBrace = 0.075;

int bays_along(double length) { return std::clamp(static_cast<int>(length / 2), 2, 80); }

// Four chords between two level squares, which `low` and `high` give by a corner, braced in
// zigzags.
void add_square_lattice(const Brush &brush, const btVector3 &low, const btVector3 &high) {
  const int bays = bays_along(high.z() - low.z());
  const auto node = [&](int corner, int level) {
    return low.lerp(high, static_cast<double>(level) / bays).rotate(kUp, corner * SIMD_HALF_PI);
  };
  for (int corner = 0; corner < 4; ++corner) {
    brush.strut(node(corner, 0), node(corner, bays), kChord, palette::kCrane);
    for (int bay = 0; bay < bays; ++bay) {
      brush.strut(node(corner + bay % 2, bay), node(corner + 1 - bay % 2, bay + 1), kBrace,
                  palette::kCrane);
      brush.strut(node(corner, bay), node(corner + 1, bay), kBrace, palette::kCrane);
    }
  }
}

class TowerSteel final : public Steelwork {
 public:
  TowerSteel(const crane_config &config, const Bounds &workspace)
      : geometry_(config),
        workspace_(workspace),
        is_pillar_(config.rail_height < kLowestTower),
        unit_((is_pillar_ ? 0.04 : 0.026) * workspace.size().z()),
        rail_(config.rail_height / unit_),
        jib_(config.trolley_range[1] / unit_ + 1.5) {}

  [[nodiscard]] double unit() const override { return unit_; }

  [[nodiscard]] Bounds bounds() const override {
    Bounds all = workspace_;
    all.high.setMax(unit_ * btVector3(jib_, jib_, rail_ + apex()));
    all.low.setMin({-all.high.x(), -all.high.y(), all.low.z()});
    return all;
  }

  void add_fixed(const Brush &brush) const override {
    const double ground = workspace_.low.z() / unit_;
    if (is_pillar_) {
      brush.box({0, 0, ground + 0.15}, {2.2, 2.2, 0.15}, palette::kRunway);
      return brush.rod({0, 0, ground}, {0, 0, rail_ + apex()}, 1, palette::kCrane, 24);
    }
    brush.box({0, 0, ground + 0.5}, {3, 3, 0.5}, palette::kBallast);
    add_square_lattice(brush, {1, 1, ground + 1}, {1, 1, rail_ + kTurntable});
  }

  void add_moving(const Brush &brush, const btVector3 &pivot) const override {
    const Brush top = brush.on(geometry_.member(CRANE_ON_SLEW, pivot)).shifted({0, 0, rail_});
    const Brush trolley = top.at(pivot);
    trolley.box({0, 0, 0.25}, {1.1, 0.85, 0.18}, palette::kTrolley);
    trolley.rod({0, -0.25, 0}, {0, 0.25, 0}, 0.45, palette::kMachinery);
    if (is_pillar_) return add_pillar_jib(top);
    add_head(top);
    add_jib(top);
    add_counter_jib(top);
    top.strut({0, 0, 0.3}, {std::hypot(pivot.x(), pivot.y()) / unit_, 0, 0.3}, 0.04,
              palette::kRope);
  }

 private:
  [[nodiscard]] double apex() const { return kJibTop + (is_pillar_ ? 0.08 : 0.15) * jib_; }

  void add_pillar_jib(const Brush &top) const {
    top.beam({jib_ / 2, 0, 1.1}, {jib_ / 2, 0.5, 0.7}, palette::kCrane);
    top.rod({0, 0, apex() - 0.4}, {0.7 * jib_, 0, 1.7}, 0.15, palette::kSteel);
    for (const double height : {1.1, apex() - 0.4}) {
      top.rod({0, 0, height - 0.5}, {0, 0, height + 0.5}, 1.25, palette::kMachinery, 24);
    }
  }

  void add_head(const Brush &top) const {
    top.rod({0, 0, kTurntable - 0.3}, {0, 0, kTurntable + 0.3}, 1.55, palette::kSteel, 20);
    add_square_lattice(top, {0.9, 0.9, kTurntable}, {0.9, 0.9, kJibBottom});
    add_square_lattice(top, {0.9, 0.9, kJibBottom}, {0.12, 0.12, apex()});
    top.cab({0.9, -1.9, -0.9}, {1.2, 0.85, 1.15}, palette::kTrolley, palette::kWindow);
  }

  // A triangle in section, hung from the apex by two ties.
  void add_jib(const Brush &top) const {
    const int bays = bays_along(jib_);
    const auto along = [&](double bay) { return std::lerp(0.9, jib_, bay / bays); };
    const auto ridge = [&](int bay) { return btVector3(along(bay + 0.5), 0, kJibTop); };
    top.strut(ridge(0), ridge(bays - 1), kChord, palette::kCrane);
    for (const double side : kEitherSide) {
      const auto foot = [&](int bay) {
        return btVector3(along(bay), side * kJibHalfWidth, kJibBottom);
      };
      top.strut(foot(0), foot(bays), kChord, palette::kCrane);
      for (int bay = 0; bay < bays; ++bay) {
        top.strut(foot(bay), ridge(bay), kBrace, palette::kCrane);
        top.strut(ridge(bay), foot(bay + 1), kBrace, palette::kCrane);
        if (side > 0)
          top.strut(foot(bay), foot(bay + 1) * btVector3(1, -1, 1), kBrace, palette::kCrane);
      }
    }
    top.box({jib_, 0, kJibBottom}, {0.15, kJibHalfWidth + kChord, 0.3}, palette::kWarning);
    for (const int bay : {3 * bays / 10, 7 * bays / 10}) {
      top.strut({0, 0, apex()}, ridge(bay), 0.06, palette::kSteel);
    }
  }

  // A walkway with the hoist's winch, and slabs of ballast at its end.
  void add_counter_jib(const Brush &top) const {
    const double length = std::max(0.32 * jib_, 8.0);
    top.box({-length / 2, 0, kJibBottom}, {length / 2, 0.9, 0.2}, palette::kCrane);
    for (const double side : kEitherSide) {
      const double y = 0.85 * side;
      top.strut({-1, y, kJibBottom + 1.2}, {3 - length, y, kJibBottom + 1.2}, 0.05,
                palette::kSteel);
      constexpr int kPosts = 5;
      for (int post = 0; post <= kPosts; ++post) {
        const double x = std::lerp(-1.0, 3 - length, static_cast<double>(post) / kPosts);
        top.strut({x, y, kJibBottom}, {x, y, kJibBottom + 1.2}, 0.05, palette::kSteel);
      }
      top.strut({0, 0, apex()}, {3 - length, y, kJibBottom}, 0.06, palette::kSteel);
    }
    for (int slab = 0; slab < 4; ++slab) {
      top.box({0.45 + 0.68 * slab - length, 0, 0}, {0.3, 0.8, 1.9}, palette::kBallast);
    }
    const double winch = 4.4 - length;
    top.rod({winch, -0.6, 1.6}, {winch, 0.6, 1.6}, 0.65, palette::kMachinery);
    top.box({winch + 1.5, 0, 1.5}, {0.6, 0.5, 0.6}, palette::kMotor);
  }

  crane::bullet::Geometry geometry_;
  Bounds workspace_;
  bool is_pillar_;
  double unit_;
  double rail_;  // its height, in units
  double jib_;   // its length, likewise
};

}  // namespace

std::unique_ptr<Steelwork> make_tower_steel(const crane_config &config, const Bounds &workspace) {
  return std::make_unique<TowerSteel>(config, workspace);
}

}  // namespace crane_demos
