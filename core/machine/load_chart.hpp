// The most that may hang at each radius of the rope's top.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace crane_core {

// Linear between rows, level before the first, and nothing beyond the last. Copies share the rows.
class LoadChart {
 public:
  struct Row {
    double radius;
    double mass;
  };
  struct Span {
    double low;
    double high;
  };

  // Allows any load anywhere.
  LoadChart() = default;
  // By strictly rising radius.
  explicit LoadChart(std::vector<Row> rows);

  std::span<const Row> rows() const { return rows_ ? *rows_ : std::span<const Row>(); }
  double rated_load(double radius) const;
  // Of the spans of radii `within` those at which this mass may hang, the one nearest to `radius`.
  std::optional<Span> span_for(double mass, const Span &within, double radius) const;

 private:
  std::shared_ptr<const std::vector<Row>> rows_;
};

}  // namespace crane_core
