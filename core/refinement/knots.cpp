#include "refinement/knots.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "machine/drive_space.hpp"
#include "trajectory/snap_blend.hpp"

namespace crane_core {
namespace {

// Where the two short spans at an end stop, in ordinary spans. They let forces ramp quickly;
// shorter ones would make the equations ill-conditioned.
constexpr std::array<double, 2> kEndMarks = {0.06, 0.36};
// From rest the best force all but jumps, and then holds. With these, a moving end would have too
// few knots to turn its swing round.
constexpr std::array<double, 2> kRestMarks = {0.03, 0.65};
constexpr int kEndSpans = 2 * kEndMarks.size();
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
  const Vec3 pace = drive_speeds(machine).cwiseInverse();
  std::vector<double> widths(kLooks + 1, narrowest);
  std::vector<Vec3> at(kLooks + 1);
  for (int i = 0; i <= kLooks; ++i) at[i] = guide.position(i * step);
  at = coordinates_along(machine, at);
  for (int i = 1; i < kLooks; ++i) {
    const double turn =
        (at[i + 1] - 2 * at[i] + at[i - 1]).cwiseProduct(pace).cwiseAbs().maxCoeff() / step;
    // A span may hold a fifth of a change to top speed, and a twelfth of the move at most.
    widths[i] = narrowest + std::min(guide.duration() / 12, 0.2 * step / (turn + 1e-9));
  }
  for (int i = 1; i <= kLooks; ++i) widths[i] = std::min(widths[i], widths[i - 1] + kGrowth * step);
  for (int i = kLooks; i-- > 0;) widths[i] = std::min(widths[i], widths[i + 1] + kGrowth * step);
  return widths;
}

double natural_span(const Machine &machine, const Trajectory &guide) {
  return kNaturalSpan * machine.swing_time((guide.position(0) + guide.position(kInfinity)) / 2);
}

}  // namespace

int span_count_for(const Machine &machine, const Trajectory &guide, const KnotRules &rules) {
  const double duration = guide.duration();
  const double more = kSpansPerGate * static_cast<double>(rules.gates);
  const double ordinary = rules.detail * std::clamp(duration / natural_span(machine, guide),
                                                    kFewestSpans + more, kMostSpans + more);
  const double wanted = std::max(ordinary, std::min(duration / rules.widest, kMostNarrowSpans));
  return kLanes * static_cast<int>(std::lround((wanted + kEndSpans) / kLanes));
}

std::vector<double> knots_for(const Machine &machine, const Trajectory &guide,
                              const KnotRules &rules) {
  const double natural = natural_span(machine, guide);
  const int count = span_count_for(machine, guide, rules);
  const bool is_narrowed =
      count > span_count_for(machine, guide, {rules.detail, kInfinity, rules.gates});
  const int inner = count - kEndSpans;
  const std::array<double, 2> &end_marks = rules.is_rest_to_rest ? kRestMarks : kEndMarks;

  // Even spans will do until they get half as wide again as natural ones. From rest to rest it
  // always pays to favour the ramps a little.
  const double even = guide.duration() / inner;
  const bool is_long = even > 1.5 * natural / rules.detail;
  const std::vector<double> widths = !is_narrowed && (is_long || rules.is_rest_to_rest)
                                         ? wanted_widths(machine, guide, is_long ? natural : even)
                                         : std::vector<double>(2, even);
  const auto looks = static_cast<double>(widths.size() - 1);
  // The running integral of 1 / width counts spans. Widths are linear between looks, hence the
  // logarithm; the tiny term keeps equal widths from giving 0 / 0.
  std::vector<double> sums = {0};
  const auto growth = [&](size_t i) { return widths[i + 1] / widths[i] - 1 + 1e-9; };
  for (size_t i = 0; i + 1 < widths.size(); ++i) {
    sums.push_back(sums.back() + std::log1p(growth(i)) / (growth(i) * widths[i]));
  }
  const double total = inner + 2 * end_marks[1];
  std::vector<double> marks = {end_marks[0]};
  for (int i = 0; i <= inner; ++i) marks.push_back(end_marks[1] + i);
  marks.push_back(total - end_marks[0]);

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

bool can_subdivide(const Trajectory &motion) {
  constexpr double kShortestSpan = 1e-5;  // share of the duration; less is left by a cut
  const auto is_quintic = [](const auto &axis) { return axis[6] == 0 && axis[7] == 0; };
  const auto is_span = [&](const Piece &piece) {
    return piece.duration > kShortestSpan * motion.duration() &&
           std::ranges::all_of(piece.axes, is_quintic);
  };
  const std::span<const Piece> pieces = motion.pieces();
  return pieces.size() > kLanes && pieces.size() % kLanes == 0 &&
         std::ranges::all_of(pieces, is_span) && has_continuous_snap(motion);
}

std::vector<double> subdivided_knots(const Machine &machine, const Trajectory &spline, int count) {
  // A span loses time where a drive should switch from limit to limit at once. This much change, in
  // units of a signal's scale, is put down to every span for what may yet switch.
  constexpr double kLeastChange = 0.5;
  const SignalSet travel = machine.signals_of_kind(Signal::Kind::kTravel);
  const Limits &limits = machine.limits();
  const std::span<const Piece> pieces = spline.pieces();
  std::vector<double> losses;
  Signals<double> before = machine.signals_at(pieces[0].motion(0));
  for (const Piece &piece : pieces) {
    double change = kLeastChange;
    for (const double share : {0.5, 1.0}) {
      const Signals<double> after = machine.signals_at(piece.motion(share * piece.duration));
      for (int i = 0; i < limits.count; ++i) {
        // Only as far as the signal is near a limit.
        const auto nearness = [&](double value) {
          return std::clamp(1 + limits.excess(i, value), 0.0, 1.0);
        };
        if (!contains(travel, i)) change += std::abs(nearness(after[i]) - nearness(before[i]));
      }
      before = after;
    }
    losses.push_back(change);
  }
  std::vector<int> parts(pieces.size(), 1);
  for (auto total = std::ssize(pieces); total < count || total % kLanes != 0; ++total) {
    // What one more part saves of a loss that falls with their number.
    const auto worst = std::ranges::max_element(losses) - losses.begin();
    losses[worst] *= parts[worst] / (parts[worst] + 2.0);
    ++parts[worst];
  }
  std::vector<double> knots;
  for (size_t i = 0; i < pieces.size(); ++i) {
    for (int part = 0; part < parts[i]; ++part) {
      knots.push_back((spline.start_of(i) + pieces[i].duration * part / parts[i]) /
                      spline.duration());
    }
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
