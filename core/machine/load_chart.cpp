#include "machine/load_chart.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "maths/vector.hpp"

namespace crane_core {

LoadChart::LoadChart(std::vector<Row> rows)
    : rows_(rows.empty() ? nullptr : std::make_shared<const std::vector<Row>>(std::move(rows))) {}

double LoadChart::rated_load(double radius) const {
  if (!rows_) return kInfinity;
  const auto next = std::ranges::lower_bound(*rows_, radius, {}, &Row::radius);
  if (next == rows_->end()) return 0;
  if (next == rows_->begin()) return next->mass;
  const Row &last = *std::prev(next);
  return std::lerp(last.mass, next->mass, (radius - last.radius) / (next->radius - last.radius));
}

std::optional<LoadChart::Span> LoadChart::span_for(double mass, const Span &within,
                                                   double radius) const {
  if (!rows_) return within;
  std::optional<Span> nearest;
  const auto distance = [&](const Span &span) {
    return std::abs(std::clamp(radius, span.low, span.high) - radius);
  };
  const auto offer = [&](double low, double high) {
    const Span span{std::max(low, within.low), std::min(high, within.high)};
    if (span.low <= span.high && (!nearest || distance(span) < distance(*nearest))) nearest = span;
  };
  double opened = -kInfinity;
  for (size_t i = 1; i < rows_->size(); ++i) {
    const Row &a = (*rows_)[i - 1];
    const Row &b = (*rows_)[i];
    if ((a.mass >= mass) == (b.mass >= mass)) continue;
    const double crossing = std::lerp(a.radius, b.radius, (mass - a.mass) / (b.mass - a.mass));
    if (a.mass >= mass) offer(opened, crossing);
    opened = crossing;
  }
  if (rows_->back().mass >= mass) offer(opened, rows_->back().radius);
  return nearest;
}

}  // namespace crane_core
