// Which of a crane's sectors a move is planned or checked in; see CraneSpec::near_slew.
#pragma once

#include <memory>

#include "machine/slew_track.hpp"
#include "problem/problem.hpp"

namespace crane_core {

struct SectorChoice {
  std::shared_ptr<const Machine> machine{};  // null if the rule's own will do
  double target_slew = 0;
  std::optional<double> other_slew{};  // of the target the other way round, if the range has that
};

// For a move between these ends, through the job's via points. The sector always holds the start in
// the turn of `start_slew`, which is what keeps a plan within the range. The target's turn is the
// nearest, unless another is about at `aim`.
SectorChoice sector_for_move(const ClearanceRule &rule, double start_slew, const Ends &ends,
                             const Job &job, std::optional<double> aim);

// The machine for whatever may follow from that place in the next half minute or so; or null.
std::shared_ptr<const Machine> sector_around(const Machine &machine, const Vec3 &position,
                                             double slew);

// Likewise for a finished motion, whose slew that is.
std::shared_ptr<const Machine> sector_for_motion(const Machine &machine, const Trajectory &motion,
                                                 const SlewTrack &slew);

}  // namespace crane_core
