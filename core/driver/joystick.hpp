// Keeps the crane supplied with plans for a stick.
#pragma once

#include "driver/jog.hpp"
#include "driver/navigator.hpp"
#include "driver/turn_watch.hpp"

namespace crane_core {

class Joystick {
 public:
  // `swing`: m of clearance to add, for a load that is off its plan.
  void serve(Navigator &navigator, const Stick &stick, double frame, double swing);
  // What was in the way may have gone.
  void note_new_world(Navigator &navigator) const;

 private:
  JogPlan plan_;  // without its course
  TurnWatch watch_;
  bool is_turning_ = false;          // as that plan takes the stick
  Vec3 planned_for_ = Vec3::Zero();  // across and along the radius if so
};

}  // namespace crane_core
