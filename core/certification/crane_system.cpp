#include "certification/crane_system.hpp"

#include <algorithm>

#include "certification/limit_proof.hpp"
#include "certification/screen.hpp"
#include "crane/least_time.hpp"

namespace crane_core {

CraneSystem::CraneSystem(const Crane &crane, const World &world, double clearance,
                         InstructionSet instructions)
    : crane_(crane),
      limits_(crane),
      surroundings_(crane_, world, clearance),
      instructions_(instructions) {}

void CraneSystem::set_payload(const Payload &payload) {
  crane_.payload = payload;
  limits_ = Limits(crane_);
  proven_.clear();
}

Vec3 CraneSystem::travel_coordinates(const FlatState &state) const {
  const Vec3 pull = state.acceleration() + crane_.gravity * Vec3::UnitZ();
  const double factor = (crane_.rail_height - state.position().z()) / pull.z();
  Vec3 drives = state.position() + factor * pull;
  drives.z() = crane_.rail_height - factor * pull.norm();
  return drives.cwiseQuotient(crane_.top_speed());
}

double CraneSystem::least_time(const FlatState &from, const FlatState &to) const {
  return crane_core::least_time(crane_, from, to);
}

bool CraneSystem::is_free(const Vec3 &from, const Vec3 &to) const {
  // A leaning rope is longer, so the payload cannot travel level with all the rope paid out.
  const Drive &hoist = crane_.drives[kHoist];
  const double spare_rope = hoist.highest - (crane_.rail_height - std::max(from.z(), to.z()));
  const double needed =
      std::min(hoist.highest * square(crane_.max_slope) / 100, (hoist.highest - hoist.lowest) / 4);
  if (spare_rope + surroundings_.tolerance() < needed && from.head<2>() != to.head<2>())
    return false;
  return is_line_clear(surroundings_, from, to);
}

bool CraneSystem::looks_within_limits(const Piece &piece) const {
  return samples_within_limits(crane_, limits_, piece, instructions_);
}

bool CraneSystem::is_certified(const Piece &piece) const {
  return samples_clear(surroundings_, piece, instructions_) &&
         !fault_in(piece, breach_of(limits_, piece, false), false);
}

std::optional<double> CraneSystem::breach_of(const Limits &limits, const Piece &piece,
                                             bool first) const {
  const Seek seek = first ? Seek::kFirstFault : Seek::kAnyFault;
  return find_limit_fault(crane_, limits, piece, seek, instructions_);
}

std::optional<double> CraneSystem::remembered_breach(const Piece &piece, bool first) const {
  if (proven_.contains(piece)) return std::nullopt;
  const std::optional<double> breach = breach_of(limits_, piece, first);
  if (!breach) proven_.add(piece);
  return breach;
}

std::optional<Fault> CraneSystem::fault_in(const Piece &piece, std::optional<double> breach,
                                           bool first) const {
  if (breach && (!first || *breach == 0)) return Fault{*breach, std::nullopt};
  // The rope's place is only defined while the limits hold.
  if (const auto hit = find_hit(surroundings_, breach ? piece.part(0, *breach) : piece, first)) {
    return Fault{hit->time, hit};
  }
  if (breach) return Fault{*breach, std::nullopt};
  return std::nullopt;
}

double CraneSystem::limits_hold_from(const Trajectory &trajectory) const {
  const Limits recoverable = limits_.only(kRecoverableSignals);
  for (size_t i = trajectory.pieces().size(); i-- > 0;) {
    const Piece &piece = trajectory.pieces()[i];
    if (proven_.contains(piece)) continue;
    if (const auto last =
            find_limit_fault(crane_, recoverable, piece, Seek::kLastFault, instructions_)) {
      // A little later the signal is clearly within, so a proof from there has room.
      return std::min(trajectory.start_of(i) + *last + 1e-3 * piece.duration,
                      trajectory.duration());
    }
  }
  return 0;
}

std::optional<Fault> CraneSystem::find_fault(const Trajectory &trajectory, double hold_from,
                                             bool first) const {
  for (size_t i = 0; i < trajectory.pieces().size(); ++i) {
    const Piece &piece = trajectory.pieces()[i];
    double start = trajectory.start_of(i);
    const double excused = std::min(hold_from - start, piece.duration);
    std::optional<Fault> fault;
    if (excused <= 0) {
      fault = fault_in(piece, remembered_breach(piece, first), first);
    } else {
      const Piece early = piece.part(0, excused);
      fault = fault_in(early, breach_of(limits_.only(~kRecoverableSignals), early, first), first);
      if (!fault && excused < piece.duration) {
        start += excused;
        const Piece late = piece.part(excused, piece.duration);
        fault = fault_in(late, breach_of(limits_, late, first), first);
      }
    }
    if (fault) return Fault{start + fault->time, fault->hit};
  }
  return std::nullopt;
}

}  // namespace crane_core
