#include "planner/diagnosis.hpp"

#include "planner/blocked_part.hpp"
#include "planner/passage_proof.hpp"

namespace crane_core {

Task<> diagnose(const Problem &problem, Vec3 from, Vec3 to, Obstruction &why) {
  using Kind = Obstruction::Kind;
  if (const auto part = find_blocked_part(problem.clearance_rule(), from, to)) {
    why = *part;
    co_return;
  }
  PassageProof proof(problem, from, to);
  const Passage as_it_is = co_await proof.run(0);
  if (as_it_is != Passage::kClosed) {
    proof.add_other_bodies();
    const Passage with_rope = co_await proof.run(0);
    if (with_rope == Passage::kClosed) why = proof.obstruction(Kind::kRope, 0);
    co_return;
  }
  why = proof.obstruction(Kind::kCutOff, 0);
  double open = cut_off_erosion(problem.clearance_rule());
  const Passage widest = co_await proof.run(open);
  if (widest == Passage::kClosed) why = proof.obstruction(Kind::kCutOff, open);
  if (widest != Passage::kOpen) co_return;

  why.kind = Kind::kTooNarrow;
  why.shortfall = proof.with_doubt(open);
  for (double closed = 0; open > proof.with_doubt(closed);) {
    const double middle = (closed + open) / 2;
    const Passage passage = co_await proof.run(middle);
    if (passage == Passage::kUnknown) co_return;
    (passage == Passage::kOpen ? open : closed) = middle;
    // Again if need be, since the search's last state says where the open way is stuck.
    if (passage == Passage::kOpen) co_await proof.run(closed);
    why = proof.obstruction(Kind::kTooNarrow, closed);
    why.shortfall = proof.with_doubt(open);
  }
}

}  // namespace crane_core
