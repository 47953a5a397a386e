// An arc on its way down a bounding-volume hierarchy, with what every test of it needs.
#pragma once

#include "certification/corridor.hpp"

namespace crane_core {

template <size_t Size>
struct Probe {
  // Halving on the way down only saves work, and past this depth it no longer does. The proofs at
  // the leaves go as deep as they must.
  static constexpr int kDeepest = 10;

  const Arc<Size> &arc;
  SweptBodies<Size> swept;
  const Body *part;  // null for payload and rope
  Corridor corridor;

  // Keeps references.
  CRANE_FLATTEN Probe(const ClearanceRule &rule, const Arc<Size> &whole, const Body *of_part)
      : arc(whole),
        swept(rule.machine, whole),
        part(of_part),
        corridor(part == nullptr ? Corridor(rule, swept) : Corridor(rule, swept.paths(), *part)) {}

  // Whether halving the arc tells more than opening the box would.
  bool is_coarser_than(const Box &box, double looseness) const {
    return arc.depth < kDeepest && looseness > box.size().maxCoeff() / 2;
  }

  // Calls visit(probe) for each half in turn, until one call returns true. It is kept out of line,
  // so that only the frames of a recursion that do halve need room for the halves.
  template <class Visit>
  CRANE_NOINLINE bool any_half(const ClearanceRule &rule, Visit visit) const {
    Arc<Size> second = arc;
    const Arc<Size> first = second.take_first_half();
    for (const Arc<Size> *half : {&first, &std::as_const(second)}) {
      if (visit(Probe(rule, *half, part))) return true;
    }
    return false;
  }
};

}  // namespace crane_core
