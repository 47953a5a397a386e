// Creating a planner, and the calls that read it outside a search.
#include <numbers>

#include "crane/flatness.hpp"
#include "field_checks.hpp"
#include "planner/tree_archive.hpp"
#include "planner_handle.hpp"
#include "sized_structs.hpp"

using namespace crane_abi;
using namespace crane_core;

namespace {

PlannerSettings settings_of(const crane_config &config, const Site &site) {
  constexpr uint64_t kLeastTreeBytes = uint64_t{256} << 10U;
  constexpr double kMostThreads = 256;
  if (config.method != CRANE_METHOD_REFINED && config.method != CRANE_METHOD_TREE) {
    throw Refusal(Cause::kArgument, "method is ", config.method, "; it must be a CRANE_METHOD_*");
  }
  if (config.max_tree_bytes < kLeastTreeBytes) {
    throw Refusal(Cause::kArgument, "max_tree_bytes is ", config.max_tree_bytes,
                  "; it must be at least ", kLeastTreeBytes);
  }
  within(config.threads, 1, kMostThreads, "threads");
  zero(config.reserved, "reserved");
  return {config.method == CRANE_METHOD_TREE ? Method::kTree : Method::kRefined,
          not_negative(config.clearance, "clearance"),
          positive(config.snap_weight, "snap_weight"),
          config.seed,
          static_cast<size_t>(std::min<uint64_t>(config.max_tree_bytes, SIZE_MAX)),
          config.threads,
          site.frame.shift()};
}

FlatState flat_state_of(const Site &site, const crane_measurement &measured) {
  constexpr double kSteepest = 0.499 * std::numbers::pi;
  zero(measured.reserved, "measurement.reserved");
  const CraneState state{
      each(bounded, measured.drive_position, "measurement.drive_position") - site.frame.shift(),
      each(bounded, measured.drive_speed, "measurement.drive_speed"),
      {within(measured.beta, -kSteepest, kSteepest, "measurement.beta"),
       within(measured.alpha, -kSteepest, kSteepest, "measurement.alpha")},
      {bounded(measured.beta_rate, "measurement.beta_rate"),
       bounded(measured.alpha_rate, "measurement.alpha_rate")}};
  positive(state.drive_position[kHoist], "measurement.drive_position[2]");
  return flat_state_of(site.crane, state,
                       within(measured.vertical_acceleration, -site.crane.gravity, kLargestValue,
                              "measurement.vertical_acceleration"),
                       bounded(measured.vertical_jerk, "measurement.vertical_jerk"));
}

crane_check check_of(const std::optional<Fault> &fault) {
  crane_check check{};
  check.time = fault ? fault->time : kInfinity;
  if (fault && fault->hit) {
    check.verdict = fault->hit->by_rope ? CRANE_VERDICT_ROPE_HIT : CRANE_VERDICT_PAYLOAD_HIT;
    check.obstacle = fault->hit->obstacle;
  } else if (fault) {
    check.verdict = CRANE_VERDICT_LIMIT;
  }
  return check;
}

// A trajectory may have been made for a crane that stands elsewhere.
Trajectory motion_at(const Site &site, const crane_trajectory &trajectory) {
  const Frame &its_frame = trajectory.site.frame;
  if (its_frame == site.frame) return trajectory.motion;
  if (!its_frame.has_conventions_of(site.frame)) {
    throw Refusal(Cause::kArgument,
                  "trajectory was made for another up_axis, handedness or units_per_metre");
  }
  Trajectory motion;
  for (const Piece &piece : trajectory.motion.pieces()) {
    motion.append(site.frame.piece_in(its_frame.piece_out(piece)));
  }
  return motion;
}

}  // namespace

crane_status crane_planner_create(const crane_config *config, crane_planner **planner,
                                  crane_error *error) {
  return guarded(error, [&] {
    required(planner, "planner") = nullptr;
    const crane_config values = read_struct(config, "config");
    const Site site = site_of(values);
    *planner = new crane_planner(site, settings_of(values, site));
  });
}

