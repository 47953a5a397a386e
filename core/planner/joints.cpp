#include "planner/joints.hpp"
#include "machine/drive_space.hpp"

#include <algorithm>
#include <cmath>

#include "certification/certify.hpp"
#include "certification/clearance_proof.hpp"
#include "refinement/knots.hpp"

namespace crane_core {
namespace {

// What speaks against a joint, in units of what a rest there would lose.

double loss_by_motion(const Machine &machine, const Piece &piece, double time) {
  // For the drives' whole acceleration. With less, joints fall in turns, where a window has no room
  // to change its pace; with more, rests win over cruises that drift a little.
  constexpr double kUnsteadiness = 3;
  const Vec3 position = piece.position(time);
  const Motion<double> drives = machine.motion_to_drive_space(piece.motion(time));
  const auto order = [&](int i) { return Vec3(drives[0][i], drives[1][i], drives[2][i]); };
  const double swing = machine.swing_time(position);
  const Vec3 unrest =
      order(2).cwiseAbs() + swing * order(3).cwiseAbs() + square(swing) * order(4).cwiseAbs();
  return std::abs(1 - drive_time(machine, order(1))) +
         kUnsteadiness * unrest.cwiseQuotient(machine.rates_at(position).acceleration).maxCoeff();
}

double loss_by_obstacles(const Problem &problem, const Vec3 &position) {
  // Share of a full swing's reach. A pinned end that is nearer than this cannot lean away in time.
  constexpr double kRoom = 0.3;
  constexpr double kCramped = 0.3;
  const Machine &machine = problem.machine();
  ClearanceRule wider = problem.clearance_rule();
  wider.clearance += kRoom * machine.ratings().max_slope * machine.ratings().gravity *
                     square(machine.swing_time(position));
  return is_line_clear(wider, position, position) ? 0 : kCramped;
}

// Refinement treats gates and eased ends in ways of their own, which need the whole of them.
bool may_hold_joint(const Problem &problem, const Vec3 &position) {
  // In swing times. Any nearer, a window could not bend to its gate.
  constexpr double kFromGate = 4;
  const auto is_eased = [&](const Easing &easing) {
    return easing.radius < kInfinity && easing.zone_holds(position);
  };
  return !is_at_gate(problem, position, kFromGate * problem.machine().swing_time(position)) &&
         std::ranges::none_of(problem.exemptions().easings, is_eased);
}

// A mere path turns with a jump, and each half of a piece needs a proof of its own.
bool can_cut(const Problem &problem, const Trajectory &motion, size_t index, double into) {
  const Piece &piece = motion.pieces()[index];
  if (into == 0) {
    return motion.pieces()[index - 1].end().difference(piece.start()) <= problem.machine().slop();
  }
  return is_piece_valid(problem, piece.part(0, into)) &&
         is_piece_valid(problem, piece.part(into, piece.duration));
}

}  // namespace

double spans_for(const Machine &machine, const Piece &piece) {
  // Knots spread out along a cruise, so its length hardly counts.
  constexpr double kMostInOnePiece = 4;
  const Vec3 start = piece.position(0);
  const double time = drive_time(machine, start, piece.position(piece.duration));
  return std::min(time / (kNaturalSpan * machine.swing_time(start)), kMostInOnePiece);
}

double spans_for(const Machine &machine, const Trajectory &motion) {
  double spans = 0;
  for (const Piece &piece : motion.pieces()) spans += spans_for(machine, piece);
  return spans;
}

bool is_at_gate(const Problem &problem, const Vec3 &position, double seconds) {
  const Job &job = problem.job();
  const auto is_in = [&](const std::optional<Column> &column) {
    return column && column->stray_of(position) <= column->reach() + job.tolerance;
  };
  const auto is_near = [&](const Via &via) {
    const Vec3 gap = (via.center - position).cwiseAbs().array() - via.reach() - job.tolerance;
    return gap.cwiseMax(0).cwiseQuotient(problem.machine().top_speed()).maxCoeff() <= seconds;
  };
  return is_in(job.lift_column) || is_in(job.set_down_column) ||
         std::ranges::any_of(job.via, is_near);
}

std::optional<double> find_joint(const Problem &problem, const Trajectory &motion, double from,
                                 double fewest, double most, double earliest) {
  // At either end of the range. More keeps windows equal, at the price of poorer joints.
  constexpr double kOffCenter = 0.2;
  const Machine &machine = problem.machine();
  std::optional<double> best;
  double least_loss = kInfinity;
  double spans = 0;
  for (size_t i = motion.piece_at(from); i < motion.pieces().size() && spans <= most; ++i) {
    const Piece &piece = motion.pieces()[i];
    const double own = spans_for(machine, piece);
    for (const double share : {0.0, 0.5}) {
      const double off_center =
          std::abs(2 * (spans + share * own) - fewest - most) / (most - fewest);
      const double into = share * piece.duration;
      const double time = motion.start_of(i) + into;
      // Only a long piece is worth cutting in two.
      if (off_center > 1 || time <= std::max(from, earliest) || (share > 0 && own <= 1)) continue;
      double loss = kOffCenter * square(off_center) + loss_by_motion(machine, piece, into);
      const Vec3 position = piece.position(into);
      if (loss >= least_loss || !may_hold_joint(problem, position)) continue;
      loss += loss_by_obstacles(problem, position);
      if (loss >= least_loss || !can_cut(problem, motion, i, into)) continue;
      least_loss = loss;
      best = time;
    }
    spans += own;
  }
  return best;
}

}  // namespace crane_core
