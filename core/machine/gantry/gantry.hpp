// A bridge along x carries a trolley along y, from which the rope hangs.
#pragma once

#include "machine/gantry/flatness.hpp"

namespace crane_core {

class Gantry final : public MappedMachine<GantryMap> {
 public:
  explicit Gantry(const CraneSpec &crane, InstructionSet instructions = best_instruction_set());

  // With the limits that plans keep; see CraneSpec::derated.
  const CraneSpec &spec() const { return map().crane; }

  std::vector<double> figures() const override;

  Vec3 nearest_rest(const Vec3 &position) const override;

  CraneSample sample_at(const Motion<double> &motion) const override;
  FlatState flat_state_of(const CraneState &state, double vertical_acceleration,
                          double vertical_jerk) const override;
  Lanes worst_excess(const Piece &piece, const Lanes &times) const override;
  void enclose_anchors(std::span<const Vec3> position, std::span<const Vec3> pull,
                       Vec3 *control_points, Vec3 *slack) const override;

  void pull_back(const Readings &readings, const SignalModel &signals,
                 MotionModel &model) const override;
  std::array<Vec3, 2> anchor_gradient(int anchor, const Vec3 &direction, const Readings &readings,
                                      int lane) const override;

  double swing_time(const Vec3 &position) const override;
  Vec3 travel_coordinates(const FlatState &state) const override;
  double least_time(const FlatState &from, const FlatState &to) const override;
  bool can_travel(const Vec3 &from, const Vec3 &to) const override;
  Vec3 coasting_snap(const FlatState &state) const override;

  Vec3 step_within_reach(const FlatState &state) const override;
  Signals<double> explained_peaks(const FlatState &start) const override;
  std::optional<std::string> objection_to(const FlatState &state, SignalSet binding,
                                          const Vec3 &origin) const override;
};

}  // namespace crane_core
