// The object behind a crane_trajectory handle.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "planner/allowances.hpp"
#include "site.hpp"
#include "trajectory/trajectory.hpp"

struct crane_trajectory {
  crane_trajectory(crane_abi::Site its_site, crane_core::Trajectory its_motion, uint32_t number,
                   std::optional<crane_core::Allowances> its_allowances = std::nullopt)
      : site(std::move(its_site)),
        motion(std::move(its_motion)),
        plan_number(number),
        allowances(std::move(its_allowances)) {}

  const crane_abi::Site site;
  const crane_core::Trajectory motion;
  const uint32_t plan_number;
  const std::optional<crane_core::Allowances> allowances;  // unknown for stored pieces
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
