#include "planner/course.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "certification/job_proof.hpp"
#include "machine/fixed_rope.hpp"
#include "planner/ends.hpp"
#include "planner/settling.hpp"

namespace crane_core {
namespace {

// Golden-section search between two places, down to the rounding of the time or until it can gain
// next to nothing.
template <class Distance>
Place least_between(Place low, Place high, double good_enough, const Distance &distance) {
  constexpr double kShare = 0.3819660112501051;
  constexpr int kSteps = 64;
  constexpr double kFlat = 1.001;
  Place best{std::lerp(low.time, high.time, kShare)};
  best.distance = distance(best.time);
  for (int step = 0; step < kSteps && best.distance > good_enough; ++step) {
    if (std::max(low.distance, high.distance) <= kFlat * best.distance) break;
    const bool goes_up = high.time - best.time > best.time - low.time;
    Place probe{best.time + kShare * ((goes_up ? high : low).time - best.time)};
    probe.distance = distance(probe.time);
    if (probe.distance < best.distance) {
      (goes_up ? low : high) = std::exchange(best, probe);
    } else {
      (goes_up ? high : low) = probe;
    }
  }
  return best;
}

// No more than the distance from the position to the piece.
double least_way_to(const Piece &piece, const Vec3 &position) {
  Vec3 gaps;
  for (int axis = 0; axis < 3; ++axis) {
    double reach = 0;
    for (int k = kPieceSize - 1; k > 0; --k) {
      reach = (reach + std::abs(piece.axes[axis][k])) * piece.duration;
    }
    gaps[axis] = std::max(0.0, std::abs(position[axis] - piece.axes[axis][0]) - reach);
  }
  return gaps.norm();
}

// For a state that the motion begins with. If that stays the same at first, or all but, a crane
// that is replanned in every frame would never get past that stretch.
template <class Distance>
Place end_of_standstill(const Trajectory &motion, double good_enough, const Distance &distance) {
  constexpr double kShortestFrame = 1e-3;  // s
  Place still{0, distance(0)};
  for (double time = kShortestFrame; time < motion.duration(); time += time / 4) {
    const double found = distance(time);
    if (found > good_enough) break;
    still = {time, found};
  }
  return still;
}

// Samples the pieces within `reach` of the position, then searches around the best samples.
template <class Distance>
Place nearest_place(const Trajectory &motion, const Vec3 &position, double reach,
                    double good_enough, const Distance &distance) {
  constexpr int kSamplesPerPiece = 4;  // fewer could step over a whole half swing
  constexpr size_t kValleys = 3;       // more only matter to a plan that keeps coming back
  std::vector<Place> samples = {{0, distance(0)}};
  if (samples[0].distance <= good_enough) return end_of_standstill(motion, good_enough, distance);
  for (size_t piece = 0; piece < motion.pieces().size(); ++piece) {
    const bool is_far = least_way_to(motion.pieces()[piece], position) > reach;
    if (is_far) samples.push_back({motion.start_of(piece + 1), kInfinity});
    // A frame mostly ends in the first piece, which may swing through its own start.
    const int count = piece == 0 ? 4 * kSamplesPerPiece : kSamplesPerPiece;
    for (int i = 1; i <= count && !is_far; ++i) {
      const double time =
          std::lerp(motion.start_of(piece), motion.start_of(piece + 1), 1.0 * i / count);
      if (time > samples.back().time) samples.push_back({time, distance(time)});
    }
  }
  const auto before = [&](size_t i) { return samples[i > 0 ? i - 1 : i]; };
  const auto after = [&](size_t i) { return samples[std::min(i + 1, samples.size() - 1)]; };
  std::vector<size_t> valleys;
  for (size_t i = 0; i < samples.size(); ++i) {
    if (samples[i].distance < kInfinity &&
        samples[i].distance <= std::min(before(i).distance, after(i).distance))
      valleys.push_back(i);
  }
  std::ranges::stable_sort(valleys, {}, [&](size_t i) { return samples[i].distance; });
  valleys.resize(std::min(valleys.size(), kValleys));
  Place best;
  for (const size_t i : valleys) {
    if (samples[i].distance < best.distance) best = samples[i];
    if (best.distance <= good_enough) break;
    const Place found = least_between(before(i), after(i), good_enough, distance);
    if (found.distance < best.distance) best = found;
  }
  return best;
}

}  // namespace

double reach_of_swing(const Machine &machine, const Vec3 &position) {
  const Ratings &ratings = machine.ratings();
  return 2 * ratings.max_slope * ratings.gravity * square(machine.swing_time(position));
}

Course Course::from(double time) const {
  if (!exists()) return {};
  Course rest{motion.rest_from(time), record, target, is_refined};
  rest.record.limits_hold_from = std::max(0.0, record.limits_hold_from - time);
  rest.record.job = job_after(record.job, motion, time);
  if (std::optional<Escape> &escape = rest.record.escape) {
    escape->until -= time;
    if (!(escape->until > 0)) escape.reset();
  }
  return rest;
}

Course course_of(const Incumbent &best, const std::optional<FlatState> &target) {
  return {best.plan().motion, best.record(), target, best.is_refined()};
}

double distance_between(const Machine &machine, const FlatState &a, const FlatState &b) {
  const double swing_time = machine.swing_time(a.position());
  double sum = 0;
  for (int order = 3; order >= 0; --order) {
    sum = sum * swing_time + (a.orders[order] - b.orders[order]).norm();
  }
  return sum;
}

Place locate(const Machine &machine, const Trajectory &motion, const FlatState &state,
             double tolerance) {
  // It still decides at a steady speed, where nothing else does.
  constexpr double kDiscount = 0.99;
  if (motion.empty()) return {};
  const double reach = reach_of_swing(machine, state.position());
  Place place = nearest_place(
      motion, state.position(), reach, machine.length_tolerance() / 1000, [&](double time) {
        const FlatState planned = motion.state(time);
        const double error = (planned.position() - state.position()).norm();
        return distance_between(machine, state, planned) - kDiscount * std::min(error, tolerance);
      });
  place.is_exact = is_same_state(machine, state, motion.state(place.time));
  place.is_near = place.distance <= reach;
  return place;
}

double time_nearest(const Trajectory &motion, const Vec3 &position) {
  const auto distance = [&](double time) { return (motion.position(time) - position).norm(); };
  return nearest_place(motion, position, kInfinity, 0, distance).time;
}

FlatState cleaned_up(const Machine &machine, const Trajectory &motion, double time,
                     const FlatState &state) {
  const FlatState clean = without_rounding_error(machine, state);
  const bool stays = is_within(machine, clean, motion.state(kInfinity), machine.slop());
  return time >= motion.duration() || stays || is_same_state(machine, clean, state) ? clean : state;
}

FlatState state_along(const Machine &machine, const Trajectory &motion, const CraneState &crane) {
  FlatState level = coasting_state_of(machine, crane);
  // A hoist that reads exactly still is held, which on a fixed rope says nothing.
  if (motion.empty() || (crane.drive_speed.z() == 0 && !fixed_rope_of(machine))) return level;
  const auto like = [&](const FlatState &planned) {
    return machine.flat_state_of(crane, planned.acceleration().z(), planned.jerk().z());
  };
  const double reach = reach_of_swing(machine, level.position());
  const Place place = nearest_place(motion, level.position(), reach, 0, [&](double time) {
    const FlatState planned = motion.state(time);
    return distance_between(machine, like(planned), planned);
  });
  return place.distance <= reach ? like(motion.state(place.time)) : level;
}

}  // namespace crane_core
