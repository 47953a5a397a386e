#include "machine/slew_track.hpp"

#include <algorithm>

#include "machine/drive_space.hpp"

namespace crane_core {

double home_slew(const CraneSpec &crane) {
  const Drive &slew = crane.drives[kSlew];
  return slew.highest < kInfinity ? (slew.lowest + slew.highest) / 2 : 0;
}

double turn_within_range(const CraneSpec &crane, double slew, double near) {
  constexpr double kEndSlop = 1e-6;  // rad; an end may be this far beyond the range
  const Drive &drive = crane.drives[kSlew];
  const double home = home_slew(crane);
  // Beyond half a turn from these, another turn would be nearer to the range.
  const double spare = std::max(0.0, (drive.highest - drive.lowest - kTurn) / 2 + kEndSlop);
  return turn_nearest(slew, std::clamp(near, home - spare, home + spare));
}

SlewTrack::SlewTrack(const Machine &machine, const Trajectory &motion)
    : SlewTrack(machine, motion, home_slew(machine.data_sheet())) {}

SlewTrack::SlewTrack(const Machine &machine, const Trajectory &motion, double near) {
  // rad between marks at top speed. With more, slew_beside could take one end of a long way round
  // for the other.
  constexpr double kSpacing = 0.25;
  // Stored pieces may last any time.
  constexpr double kMostMarksInPiece = 256;
  const CraneSpec &crane = machine.data_sheet();
  if (!crane.slews() || motion.empty()) return;
  const auto mark = [&](double time, const Piece &piece, double into) {
    const double slew = machine.signals_at(piece.motion(into))[kSlew];
    if (!std::isfinite(slew)) return;
    marks_.push_back({time,
                      marks_.empty() ? turn_within_range(crane, slew, near)
                                     : turn_nearest(slew, marks_.back().slew),
                      piece.position(into)});
  };
  const std::span<const Piece> pieces = motion.pieces();
  const double interval = kSpacing / crane.drives[kSlew].max_speed;
  mark(0, pieces[0], 0);
  for (size_t i = 0; i < pieces.size(); ++i) {
    const bool is_last = i + 1 == pieces.size();
    if (!is_last && !marks_.empty() && motion.start_of(i + 2) - marks_.back().time < interval)
      continue;
    const int parts =
        1 + static_cast<int>(lesser(pieces[i].duration / interval, kMostMarksInPiece));
    for (int part = 1; part <= parts; ++part) {
      const double into = pieces[i].duration * part / parts;
      mark(motion.start_of(i) + into, pieces[i], into);
    }
  }
}

double SlewTrack::in_turn_at(double time, double slew) const {
  const auto next =
      std::ranges::lower_bound(marks_.begin(), marks_.end() - 1, time, {}, &Mark::time);
  return turn_nearest(slew, next->slew);
}

// Where a trajectory comes round to the same place, its later visit counts.
double SlewTrack::slew_beside(const Vec3 &position, double slew) const {
  const auto nearest = std::ranges::min_element(
      marks_.rbegin(), marks_.rend(), {},
      [&](const Mark &mark) { return (mark.position - position).squaredNorm(); });
  return marks_.empty() ? slew : turn_nearest(slew, nearest->slew);
}

std::array<double, 2> SlewTrack::extremes() const {
  if (marks_.empty()) return {0, 0};
  const auto [least, most] = std::ranges::minmax_element(marks_, {}, &Mark::slew);
  return {least->slew, most->slew};
}

}  // namespace crane_core