void crane_planner_destroy(crane_planner *planner) { delete planner; }

crane_status crane_planner_set_payload(crane_planner *planner, double mass, const double size[3],
                                       double radius, crane_error *error) {
  return guarded(error, [&] {
    Crane &crane = required(planner, "planner").site.crane;
    crane.payload = payload_of(crane, mass, size, radius, "");
    planner->core.set_payload(crane.payload);
  });
}

crane_status crane_planner_measured_state(const crane_planner *planner,
                                          const crane_measurement *measurement, crane_state *state,
                                          crane_error *error) {
  return guarded(error, [&] {
    const Site &site = required(planner, "planner").site;
    const FlatState flat = flat_state_of(site, read_struct(measurement, "measurement"));
    crane_state result{};
    copy_out(site.frame.point_out(flat.position()), result.position);
    copy_out(site.frame.vector_out(flat.velocity()), result.velocity);
    copy_out(site.frame.vector_out(flat.acceleration()), result.acceleration);
    copy_out(site.frame.vector_out(flat.jerk()), result.jerk);
    write_struct(result, state, "state");
  });
}

crane_status crane_planner_sample(const crane_planner *planner, double time, crane_sample *sample,
                                  crane_error *error) {
  return guarded(error, [&] {
    required(planner, "planner").published.read([&](const crane_trajectory &trajectory) {
      write_sample(trajectory, time, sample);
    });
  });
}

crane_status crane_planner_trajectory(const crane_planner *planner, crane_trajectory **trajectory,
                                      crane_error *error) {
  return guarded(error, [&] {
    required(trajectory, "trajectory") = nullptr;
    *trajectory = required(planner, "planner").published.snapshot().release();
  });
}

crane_status crane_planner_check(crane_planner *planner, const crane_trajectory *trajectory,
                                 double from, crane_check *check, crane_error *error) {
  return guarded(error, [&] {
    required(planner, "planner");
    check_output(check, "check");
    a_number(from, "from");
    const Snapshot published = trajectory == nullptr ? planner->published.snapshot() : nullptr;
    const crane_trajectory &subject = trajectory == nullptr ? *published : *trajectory;
    const auto fault =
        planner->core.check(motion_at(planner->site, subject), from, subject.allowances);
    write_struct(check_of(fault), check, "check");
  });
}

crane_status crane_planner_tree_edges(const crane_planner *planner, crane_piece *edges,
                                      uint32_t capacity, uint32_t stride, uint32_t *count,
                                      crane_error *error) {
  return guarded(error, [&] {
    const Tree &tree = required(planner, "planner").core.tree().tree();
    std::vector<Piece> pieces;
    for (NodeId id = 0; id < tree.size(); ++id) {
      if (tree[id].parent != kNoNode) pieces.push_back(tree.edge_into(id));
    }
    write_pieces(pieces, planner->site.frame, edges, capacity, stride, count);
  });
}

crane_status crane_planner_save_tree(const crane_planner *planner, void *buffer, uint64_t capacity,
                                     uint64_t *size, crane_error *error) {
  return guarded(error, [&] {
    const std::vector<unsigned char> bytes = saved_tree(required(planner, "planner").core);
    required(size, "size") = bytes.size();
    if (buffer == nullptr) return;
    if (capacity < bytes.size()) {
      throw Refusal(Cause::kSmallBuffer, "capacity is ", capacity, "; it must be at least ", *size);
    }
    std::copy(bytes.begin(), bytes.end(), static_cast<unsigned char *>(buffer));
  });
}

crane_status crane_planner_load_tree(crane_planner *planner, const void *buffer, uint64_t size,
                                     crane_error *error) {
  return guarded(error, [&] {
    required(planner, "planner");
    const auto *bytes = static_cast<const unsigned char *>(buffer);
    if (size > 0) required(bytes, "buffer");
    load_tree(planner->core, {bytes, static_cast<size_t>(size)});
  });
}
