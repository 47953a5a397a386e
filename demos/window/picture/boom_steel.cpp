#include <algorithm>
#include <cmath>

#include "bullet_sim/geometry.hpp"
#include "window/picture/palette.hpp"
#include "window/picture/steelwork.hpp"

namespace crane_demos {
namespace {

// The unit is a metre on a usual crane, whose boom is 30 m long and hinged 3.3 m above the ground.
constexpr double kUsualBoom = 30;
constexpr double kUsualHinge = 3.3;
constexpr double kCarrierDeck = 1.9;
constexpr double kCarrierNose = 7.5;
constexpr double kHingeAboveDeck = 1;  // of the upper

class BoomSteel final : public Steelwork {
 public:
  BoomSteel(const crane_config &config, const Bounds &workspace)
      : geometry_(config),
        workspace_(workspace),
        unit_(std::clamp((config.boom_foot[1] - workspace.low.z()) / kUsualHinge,
                         0.4 * config.boom_length / kUsualBoom, config.boom_length / kUsualBoom)),
        boom_(config.boom_length / unit_),
        hinge_(config.boom_foot[0] / unit_, 0, config.boom_foot[1] / unit_) {}

  [[nodiscard]] double unit() const override { return unit_; }

  [[nodiscard]] Bounds bounds() const override {
    Bounds all = workspace_;
    all.high.setMax({kCarrierNose * unit_, kCarrierNose * unit_, all.high.z() + unit_});
    all.low.setMin({-all.high.x(), -all.high.y(), all.low.z()});
    return all;
  }

  void add_fixed(const Brush &brush) const override {
    const Brush carrier = brush.at({0, 0, workspace_.low.z()});
    carrier.box({0.6, 0, 1.68}, {5.1, 1.35, 0.22}, palette::kMobile);
    carrier.box({1.4, 0, 1.1}, {5.8, 0.8, 0.45}, palette::kMachinery);
    carrier.box({4.2, 0, 2.1}, {1.1, 1.1, 0.25}, palette::kTrolley);
    carrier.cab({kCarrierNose - 0.95, 0, 1.95}, {0.9, 1.35, 1}, palette::kMobile, palette::kWindow);
    for (const double side : kEitherSide) {
      for (const double axle : {-2.4, -0.8, 2.1, 4.7}) {
        carrier.rod({axle, 0.8 * side, 0.74}, {axle, 1.38 * side, 0.74}, 0.68, palette::kTyre, 18);
        carrier.rod({axle, 0.8 * side, 0.74}, {axle, 1.42 * side, 0.74}, 0.34, palette::kSteel);
      }
      for (const double x : {-3.8, 3.4}) add_outrigger(carrier, x, side);
    }
    // It grows into a pedestal under a high hinge.
    brush.rod({0, 0, workspace_.low.z() / unit_ + kCarrierDeck}, {0, 0, deck()}, 1.1,
              palette::kMachinery, 20);
  }

  void add_moving(const Brush &brush, const btVector3 &pivot) const override {
    const Brush upper = brush.on(geometry_.member(CRANE_ON_SLEW, pivot)).shifted({0, 0, deck()});
    const Brush boom = brush.on(geometry_.member(CRANE_ON_BOOM, pivot));
    add_upper(upper);
    add_boom(boom);

    // The luffing cylinder's barrel keeps its length, and its rod slides out.
    const btVector3 foot = upper.place({hinge_.x() + 3.2, 0, 0.2}) / unit_;
    const btVector3 eye = boom.place({0.27 * boom_, 0, -0.5}) / unit_;
    brush.rod(foot, eye, 0.15, palette::kSteel);
    brush.rod(foot, foot + 0.15 * boom_ * (eye - foot).normalized(), 0.28, palette::kMachinery);
    // The rope runs from the winch along the boom's back.
    brush.strut(upper.place({hinge_.x() - 1.2, 0, 1.7}) / unit_,
                boom.place({boom_, 0, 0.6}) / unit_, 0.04, palette::kRope);
  }

 private:
  [[nodiscard]] double deck() const { return hinge_.z() - kHingeAboveDeck; }

  static void add_outrigger(const Brush &carrier, double x, double side) {
    carrier.box({x, 1.1 * side, 1.15}, {0.32, 1.1, 0.3}, palette::kMobile);
    carrier.box({x, 2.9 * side, 1.15}, {0.24, 0.8, 0.22}, palette::kCrane);
    carrier.rod({x, 3.6 * side, 0.8}, {x, 3.6 * side, 1.7}, 0.24, palette::kMachinery);
    carrier.rod({x, 3.6 * side, 0}, {x, 3.6 * side, 0.8}, 0.13, palette::kSteel);
    carrier.box({x, 3.6 * side, 0.08}, {0.6, 0.6, 0.08}, palette::kBallast);
  }

  void add_upper(const Brush &upper) const {
    const double tail = std::min(hinge_.x(), 0.0) - 2.6;
    const double nose = std::max(hinge_.x() + 3.6, 1.4);
    upper.box({(tail + nose) / 2, 0, 0.05}, {(nose - tail) / 2, 1.3, 0.17}, palette::kMobile);
    for (const double side : kEitherSide) {
      upper.box({hinge_.x(), 0.68 * side, 0.75}, {0.9, 0.1, 0.7}, palette::kMobile);
    }
    for (int slab = 0; slab < 3; ++slab) {
      upper.box({tail + 0.5, 0, 0.42 + 0.42 * slab}, {0.65, 1.6, 0.19}, palette::kMachinery);
    }
    upper.rod({hinge_.x() - 1.2, -0.5, 1.3}, {hinge_.x() - 1.2, 0.5, 1.3}, 0.42, palette::kSteel);
    upper.box({nose - 1.8, 1.05, 0.65}, {1.3, 0.35, 0.45}, palette::kTrolley);
    upper.cab({nose - 0.9, -1.15, 1}, {1.1, 0.5, 0.85}, palette::kTrolley, palette::kWindow);
  }

  // Telescopic sections, each with a collar at its mouth.
  void add_boom(const Brush &boom) const {
    constexpr int kSections = 4;
    const auto mouth = [&](int section) {
      return section < 0 ? -0.5 : boom_ * (0.34 + 0.22 * section);
    };
    for (int section = 0; section < kSections; ++section) {
      const btVector3 girth = (1 - 0.15 * section) * btVector3(0, 0.42, 0.5);
      const double from = mouth(section - 1);
      const double to = mouth(section);
      boom.box({(from + to) / 2, 0, 0}, girth + btVector3((to - from) / 2, 0, 0),
               section == 0 ? palette::kMobile : palette::kTrolley);
      boom.box({to - 0.2, 0, 0}, girth + btVector3(0.22, 0.05, 0.05),
               section + 1 < kSections ? palette::kMachinery : palette::kMobile);
    }
    boom.rod({boom_, -0.22, 0}, {boom_, 0.22, 0}, 0.6, palette::kMobile);
    boom.rod({0, -0.85, 0}, {0, 0.85, 0}, 0.25, palette::kSteel);
  }

  crane::bullet::Geometry geometry_;
  Bounds workspace_;
  double unit_;
  double boom_;      // its length, in units
  btVector3 hinge_;  // likewise
};

}  // namespace

std::unique_ptr<Steelwork> make_boom_steel(const crane_config &config, const Bounds &workspace) {
  return std::make_unique<BoomSteel>(config, workspace);
}

}  // namespace crane_demos
