#include "chart/figure.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "chart/panel_drawing.hpp"
#include "chart/svg.hpp"

namespace crane_demos::chart {
namespace {

constexpr double kPageMargin = 14;
constexpr double kHeaderHeight = 66;

double column_width(double figure_width, double columns) {
  return (figure_width - 2 * kPageMargin) / columns;
}

}  // namespace

void Panel::add_line(const std::vector<double> &x, const std::vector<double> &y, Style style,
                     std::string label, double y_factor) {
  Mark line{.style = std::move(style), .label = std::move(label)};
  for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) {
    line.points.push_back({x[i], y[i] * y_factor});
  }
  marks.push_back(std::move(line));
}

void Panel::add_limit(double y, std::string colour) {
  if (!std::isfinite(y)) return;
  marks.push_back({.kind = Mark::Kind::kLevel,
                   .points = {{0, y}},
                   .style = {.stroke = std::move(colour), .width = 1, .dashed = true}});
}

double fitting_height(const Panel &map, double figure_width, int columns) {
  return map_height(map, column_width(figure_width, columns));
}

std::string to_svg(const Figure &figure) {
  double height = kHeaderHeight + kPageMargin;
  for (const Row &row : figure.rows) height += row.height;

  Svg svg(figure.width, height, figure.title);
  const double left = kPageMargin + kFrameLeft;
  const double room = figure.width - left - kPageMargin;
  svg.text({left, 32}, figure.title, {.size = 19, .bold = true, .max_width = room});
  svg.text({left, 53}, figure.subtitle, {.size = 13, .colour = kMutedInk, .max_width = room});

  double top = kHeaderHeight;
  for (const Row &row : figure.rows) {
    Box cell{kPageMargin, top, 0, row.height};
    for (const Panel &panel : row.panels) {
      cell.width = column_width(figure.width, static_cast<double>(row.panels.size()));
      draw_panel(svg, panel, cell);
      cell.left += cell.width;
    }
    top += row.height;
  }
  return svg.to_string();
}

}  // namespace crane_demos::chart
