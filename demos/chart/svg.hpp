#pragma once

#include <limits>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "chart/figure.hpp"

namespace crane_demos::chart {

struct Box {
  double left;
  double top;
  double width;
  double height;

  [[nodiscard]] double right() const { return left + width; }
  [[nodiscard]] double bottom() const { return top + height; }
};

struct Font {
  double size = 11;
  std::string colour = kInk;
  bool bold = false;
  const char *anchor = "start";
  bool upward = false;
  double max_width = std::numeric_limits<double>::infinity();  // longer text ends in an ellipsis
};

// An estimate, since the viewer chooses the typeface.
double text_width(std::string_view text, const Font &font);

// A drawing surface in pixels, y down.
class Svg {
 public:
  Svg(double width, double height, std::string_view title);

  void path(const std::vector<Point> &points, bool closed, const Style &style);
  void rectangle(const Box &box, const Style &style);
  void circle(Point center, double radius, const Style &style);
  void text(Point baseline, std::string_view content, const Font &font);

  // Between these two, whatever leaves the box is cut off.
  void begin_clip(const Box &box);
  void end_clip();

  [[nodiscard]] std::string to_string() const;

 private:
  pugi::xml_node add_shape(const char *tag, const Style &style);

  pugi::xml_document document_;
  pugi::xml_node parent_;
  int clips_ = 0;
};

}  // namespace crane_demos::chart
