// The flatness map of a crane that slews: the rope's top in polar coordinates. See docs/method.md.
#pragma once

#include "machine/rope.hpp"
#include "machine/slewing/boom_tip.hpp"
#include "machine/slewing/reach.hpp"

namespace crane_core {

template <class Number>
using Level = std::array<Number, 2>;

// The rope's top about the axis.
template <class Number>
struct Polar {
  Level<Number> heading;
  Jet<Number> radius;
  Jet<Number> slew;

  // A vector's components along the jib and across it.
  CRANE_INLINE Level<Number> resolved(const Number &x, const Number &y) const {
    return {heading[0] * x + heading[1] * y, heading[0] * y - heading[1] * x};
  }
};

template <bool IsBoom>
struct SlewingMap {
  // The signals that follow the drives'. The lean is the rope's slope, squared so that it is
  // smooth, over its limit. The swing holds two: across the jib, then along it.
  enum { kLean = 12, kSwing = 13, kUpwardPull = 15 };
  static constexpr int kSignalCount = 16;

  template <class Number>
  struct Top {
    Rope<Number> rope;
    Polar<Number> polar{};
    Jet<Number> height{};  // above the hinge; of a boom alone
  };

  Reach reach;
  Vec3 rest_pull = reach.crane.rest_pull();

  template <class Number>
  CRANE_INLINE Top<Number> top_of(const Motion<Number> &motion) const {
    const Boom &boom = reach.crane.boom;
    Top<Number> top{Rope<Number>(reach.crane, rest_pull, motion)};
    Jet<Number> &drop = top.rope.drop;
    Polar<Number> &polar = top.polar;
    const Jet<Number> &run_x = top.rope.slope[0];
    const Jet<Number> &run_y = top.rope.slope[1];
    if constexpr (IsBoom) {
      drop = {drop_to_tip(boom, RopeLine<Number>{motion[0][0], motion[1][0], motion[2][0],
                                                 run_x.value, run_y.value}),
              {},
              {}};
    }
    const Jet<Number> x = Jet<Number>{motion[0][0], motion[0][1], motion[0][2]} + drop * run_x;
    const Jet<Number> y = Jet<Number>{motion[1][0], motion[1][1], motion[1][2]} + drop * run_y;
    const Number radius = radius_of(x.value, y.value);
    const Number inverse = reciprocal(radius);
    polar.heading = {x.value * inverse, y.value * inverse};
    Level<Number> velocity = polar.resolved(x.rate, y.rate);
    Level<Number> acceleration = polar.resolved(x.acceleration, y.acceleration);

    // So far a boom's drop has stood still. Its rates are those that keep the tip on the torus.
    if constexpr (IsBoom) {
      const Number out = radius + -boom.foot_radius;
      const Number up = motion[2][0] + drop.value + -boom.foot_height;
      const Level<Number> run = polar.resolved(run_x.value, run_y.value);
      const Level<Number> turn = polar.resolved(run_x.rate, run_y.rate);
      const Number gain = -reciprocal(out * run[0] + up);
      drop.rate = (out * velocity[0] + up * motion[2][1]) * gain;
      const Number rise = motion[2][1] + drop.rate;
      CRANE_UNROLL
      for (int i = 0; i < 2; ++i) {
        velocity[i] = velocity[i] + drop.rate * run[i];
        acceleration[i] = acceleration[i] + 2.0 * (drop.rate * turn[i]);
      }
      drop.acceleration = (velocity[0] * velocity[0] + rise * rise + up * motion[2][2] +
                           out * (acceleration[0] + velocity[1] * velocity[1] * inverse)) *
                          gain;
      CRANE_UNROLL
      for (int i = 0; i < 2; ++i) acceleration[i] = acceleration[i] + drop.acceleration * run[i];
      top.height = {up, rise, motion[2][2] + drop.acceleration};
    }

    const Number rate = velocity[1] * inverse;
    polar.radius = {radius, velocity[0], acceleration[0] + velocity[1] * rate};
    polar.slew = {reach.slew_of(polar.heading[0], polar.heading[1]), rate,
                  (acceleration[1] - 2.0 * (velocity[0] * rate)) * inverse};
    return top;
  }

