// Charts as plain data, and their drawing as SVG. It knows nothing of cranes.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace crane_demos::chart {

// Okabe and Ito's colours, which colour-blind readers can tell apart.
inline constexpr std::array<const char *, 6> kPalette{"#0072b2", "#d55e00", "#009e73",
                                                      "#cc79a7", "#e69f00", "#56b4e9"};
inline constexpr const char *kInk = "#1f2933";
inline constexpr const char *kMutedInk = "#52606d";

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point &) const = default;
};

struct Style {
  std::string stroke = kInk;
  double width = 1.8;  // px
  bool dashed = false;
  std::string fill = "none";
  double opacity = 1;
};

// One thing drawn, in the data's units. Points that are not finite are left out.
struct Mark {
  enum class Kind {
    kLine,
    kPolygon,
    kDots,   // of radius `size`
    kLevel,  // a horizontal line across the panel at each point's y
    kBand,   // the panel's whole height, from the first point's x to the last's
    kText    // `label`, centred on each point, `size` high
  };

  Kind kind = Kind::kLine;
  std::vector<Point> points{};
  Style style{};
  std::string label{};    // for the legend, which lists each label once; may be empty
  double size = 4;        // px
  bool sets_axes = true;  // otherwise it is cut off at the panel's edge
};

// Marks are drawn in order, on axes that fit them.
struct Panel {
  std::string title{};
  std::string x_label{};
  std::string y_label{};
  std::vector<Mark> marks{};
  bool equal_scale = false;  // for maps

  void add_line(const std::vector<double> &x, const std::vector<double> &y, Style style,
                std::string label = {}, double y_factor = 1);
  // A dashed level, if `y` is finite.
  void add_limit(double y, std::string colour);
};

// Panels of equal width, side by side.
struct Row {
  std::vector<Panel> panels{};
  double height = 230;  // px, with titles and labels
};

struct Figure {
  std::string title{};
  std::string subtitle{};
  std::vector<Row> rows{};
  double width = 1200;  // px
};

// The height at which a row of `columns` maps has no room to spare around this one.
double fitting_height(const Panel &map, double figure_width, int columns);

// Any text is safe: markup stays text, and what XML cannot hold is replaced.
std::string to_svg(const Figure &figure);

}  // namespace crane_demos::chart
