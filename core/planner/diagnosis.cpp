#include "planner/diagnosis.hpp"

#include "planner/passage_proof.hpp"

namespace crane_core {

Task<> diagnose(const Problem &problem, Vec3 from, Vec3 to, Obstruction &why) {
  using Kind = Obstruction::Kind;
  PassageProof payload(problem, from, to, 1U << kPayloadBody);
  const Passage as_it_is = co_await payload.run(0);
  if (as_it_is != Passage::kClosed) {
    PassageProof all(problem, from, to, problem.machine().all_bodies());
    const Passage with_rope = co_await all.run(0);
    if (with_rope == Passage::kClosed) why = all.obstruction(Kind::kRope, 0);
    co_return;
  }
  why = payload.obstruction(Kind::kCutOff, 0);
  // An opening for less than half the load's girth is none.
  double open = girth_of(problem.clearance_rule()) / 2;
  const Passage widest = co_await payload.run(open);
  if (widest == Passage::kClosed) why = payload.obstruction(Kind::kCutOff, open);
  if (widest != Passage::kOpen) co_return;

  why.kind = Kind::kTooNarrow;
  why.shortfall = payload.with_doubt(open);
  for (double closed = 0; open > payload.with_doubt(closed);) {
    const double middle = (closed + open) / 2;
    const Passage passage = co_await payload.run(middle);
    if (passage == Passage::kUnknown) co_return;
    (passage == Passage::kOpen ? open : closed) = middle;
    // Again if need be, since the search's last state says where the open way is stuck.
    if (passage == Passage::kOpen) co_await payload.run(closed);
    why = payload.obstruction(Kind::kTooNarrow, closed);
    why.shortfall = payload.with_doubt(open);
  }
}

}  // namespace crane_core
