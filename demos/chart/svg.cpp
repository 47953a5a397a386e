#include "chart/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace crane_demos::chart {
namespace {

constexpr double kLetterWidth = 0.56;  // of the font's size
constexpr double kBoldLetterWidth = 0.66;

// Viewers overflow on coordinates far off the page.
std::string pixels(double value) {
  constexpr double kFar = 1e6;
  return fmt::format("{:g}", std::round(100 * std::clamp(value, -kFar, kFar)) / 100);
}

void set(pugi::xml_node node, const char *name, const std::string &value) {
  node.append_attribute(name) = value.c_str();
}

void set(pugi::xml_node node, const char *name, double value) { set(node, name, pixels(value)); }

void set_box(pugi::xml_node node, const Box &box) {
  set(node, "x", box.left);
  set(node, "y", box.top);
  set(node, "width", box.width);
  set(node, "height", box.height);
}

// Decoding drops broken UTF-8; characters that XML forbids become spaces.
std::wstring letters_of(std::string_view text) {
  std::wstring letters = pugi::as_wide(std::string(text));
  const auto is_forbidden = [](wchar_t letter) {
    return letter < 0x20 || (letter >= 0xD800 && letter <= 0xDFFF) || letter == 0xFFFE ||
           letter == 0xFFFF || letter > 0x10FFFF;
  };
  std::ranges::replace_if(letters, is_forbidden, L' ');
  return letters;
}

double letter_width(const Font &font) {
  return font.size * (font.bold ? kBoldLetterWidth : kLetterWidth);
}

}  // namespace

double text_width(std::string_view text, const Font &font) {
  return static_cast<double>(letters_of(text).size()) * letter_width(font);
}

Svg::Svg(double width, double height, std::string_view title)
    : parent_(document_.append_child("svg")) {
  set(parent_, "xmlns", "http://www.w3.org/2000/svg");
  set(parent_, "width", width);
  set(parent_, "height", height);
  set(parent_, "viewBox", fmt::format("0 0 {} {}", pixels(width), pixels(height)));
  set(parent_, "font-family", "Helvetica, Arial, sans-serif");
  set(parent_, "stroke-linejoin", "round");
  parent_.append_child("title").text() = pugi::as_utf8(letters_of(title)).c_str();
  rectangle({0, 0, width, height}, {.stroke = "none", .fill = "white"});
}

pugi::xml_node Svg::add_shape(const char *tag, const Style &style) {
  const pugi::xml_node node = parent_.append_child(tag);
  set(node, "fill", style.fill);
  set(node, "stroke", style.stroke);
  set(node, "stroke-width", style.width);
  if (style.dashed) set(node, "stroke-dasharray", "5 4");
  if (style.opacity < 1) set(node, "opacity", style.opacity);
  return node;
}

void Svg::path(const std::vector<Point> &points, bool closed, const Style &style) {
  constexpr double kUnseenStep = 0.3;
  std::string data;
  const Point *last = nullptr;
  for (const Point &point : points) {
    const bool is_inner = last != nullptr && &point != &points.back();
    if (is_inner && std::hypot(point.x - last->x, point.y - last->y) < kUnseenStep) continue;
    data += fmt::format("{}{},{}", data.empty() ? "M" : " ", pixels(point.x), pixels(point.y));
    last = &point;
  }
  if (!data.empty()) set(add_shape("path", style), "d", closed ? data + "Z" : data);
}

void Svg::rectangle(const Box &box, const Style &style) { set_box(add_shape("rect", style), box); }

void Svg::circle(Point center, double radius, const Style &style) {
  const pugi::xml_node node = add_shape("circle", style);
  set(node, "cx", center.x);
  set(node, "cy", center.y);
  set(node, "r", radius);
}

void Svg::text(Point baseline, std::string_view content, const Font &font) {
  std::wstring letters = letters_of(content);
  if (letters.empty()) return;
  if (text_width(content, font) > font.max_width) {
    letters.resize(static_cast<std::size_t>(std::max(1.0, font.max_width / letter_width(font))));
    letters.back() = L'…';
  }
  pugi::xml_node node = parent_.append_child("text");
  set(node, "x", baseline.x);
  set(node, "y", baseline.y);
  set(node, "font-size", font.size);
  set(node, "fill", font.colour);
  set(node, "text-anchor", font.anchor);
  if (font.bold) set(node, "font-weight", "bold");
  if (font.upward) {
    set(node, "transform",
        fmt::format("rotate(-90 {} {})", pixels(baseline.x), pixels(baseline.y)));
  }
  node.text() = pugi::as_utf8(letters).c_str();
}

void Svg::begin_clip(const Box &box) {
  const std::string id = fmt::format("clip{}", clips_++);
  pugi::xml_node clip = parent_.append_child("clipPath");
  set(clip, "id", id);
  set_box(clip.append_child("rect"), box);
  parent_ = parent_.append_child("g");
  set(parent_, "clip-path", fmt::format("url(#{})", id));
}

void Svg::end_clip() { parent_ = parent_.parent(); }

std::string Svg::to_string() const {
  std::ostringstream stream;
  document_.save(stream, "");
  return stream.str();
}

}  // namespace crane_demos::chart
