// The derivatives of the flatness map, which turn a model in the signals into one in the motion.
#pragma once

#include "refinement/collocation.hpp"

namespace crane_core {

// The merit's first and second derivative by each signal.
struct SignalModel {
  Signals<Lanes> slope;
  Signals<Lanes> stiffness;
};

// Sets the whole model, by the chain rule and without the map's own curvature.
void pull_back(const Crane &crane, const Readings &readings, const SignalModel &signals,
               InstructionSet instructions, LocalModel &model);

}  // namespace crane_core
