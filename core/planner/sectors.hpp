// Which of a crane's sectors a move is planned or checked in; see CraneSpec::near_slew.
#pragma once

#include <memory>

#include "machine/slew_track.hpp"
#include "problem/problem.hpp"

namespace crane_core {

// The machine for a move between these ends, through the job's via points; null if the rule's own
// will do. `published` tells which turn the start is in.
std::shared_ptr<const Machine> sector_for_move(const ClearanceRule &rule,
                                               const SlewTrack &published, const Ends &ends,
                                               const Job &job);

// Likewise for a finished motion, whose slew that is.
std::shared_ptr<const Machine> sector_for_motion(const Machine &machine, const Trajectory &motion,
                                                 const SlewTrack &slew);

}  // namespace crane_core