  // Sets the slew's and the trolley's force and the swing, which follow from the top's motion and
  // the payload's pull and acceleration.
  template <class Number>
  CRANE_INLINE void add_loads(const Polar<Number> &polar, const Level<Number> &pull,
                              const Level<Number> &acceleration, Signals<Number> &signals) const {
    const Jet<Number> &radius = polar.radius;
    const Number centripetal = radius.value * (polar.slew.rate * polar.slew.rate);
    const Number coriolis = 2.0 * (radius.rate * polar.slew.rate);
    if constexpr (!IsBoom) {
      const double trolley = reach.crane.drives[kTrolley].mass;
      const double load = reach.crane.payload.mass;
      const Level<Number> pulled = polar.resolved(pull[0], pull[1]);
      const Number across = radius.value * polar.slew.acceleration + coriolis;
      signals[kForce + 0] = reach.crane.drives[kSlew].mass * polar.slew.acceleration +
                            radius.value * (trolley * across + load * pulled[1]);
      signals[kForce + 1] = trolley * (radius.acceleration - centripetal) + load * pulled[0];
    }
    // It has no limit to prove.
    if constexpr (!std::is_same_v<Number, TaylorModel>) {
      const Level<Number> own = polar.resolved(acceleration[0], acceleration[1]);
      signals[kSwing] = own[1] - coriolis;
      signals[kSwing + 1] = own[0] + centripetal;
    }
  }

  template <class Number>
  CRANE_INLINE static void set_drive(int drive, const Jet<Number> &jet, Signals<Number> &signals) {
    signals[kPosition + drive] = jet.value;
    signals[kSpeed + drive] = jet.rate;
    signals[kAcceleration + drive] = jet.acceleration;
  }

  template <class Number>
  CRANE_INLINE Signals<Number> signals_of(const Motion<Number> &motion,
                                          const Top<Number> &top) const {
    const CraneSpec &crane = reach.crane;
    const Rope<Number> &rope = top.rope;
    const Jet<Number> &radius = top.polar.radius;
    Signals<Number> signals{};
    set_drive(kSlew, top.polar.slew, signals);
    if constexpr (IsBoom) {
      const double scale = 1 / crane.boom.length;
      const Number cosine = scale * (radius.value + -crane.boom.foot_radius);
      const Number sine = scale * top.height.value;
      set_drive<Number>(
          kLuff,
          {angle_of_unit(cosine, sine), scale * (cosine * top.height.rate - sine * radius.rate),
           scale * (cosine * top.height.acceleration - sine * radius.acceleration)},
          signals);
    } else {
      set_drive(kTrolley, radius, signals);
    }
    const Jet<Number> hoist = rope.drop * rope.secant;
    set_drive(kHoist, hoist, signals);
    signals[kForce + 2] = rope.tension(crane) - crane.drives[kHoist].mass * hoist.acceleration;
    add_loads<Number>(top.polar, {rope.pull[0].value, rope.pull[1].value},
                      {motion[0][2], motion[1][2]}, signals);
    signals[kLean] = (1 / crane.max_slope) * (rope.slope[0].value * rope.slope[0].value +
                                              rope.slope[1].value * rope.slope[1].value);
    signals[kUpwardPull] = rope.lift.value;
    return signals;
  }

  template <class Number>
  CRANE_INLINE Signals<Number> signals(const Motion<Number> &motion) const {
    return signals_of(motion, top_of(motion));
  }

  template <class Number>
  CRANE_INLINE std::array<std::array<Jet<Number>, 3>, 1> anchors(
      const Motion<Number> &motion) const {
    const Rope<Number> rope = top_of(motion).rope;
    const auto load = [&](int axis) {
      return Jet<Number>{motion[axis][0], motion[axis][1], motion[axis][2]};
    };
    return {
        {{load(0) + rope.drop * rope.slope[0], load(1) + rope.drop * rope.slope[1],
          IsBoom ? load(2) + rope.drop : Jet<Number>{Number{} + reach.crane.rail_height, {}, {}}}}};
  }
};

}  // namespace crane_core
