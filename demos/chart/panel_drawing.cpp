#include "chart/panel_drawing.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "chart/axis.hpp"

namespace crane_demos::chart {
namespace {

using Kind = Mark::Kind;

constexpr double kFrameTop = 28;
constexpr double kFrameRight = 14;
constexpr double kFrameBottom = 44;

// Maps data to pixels.
struct Frame {
  Box box{};
  Axis x;
  Axis y;

  [[nodiscard]] Point place(Point point) const {
    return {box.left + x.share_of(point.x) * box.width,
            box.bottom() - y.share_of(point.y) * box.height};
  }
};

Frame fit_axes(const Panel &panel) {
  Frame frame;
  for (const Mark &mark : panel.marks) {
    if (!mark.sets_axes) continue;
    for (const Point &point : mark.points) {
      if (mark.kind != Kind::kLevel) frame.x.include(point.x);
      if (mark.kind != Kind::kBand) frame.y.include(point.y);
    }
  }
  frame.x.pad(panel.equal_scale ? 0.025 : 0);
  frame.y.pad(panel.equal_scale ? 0.05 : 0.08);
  return frame;
}

Frame frame_of(const Panel &panel, const Box &cell) {
  Frame frame = fit_axes(panel);
  frame.box = {cell.left + kFrameLeft, cell.top + kFrameTop, cell.width - kFrameLeft - kFrameRight,
               cell.height - kFrameTop - kFrameBottom};
  if (panel.equal_scale) {
    const double per_pixel =
        std::max(frame.x.length() / frame.box.width, frame.y.length() / frame.box.height);
    frame.x.widen_to(per_pixel * frame.box.width);
    frame.y.widen_to(per_pixel * frame.box.height);
  }
  return frame;
}

void draw_axes(Svg &svg, const Panel &panel, const Frame &frame) {
  const Box &box = frame.box;
  const Style grid{.stroke = "#e8ebef", .width = 0.8};
  const Font across{.colour = kMutedInk, .anchor = "middle"};
  const Font beside{.colour = kMutedInk, .anchor = "end"};

  const double x_per_pixel = frame.x.length() / box.width;
  double x_gap = 40;
  for (const Tick &tick : ticks_of(frame.x, x_gap * x_per_pixel)) {
    x_gap = std::max(x_gap, text_width(tick.label, across) + 16);
  }
  for (const Tick &tick : ticks_of(frame.x, x_gap * x_per_pixel)) {
    const double x = frame.place({tick.value, 0}).x;
    svg.path({{x, box.top}, {x, box.bottom()}}, false, grid);
    svg.text({x, box.bottom() + 15}, tick.label, across);
  }

  const double y_gap = panel.equal_scale ? std::min(x_gap, box.height / 5) : 22;
  double widest = 0;
  for (const Tick &tick : ticks_of(frame.y, y_gap * frame.y.length() / box.height)) {
    const double y = frame.place({0, tick.value}).y;
    svg.path({{box.left, y}, {box.right(), y}}, false, grid);
    svg.text({box.left - 6, y + 4}, tick.label, beside);
    widest = std::max(widest, text_width(tick.label, beside));
  }

  svg.text({box.left + box.width / 2, box.bottom() + 31}, panel.x_label,
           {.size = 12, .anchor = "middle"});
  svg.text({box.left - std::clamp(widest + 14, 44.0, kFrameLeft + 2), box.top + box.height / 2},
           panel.y_label, {.size = 12, .anchor = "middle", .upward = true});
}

void draw_mark(Svg &svg, const Mark &mark, const Frame &frame) {
  std::vector<Point> points;
  for (const Point &point : mark.points) {
    if (std::isfinite(point.x) && std::isfinite(point.y)) points.push_back(frame.place(point));
  }
  if (mark.kind == Kind::kLine || mark.kind == Kind::kPolygon) {
    svg.path(points, mark.kind == Kind::kPolygon, mark.style);
    return;
  }
  if (mark.kind == Kind::kBand) {
    if (points.empty()) return;
    const double left = points.front().x;
    svg.rectangle({left, frame.box.top, points.back().x - left, frame.box.height}, mark.style);
    return;
  }
  for (const Point &point : points) {
    if (mark.kind == Kind::kDots) {
      svg.circle(point, mark.size, mark.style);
    } else if (mark.kind == Kind::kLevel) {
      svg.path({{frame.box.left, point.y}, {frame.box.right(), point.y}}, false, mark.style);
    } else {
      svg.text({point.x, point.y + mark.size / 3}, mark.label,
               {.size = mark.size, .colour = mark.style.stroke, .anchor = "middle"});
    }
  }
}

void draw_swatch(Svg &svg, const Mark &mark, Point center) {
  Style style = mark.style;
  style.opacity = 1;
  if (mark.kind == Kind::kDots) {
    svg.circle({center.x + 3, center.y}, mark.size, style);
  } else if (mark.kind == Kind::kPolygon || mark.kind == Kind::kBand) {
    svg.rectangle({center.x - 7, center.y - 4.5, 14, 9}, style);
  } else {
    svg.path({{center.x - 7, center.y}, {center.x + 7, center.y}}, false, style);
  }
}

// Above the frame and flush right, where it hides no data. Its text shrinks to fit into `room`.
void draw_legend(Svg &svg, const Panel &panel, const Box &box, double room) {
  constexpr double kSwatchWidth = 19;
  constexpr double kGap = 10;
  constexpr double kSmallestShare = 0.6;
  Font font;
  std::vector<const Mark *> entries;
  std::set<std::string> seen{""};
  double text = 0;
  for (const Mark &mark : panel.marks) {
    if (mark.kind == Kind::kText || !seen.insert(mark.label).second) continue;
    entries.push_back(&mark);
    text += text_width(mark.label, font);
  }
  if (entries.empty()) return;
  const double swatches = static_cast<double>(entries.size()) * (kSwatchWidth + kGap);
  const double share = std::clamp((room - swatches) / text, kSmallestShare, 1.0);
  font.size *= share;
  double left = box.right() + kGap - swatches - share * text;
  for (const Mark *mark : entries) {
    draw_swatch(svg, *mark, {left + 7, box.top - 12});
    svg.text({left + kSwatchWidth, box.top - 8}, mark->label, font);
    left += kSwatchWidth + text_width(mark->label, font) + kGap;
  }
}

}  // namespace

void draw_panel(Svg &svg, const Panel &panel, const Box &cell) {
  const Frame frame = frame_of(panel, cell);
  draw_axes(svg, panel, frame);
  svg.begin_clip(frame.box);
  for (const Mark &mark : panel.marks) draw_mark(svg, mark, frame);
  svg.end_clip();
  svg.rectangle(frame.box, {.stroke = "#9aa5b1", .width = 1});
  const Font title_font{.size = 13, .bold = true};
  svg.text({frame.box.left, frame.box.top - 8}, panel.title, title_font);
  draw_legend(svg, panel, frame.box, frame.box.width - text_width(panel.title, title_font));
}

double map_height(const Panel &map, double cell_width) {
  const Frame frame = fit_axes(map);
  return kFrameTop + kFrameBottom +
         (cell_width - kFrameLeft - kFrameRight) * frame.y.length() / frame.x.length();
}

}  // namespace crane_demos::chart
