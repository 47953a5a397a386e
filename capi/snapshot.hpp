// The object behind a crane_trajectory handle.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "machine/slew_track.hpp"
#include "planner/checking.hpp"
#include "site.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_abi {

// Tells one planner from every other. Its address would not, since its trajectories outlive it.
using Maker = std::shared_ptr<const char>;

}  // namespace crane_abi

struct crane_trajectory {
  // Stored pieces.
  crane_trajectory(crane_abi::Site its_site, crane_core::Trajectory its_motion)
      : site(std::move(its_site)), motion(std::move(its_motion)), slew(*site.machine, motion) {}
  // A plan.
  crane_trajectory(crane_abi::Site its_site, crane_core::Trajectory its_motion, uint32_t number,
                   crane_core::PlanRecord its_record, crane_abi::Maker its_maker,
                   crane_core::SlewTrack its_slew)
      : site(std::move(its_site)),
        motion(std::move(its_motion)),
        slew(std::move(its_slew)),
        plan_number(number),
        record(std::move(its_record)),
        maker(std::move(its_maker)) {}

  const crane_abi::Site site;
  const crane_core::Trajectory motion;
  const crane_core::SlewTrack slew;
  const uint32_t plan_number = 0;
  const std::optional<crane_core::PlanRecord> record{};
  const crane_abi::Maker maker{};
  std::atomic<uint32_t> owners = 1;
};

namespace crane_abi {

struct Release {
  void operator()(crane_trajectory *trajectory) const { crane_trajectory_release(trajectory); }
};
using Snapshot = std::unique_ptr<crane_trajectory, Release>;

// Serves the calls that list pieces into a caller's buffer.
void write_pieces(std::span<const crane_core::Piece> source, const Frame &frame,
                  crane_piece *pieces, uint32_t capacity, uint32_t stride, uint32_t *count);

}  // namespace crane_abi
