// The crane among its obstacles: what the search steers, and the certifier of whole plans.
#pragma once

#include <optional>

#include "certification/clearance_proof.hpp"
#include "certification/proven_pieces.hpp"
#include "certification/surroundings.hpp"
#include "crane/limits.hpp"
#include "steering/flat_system.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

struct Fault {
  double time;
  std::optional<Hit> hit;  // otherwise a limit
};

class CraneSystem final : public FlatSystem {
 public:
  // Keeps a reference to the world.
  CraneSystem(const Crane &crane, const World &world, double clearance,
              InstructionSet instructions = best_instruction_set());
  CraneSystem(const CraneSystem &) = delete;
  CraneSystem &operator=(const CraneSystem &) = delete;

  const Crane &crane() const { return crane_; }
  const Limits &limits() const { return limits_; }
  const Surroundings &surroundings() const { return surroundings_; }
  InstructionSet instructions() const { return instructions_; }

  void set_payload(const Payload &payload);
  // See Surroundings::set_ends. A `landing` on the way counts as an end too.
  void set_ends(const Vec3 &start, const std::optional<Vec3> &target,
                const std::optional<Vec3> &landing = std::nullopt) {
    surroundings_.set_ends(start, target);
    if (landing) surroundings_.ease_around(*landing);
  }

  // These two are for one thread at a time.
  // The time from which speed and sway are proven to stay within their limits; the trajectory's
  // duration at the latest.
  double limits_hold_from(const Trajectory &trajectory) const;
  // The certificate. Speed and sway count from `hold_from`, all else throughout. With `first`,
  // everything before the fault is proven.
  std::optional<Fault> find_fault(const Trajectory &trajectory, double hold_from = 0,
                                  bool first = false) const;

  Box workspace() const override { return crane_.workspace(); }
  Vec3 top_speed() const override { return crane_.top_speed(); }
  Vec3 steady_acceleration() const override { return crane_.steady_acceleration(); }
  double response_time(const Vec3 &position) const override {
    return crane_.swing_time(position.z());
  }
  Vec3 travel_coordinates(const FlatState &state) const override;
  double least_time(const FlatState &from, const FlatState &to) const override;
  bool looks_within_limits(const Piece &piece) const override;
  bool is_certified(const Piece &piece) const override;
  bool is_free(const Vec3 &from, const Vec3 &to) const override;

 private:
  std::optional<double> breach_of(const Limits &limits, const Piece &piece, bool first) const;
  std::optional<double> remembered_breach(const Piece &piece, bool first) const;
  std::optional<Fault> fault_in(const Piece &piece, std::optional<double> breach, bool first) const;

  Crane crane_;
  Limits limits_;
  Surroundings surroundings_;
  InstructionSet instructions_;
  mutable ProvenPieces proven_;  // within all of limits_
};

}  // namespace crane_core
