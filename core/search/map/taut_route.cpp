#include "search/map/taut_route.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace crane_core {
namespace {

// The soonest time at each gate.
template <class Iterator>
std::vector<double> soonest_times(Iterator gate, size_t count, const Vec3 &speed) {
  std::vector<double> times(count);
  Box reach = box_of(*gate);
  for (size_t i = 1; i < count; ++i) {
    const Box next = box_of(*++gate);
    const Vec3 distance = (next.low - reach.high).cwiseMax(reach.low - next.high).cwiseMax(0);
    const double time = distance.cwiseQuotient(speed).maxCoeff();
    reach = reach.grown(time * speed);
    reach = {next.clamp(reach.low), next.clamp(reach.high)};
    times[i] = times[i - 1] + time;
  }
  return times;
}

// Midway between the soonest and the latest, which shares out the slack. They strictly rise.
std::vector<double> gate_times(std::span<const Cell> gates, const Vec3 &speed) {
  const size_t count = gates.size();
  std::vector<double> times = soonest_times(gates.begin(), count, speed);
  const std::vector<double> left = soonest_times(gates.rbegin(), count, speed);
  const double whole = times.back();
  const double tick = 1e-9 * whole + kTinyLength;
  for (size_t i = 0; i < count; ++i)
    times[i] = (times[i] + whole - left[count - 1 - i]) / 2 + tick * static_cast<double>(i);
  return times;
}

}  // namespace

// Once the times are fixed, each axis is a string pulled taut over time. It touches the gate that
// the straight line misses by most.
Route taut_route(std::span<const Cell> gates, const Vec3 &top_speed) {
  const std::vector<double> times = gate_times(gates, top_speed);
  const size_t last = gates.size() - 1;
  Route points(gates.size(), position_of(gates[0].low));
  points[last] = position_of(gates[last].low);
  std::vector<bool> bends(gates.size());
  bends[0] = bends[last] = true;
  std::vector<std::pair<size_t, size_t>> spans;
  for (int axis = 0; axis < 3; ++axis) {
    for (spans.emplace_back(0, last); !spans.empty();) {
      const auto [from, to] = spans.back();
      spans.pop_back();
      const double slope = (points[to][axis] - points[from][axis]) / (times[to] - times[from]);
      size_t worst = 0;
      double most = 0;
      for (size_t i = from + 1; i < to; ++i) {
        const double straight = points[from][axis] + slope * (times[i] - times[from]);
        points[i][axis] = std::clamp<double>(straight, gates[i].low[axis], gates[i].high[axis]);
        if (const double miss = std::abs(points[i][axis] - straight); miss > most) {
          most = miss;
          worst = i;
        }
      }
      if (worst == 0) continue;
      bends[worst] = true;
      spans.emplace_back(from, worst);
      spans.emplace_back(worst, to);
    }
  }
  Route route;
  for (size_t i = 0; i <= last; ++i) {
    if (bends[i] && (route.empty() || points[i] != route.back())) route.push_back(points[i]);
  }
  return route;
}

}  // namespace crane_core
