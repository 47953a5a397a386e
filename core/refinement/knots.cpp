#include "refinement/knots.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace crane_core {
namespace {

// In swing times. Longer spans cannot shape the swing, and shorter ones slow each step.
constexpr double kNaturalSpan = 2.0;
// Where the two short spans at an end stop, in ordinary spans. They let forces ramp quickly;
// shorter ones would make the equations ill-conditioned.
constexpr std::array<double, 2> kEndMarks = {0.06, 0.36};
// At a detail of 1. Fewer spans cost seconds of the move, and more cost planning time.
constexpr double kFewestSpans = 12;
constexpr double kMostSpans = 32;
// With fewer, neighbouring via points would leave the spline no freedom to obey the limits.
constexpr double kSpansPerGate = 2;
// Where narrow ones are asked for. With more, one step would take over half a millisecond.
constexpr double kMostNarrowSpans = 200;

// The widest span wanted at each of evenly spaced times, if at least `narrowest` is affordable.
std::vector<double> wanted_widths(const Machine &machine, const Trajectory &guide,
                                  double narrowest) {
  constexpr int kLooks = 128;  // several to a span, so that no turn is missed
  // Seconds of width per second. With more, a long span beside a short one makes the spline ring.
  constexpr double kGrowth = 0.4;
  const double step = guide.duration() / kLooks;
  const Vec3 pace = machine.top_speed().cwiseInverse();
  std::vector<double> widths(kLooks + 1, narrowest);
  Vec3 before = guide.position(0);
  Vec3 here = guide.position(step);
  for (int i = 1; i < kLooks; ++i) {
    const Vec3 after = guide.position((i + 1) * step);
    const double turn = (after - 2 * here + before).cwiseProduct(pace).cwiseAbs().maxCoeff() / step;
    // A span may hold a quarter of a change to top speed, and a twelfth of the move at most.
    widths[i] = narrowest + std::min(guide.duration() / 12, 0.25 * step / (turn + 1e-9));
    before = std::exchange(here, after);
  }
  for (int i = 1; i <= kLooks; ++i) widths[i] = std::min(widths[i], widths[i - 1] + kGrowth * step);
  for (int i = kLooks; i-- > 0;) widths[i] = std::min(widths[i], widths[i + 1] + kGrowth * step);
  return widths;
}

}  // namespace

std::vector<double> knots_for(const Machine &machine, const Trajectory &guide, double detail,
                              double widest, size_t gates) {
  const double duration = guide.duration();
  const Vec3 middle = (guide.position(0) + guide.position(duration)) / 2;
  const double natural = kNaturalSpan * machine.swing_time(middle);
  const double more = kSpansPerGate * static_cast<double>(gates);
  const double ordinary =
      std::clamp(duration / natural, kFewestSpans + more, kMostSpans + more) * detail;
  const double wanted = std::max(ordinary, std::min(duration / widest, kMostNarrowSpans));
  constexpr int kEndSpans = 2 * kEndMarks.size();
  const int count = kLanes * static_cast<int>(std::lround((wanted + kEndSpans) / kLanes));
  const int inner = count - kEndSpans;

  // Even spans will do until they get half as wide again as natural ones.
  const double even = duration / inner;
  const std::vector<double> widths = wanted == ordinary && even > 1.5 * natural / detail
                                         ? wanted_widths(machine, guide, natural)
                                         : std::vector<double>(2, even);
  const auto looks = static_cast<double>(widths.size() - 1);
  // The running integral of 1 / width counts spans. Widths are linear between looks, hence the
  // logarithm; the tiny term keeps equal widths from giving 0 / 0.
  std::vector<double> sums = {0};
  const auto growth = [&](size_t i) { return widths[i + 1] / widths[i] - 1 + 1e-9; };
  for (size_t i = 0; i + 1 < widths.size(); ++i) {
    sums.push_back(sums.back() + std::log1p(growth(i)) / (growth(i) * widths[i]));
  }
  const double total = inner + 2 * kEndMarks[1];
  std::vector<double> marks = {kEndMarks[0]};
  for (int i = 0; i <= inner; ++i) marks.push_back(kEndMarks[1] + i);
  marks.push_back(total - kEndMarks[0]);

  std::vector<double> knots = {0};
  size_t look = 0;
  for (const double mark : marks) {
    const double sum = mark / total * sums.back();
    while (sums[look + 1] < sum) ++look;
    const double into = std::expm1((sum - sums[look]) * widths[look] * growth(look)) / growth(look);
    knots.push_back((static_cast<double>(look) + into) / looks);
  }
  knots.push_back(1);
  return knots;
}

std::vector<double> with_knots_at(std::vector<double> knots, double first, double last) {
  constexpr int kFewestBetween = 10;  // the four short spans, and six that shape the motion
  const int count = static_cast<int>(knots.size()) - 1;
  const auto index_at = [&](double time) {
    return static_cast<int>(std::ranges::lower_bound(knots, time) - knots.begin());
  };
  const int begin = first > 0 ? std::clamp(index_at(first) - 1, 1, count - kFewestBetween - 1) : 0;
  const int end = last < 1 ? std::clamp(index_at(last), begin + kFewestBetween, count - 1) : count;
  const double width = (last - first) / (end - begin - 3);
  std::vector<std::pair<int, double>> anchors = {{0, 0}};
  if (first > 0) {
    anchors.insert(anchors.end(), {{begin, first},
                                   {begin + 1, first + kEndMarks[0] * width},
                                   {begin + 2, first + kEndMarks[1] * width}});
  }
  if (last < 1) {
    anchors.insert(anchors.end(), {{end - 2, last - kEndMarks[1] * width},
                                   {end - 1, last - kEndMarks[0] * width},
                                   {end, last}});
  }
  anchors.emplace_back(count, 1);
  const std::vector<double> old = knots;
  for (size_t i = 0; i + 1 < anchors.size(); ++i) {
    const auto [from, from_time] = anchors[i];
    const auto [to, to_time] = anchors[i + 1];
    const double scale = (to_time - from_time) / (old[to] - old[from]);
    for (int k = from; k < to; ++k) knots[k] = from_time + scale * (old[k] - old[from]);
  }
  return knots;
}

}  // namespace crane_core
