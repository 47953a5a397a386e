#include "planner/course.hpp"

#include <algorithm>
#include <vector>

#include "planner/ends.hpp"

namespace crane_core {
namespace {

// Golden-section search, down to the rounding of the time.
template <class Distance>
Place least_between(double low, double high, const Distance &distance) {
  constexpr double kShare = 0.3819660112501051;
  constexpr int kSteps = 64;
  Place best{low + kShare * (high - low)};
  best.distance = distance(best.time);
  for (int step = 0; step < kSteps; ++step) {
    const bool goes_up = high - best.time > best.time - low;
    const double time = best.time + kShare * ((goes_up ? high : low) - best.time);
    if (const double found = distance(time); found < best.distance) {
      (goes_up ? low : high) = best.time;
      best = {time, found};
    } else {
      (goes_up ? high : low) = time;
    }
  }
  return best;
}

// Samples, then searches around the best of them.
template <class Distance>
Place nearest_place(const Trajectory &motion, double good_enough, const Distance &distance) {
  constexpr int kSamplesPerPiece = 4;  // fewer could step over a whole half swing
  constexpr size_t kValleys = 3;       // more only matter to a plan that keeps coming back
  std::vector<Place> samples = {{0, distance(0)}};
  if (samples[0].distance <= good_enough) {
    // The end of a standstill, or a crane that is replanned in every frame would never get past it.
    size_t still = 0;
    while (still < motion.pieces().size() && distance(motion.start_of(still + 1)) <= good_enough &&
           distance(motion.start_of(still) + motion.pieces()[still].duration / 2) <= good_enough) {
      ++still;
    }
    return {motion.start_of(still), distance(motion.start_of(still))};
  }
  for (size_t piece = 0; piece < motion.pieces().size(); ++piece) {
    for (int i = 1; i <= kSamplesPerPiece; ++i) {
      const double time =
          std::lerp(motion.start_of(piece), motion.start_of(piece + 1), 1.0 * i / kSamplesPerPiece);
      if (time > samples.back().time) samples.push_back({time, distance(time)});
    }
  }
  const auto before = [&](size_t i) { return samples[i > 0 ? i - 1 : i]; };
  const auto after = [&](size_t i) { return samples[std::min(i + 1, samples.size() - 1)]; };
  std::vector<size_t> valleys;
  for (size_t i = 0; i < samples.size(); ++i) {
    if (samples[i].distance <= std::min(before(i).distance, after(i).distance))
      valleys.push_back(i);
  }
  std::ranges::stable_sort(valleys, {}, [&](size_t i) { return samples[i].distance; });
  valleys.resize(std::min(valleys.size(), kValleys));
  Place best;
  for (const size_t i : valleys) {
    if (samples[i].distance < best.distance) best = samples[i];
    if (best.distance <= good_enough) break;
    const Place found = least_between(before(i).time, after(i).time, distance);
    if (found.distance < best.distance) best = found;
  }
  return best;
}

double reach_of_swing(const Machine &machine, const Vec3 &position) {
  const Ratings &ratings = machine.ratings();
  return 2 * ratings.max_slope * ratings.gravity * square(machine.swing_time(position));
}

}  // namespace

Course Course::from(double time) const {
  if (!exists()) return {};
  Course rest{motion.rest_from(time), record, target, is_refined};
  rest.record.limits_hold_from = std::max(0.0, record.limits_hold_from - time);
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

Place locate(const Machine &machine, const Trajectory &motion, const FlatState &state) {
  if (motion.empty()) return {};
  Place place = nearest_place(motion, machine.length_tolerance() / 1000, [&](double time) {
    return distance_between(machine, state, motion.state(time));
  });
  place.is_exact = is_same_state(machine, state, motion.state(place.time));
  place.is_near = place.distance <= reach_of_swing(machine, state.position());
  return place;
}

FlatState state_along(const Machine &machine, const Trajectory &motion, const CraneState &crane) {
  const FlatState level = machine.flat_state_of(crane, 0, 0);
  // A hoist that reads exactly still is held.
  if (motion.empty() || crane.drive_speed.z() == 0) return level;
  const auto like = [&](const FlatState &planned) {
    return machine.flat_state_of(crane, planned.acceleration().z(), planned.jerk().z());
  };
  const Place place = nearest_place(motion, 0, [&](double time) {
    const FlatState planned = motion.state(time);
    return distance_between(machine, like(planned), planned);
  });
  const bool is_near = place.distance <= reach_of_swing(machine, level.position());
  return is_near ? like(motion.state(place.time)) : level;
}

}  // namespace crane_core
