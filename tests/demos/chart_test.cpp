#include <gmock/gmock.h>

#include <cmath>
#include <pugixml.hpp>

#include "chart/axis.hpp"
#include "chart/figure.hpp"

namespace crane_demos::chart {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

std::vector<std::string> labels(Axis axis, double min_step) {
  std::vector<std::string> result;
  for (const Tick &tick : ticks_of(axis, min_step)) result.push_back(tick.label);
  return result;
}

pugi::xml_document drawn(const Figure &figure) {
  pugi::xml_document document;
  EXPECT_TRUE(document.load_string(to_svg(figure).c_str()));
  return document;
}

TEST(Ticks, AreRoundNumbers) {
  EXPECT_THAT(labels({-0.55, 0.55}, 0.3), ElementsAre("−0.5", "0.0", "0.5"));
  EXPECT_THAT(labels({0, 45}, 11), ElementsAre("0", "20", "40"));
  EXPECT_THAT(labels({1e6, 1e6 + 0.25}, 0.1), ElementsAre("1000000.0", "1000000.1", "1000000.2"));
  EXPECT_THAT(labels({0, 2.5e-6}, 0.9e-6), ElementsAre("0", "1e-06", "2e-06"));
}

TEST(Chart, KeepsTextAsText) {
  const pugi::xml_document document = drawn({.title = "<script>a&b</script>\x01é"});
  EXPECT_TRUE(document.select_nodes("//script").empty());
  EXPECT_STREQ(document.child("svg").child_value("text"), "<script>a&b</script> é");
}

TEST(Chart, DrawsMapsToScale) {
  const Panel map{.marks = {{.kind = Mark::Kind::kDots, .points = {{0, 0}, {3, 1}}}},
                  .equal_scale = true};
  const pugi::xml_document document = drawn({.rows = {{{map}, 300}}});
  const auto step = [&](const std::string &name) {
    const std::string query = "//circle[2]/@" + name + " - //circle[1]/@" + name;
    return pugi::xpath_query(query.c_str()).evaluate_number(document);
  };
  EXPECT_GT(step("cx"), 100);
  EXPECT_NEAR(step("cx") / step("cy"), -3, 1e-3);
}

TEST(Chart, KeepsALongLegendClearOfTheTitle) {
  Panel panel{.title = "Title"};
  for (const char letter : {'a', 'b', 'c', 'd'}) {
    panel.add_line({0, 1}, {0, 1}, {}, std::string(18, letter));
  }
  const pugi::xml_document document = drawn({.rows = {{{panel, Panel{}}}}});
  const pugi::xpath_query gap("//text[starts-with(., 'aaa')]/@x - //text[. = 'Title']/@x");
  EXPECT_GT(gap.evaluate_number(document), 60);
}

TEST(Chart, CopesWithEmptyFlatAndInfiniteData) {
  Panel flat;
  flat.add_line({0, 0, 0}, {5, NAN, 5}, {}, "flat");
  flat.add_limit(INFINITY, kInk);
  const std::string svg = to_svg({.rows = {{{flat, Panel{.equal_scale = true}}}}});
  EXPECT_THAT(svg, HasSubstr(">5.00<"));
  EXPECT_THAT(svg, Not(testing::AnyOf(HasSubstr("nan"), HasSubstr("inf"))));
}

}  // namespace
}  // namespace crane_demos::chart
