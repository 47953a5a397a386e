// Everything of a Machine that follows from its flatness map alone. The map is written once over a
// number type: doubles give samples, Taylor models give proofs and dual numbers give derivatives.
// Its loops are compiled for each kind of crane, so that a virtual call serves a whole batch.
#pragma once

#include <algorithm>
#include <utility>

#include "machine/machine.hpp"
#include "maths/dual.hpp"
#include "maths/jet.hpp"

namespace crane_core {

// An anchor's x, y and z.
template <class Number>
using AnchorMotion = std::array<Jet<Number>, 3>;

// A Map has kSignalCount, and for any Number, without branches:
//   Signals<Number> signals(const Motion<Number> &) const;
//   std::array<AnchorMotion<Number>, 1> anchors(const Motion<Number> &) const;
// The anchor is kRopeTop, whose place depends on position and motion_pull only.
template <class Map>
class MappedMachine : public Machine {
 public:
  static_assert(Map::kSignalCount <= kMaxSignals);

  MappedMachine(Map map, Description description, InstructionSet instructions)
      : Machine(std::move(description), instructions), map_(std::move(map)) {}

  Signals<double> signals_at(const Motion<double> &motion) const final {
    return map_.signals(motion);
  }

  void read(std::span<Readings> batches) const final {
    run_vectorised(instructions(), [&] {
      for (Readings &readings : batches) read_batch(readings);
    });
  }

  Lanes worst_excess(const Piece &piece, const Lanes &times) const override {
    return worst_excess_by([&](const Motion<double> &motion) { return map_.signals(motion); },
                           piece, times);
  }

  Signals<double> peak_excess(const Piece &piece, std::span<const Lanes> times) const final {
    Signals<Lanes> worst;
    for (Lanes &lanes : worst) lanes.fill(-kInfinity);
    run_vectorised(instructions(), [&] {
      for (const Lanes &batch : times) {
        CRANE_EACH_LANE {
          const Signals<double> values = map_.signals(piece.motion(batch[lane]));
          CRANE_UNROLL
          for (int i = 0; i < Map::kSignalCount; ++i) {
            worst[i][lane] = greater(worst[i][lane], limits().excess(i, values[i]));
          }
        }
      }
    });
    Signals<double> peaks;
    for (int i = 0; i < kMaxSignals; ++i) peaks[i] = std::ranges::max(worst[i]);
    return peaks;
  }

  LimitEnclosure enclose_signals(const Piece &piece, double from, double width,
                                 const Limits &bounds) const final {
    return run_vectorised(instructions(), [&] {
      LimitEnclosure enclosure;
      CRANE_EACH_LANE {
        const double middle = from + (kLaneNumber[lane] + 0.5) * width;
        const Signals<TaylorModel> models = map_.signals(piece.enclosure(middle, width / 2));
        double unproven = 0;
        double breach = -1;
        CRANE_UNROLL
        for (int i = 0; i < Map::kSignalCount; ++i) {
          // Written so that a NaN counts as unproven.
          unproven += models[i].lowest() >= bounds.low[i] ? 0.0 : 1.0;
          unproven += models[i].highest() <= bounds.high[i] ? 0.0 : 1.0;
          breach = greater(breach, bounds.excess(i, models[i].value));
        }
        enclosure.unproven[lane] = unproven;
        enclosure.breach[lane] = breach;
      }
      return enclosure;
    });
  }

  // These two evaluate the map once for each coordinate. A machine may put closed forms in their
  // place, and test those against them.
  void pull_back(const Readings &readings, const SignalModel &signals,
                 MotionModel &model) const override {
    model = {};
    for (int lane = 0; lane < kLanes; ++lane) {
      std::array<Signals<Dual>, kCoordinates> by;
      for (int i = 0; i < kCoordinates; ++i) by[i] = map_.signals(varied(readings, lane, i));
      for (int k = 0; k < Map::kSignalCount; ++k) {
        for (int i = 0; i < kCoordinates; ++i) {
          model.gradient[i / 5][i % 5][lane] += signals.slope[k][lane] * by[i][k].derivative;
          const double weighted = signals.stiffness[k][lane] * by[i][k].derivative;
          for (int j = i; j < kCoordinates; ++j) {
            model.hessian(i, j)[lane] += weighted * by[j][k].derivative;
          }
        }
      }
    }
  }

  std::array<Vec3, 2> anchor_gradient(int anchor, const Vec3 &direction, const Readings &readings,
                                      int lane) const override {
    std::array<Vec3, 2> gradient;
    for (int i = 0; i < 6; ++i) {
      const auto [x, y, z] =
          map_.anchors(varied(readings, lane, coordinate(i % 3, 2 * (i / 3))))[anchor - 1];
      gradient[i / 3][i % 3] =
          direction.dot(Vec3(x.value.derivative, y.value.derivative, z.value.derivative));
    }
    return gradient;
  }

 protected:
  const Map &map() const { return map_; }

  // For a machine that has a quicker way to the same signals.
  template <class SignalsOf>
  Lanes worst_excess_by(SignalsOf signals_of, const Piece &piece, const Lanes &times) const {
    return run_vectorised(instructions(), [&] {
      Lanes worst;
      CRANE_EACH_LANE {
        const Signals<double> values = signals_of(piece.motion(times[lane]));
        double excess = -1;
        CRANE_UNROLL
        for (int i = 0; i < Map::kSignalCount; ++i) {
          excess = greater(excess, limits().excess(i, values[i]));
        }
        worst[lane] = excess;
      }
      return worst;
    });
  }

 private:
  static Motion<Dual> varied(const Readings &readings, int lane, int by) {
    Motion<Dual> motion;
    for (int i = 0; i < kCoordinates; ++i) {
      motion[i / 5][i % 5] = {readings.motion[i / 5][i % 5][lane], i == by ? 1.0 : 0.0};
    }
    return motion;
  }

  CRANE_INLINE void read_batch(Readings &readings) const {
    CRANE_EACH_LANE {
      const Motion<double> motion = motion_in_lane(readings, lane);
      const Signals<double> values = map_.signals(motion);
      const auto anchors = map_.anchors(motion);
      CRANE_UNROLL
      for (int i = 0; i < Map::kSignalCount; ++i) readings.signals[i][lane] = values[i];
      CRANE_UNROLL
      for (int i = 0; i < 3 * (kMaxAnchors - 1); ++i) {
        readings.anchors[i / 3].position[i % 3][lane] = anchors[i / 3][i % 3].value;
        readings.anchors[i / 3].velocity[i % 3][lane] = anchors[i / 3][i % 3].rate;
      }
    }
  }

  Map map_;
};

}  // namespace crane_core
