#include "refinement/monorail.hpp"

#include <utility>

namespace crane_core {
namespace {

void fold_axis(int axis, double lean, MotionModel &model) {
  const auto add = [](double factor, const Lanes &from, Lanes &to) {
    CRANE_EACH_LANE to[lane] += factor * from[lane];
  };
  const auto entry = [&](int a, int i, int b, int j) -> Lanes & {
    return model.hessian(coordinate(a, i), coordinate(b, j));
  };
  const int other = 1 - axis;
  for (int i = 0; i < 5; ++i) {
    add(lean, std::exchange(model.gradient[axis][i], {}), model.gradient[2][i]);
    for (int j = 0; j < 5; ++j) {
      add(lean, std::exchange(entry(other, i, axis, j), {}), entry(other, i, 2, j));
      add(i == j ? 2 * lean : lean, std::exchange(entry(axis, i, 2, j), {}), entry(2, i, 2, j));
      if (j >= i) add(square(lean), std::exchange(entry(axis, i, axis, j), {}), entry(2, i, 2, j));
    }
  }
}

}  // namespace

std::array<bool, 3> free_axes(const Machine &machine) {
  const auto &drives = machine.ratings().drives;
  return {drives[0].travel > 0, drives[1].travel > 0, true};
}

void fold_tied_axes(const Machine &machine, MotionModel &model) {
  for (const int axis : {0, 1}) {
    const double lean = machine.lean()[axis];
    if (machine.ratings().drives[axis].travel == 0 && lean != 0) fold_axis(axis, lean, model);
  }
}

}  // namespace crane_core
