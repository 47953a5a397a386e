#include <cmath>

#include "plots/crane_pose.hpp"
#include "plots/plan_figure.hpp"
#include "plots/reach.hpp"
#include "slewing_scenes.hpp"

namespace crane_demos {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::Pointwise;

auto is_at(const std::vector<double> &values) { return Pointwise(DoubleNear(1e-9), values); }

const chart::Panel &panel_titled(const chart::Figure &figure, const std::string &title) {
  for (const chart::Row &row : figure.rows) {
    const auto found = std::ranges::find(row.panels, title, &chart::Panel::title);
    if (found != row.panels.end()) return *found;
  }
  throw std::logic_error("no panel is titled " + title);
}

std::vector<double> levels_in(const chart::Panel &panel) {
  std::vector<double> levels;
  for (const chart::Mark &mark : panel.marks) {
    if (mark.kind == chart::Mark::Kind::kLevel) levels.push_back(mark.points.at(0).y);
  }
  return levels;
}

TEST(CranePose, CarriesEachPartWithItsMember) {
  const Scene tower = crane_scene("tower");
  const std::array drives{90 * kOneDegree, 7.0, 5.0};
  const auto posed = [&](std::size_t part) {
    return posed_part(tower.config, tower.config.parts[part], drives);
  };
  EXPECT_THAT(posed(0).center, is_at({0, 0, 6}));
  EXPECT_THAT(placed(posed(1), {0, 0, 10.5}), is_at({0, 17, 12.5}));
  EXPECT_THAT(posed(3).center, is_at({-0.9, 7, 11.8}));
  EXPECT_THAT(placed(posed(2), {1, 0, 0}), is_at({-1, -3.5, 11.5}));

  const Scene boom = crane_scene("boom");
  const std::array raised{180 * kOneDegree, 60 * kOneDegree, 5.0};
  const std::vector tip{-11.0, 0.0, 2 + std::sqrt(300)};
  EXPECT_THAT(rope_top(boom.config, raised), is_at(tip));
  EXPECT_THAT(placed(posed_part(boom.config, boom.config.parts[0], raised), {0, 0, 10}),
              is_at(tip));

  const Scene gantry = crane_scene("parts");
  EXPECT_THAT(posed_part(gantry.config, gantry.config.parts[0], std::array{3.0, 5.0, 2.0}).center,
              is_at({3, -1, 4}));
}

TEST(CranePose, TurnsABoxLoadWithTheJibButNotWithTheBridge) {
  const std::array drives{60 * kOneDegree, 7.0, 5.0};
  for (const char *kind : {"tower", "parts"}) {  // Their loads are turned by 30 and 90 degrees.
    const crane_obstacle load =
        posed_payload(crane_scene(kind).config, std::array{1.0, 2.0, 3.0}, drives);
    EXPECT_THAT(placed(load, {1, 0, 0}), is_at({1, 3, 3})) << kind;
  }
}

TEST(CranePose, AtRestIsTheLibrarys) {
  for (const char *kind : {"tower", "boom", "parts"}) {
    const Scene scene = crane_scene(kind);
    auto piece = crane::make<crane_piece>();
    const std::array position{kind == std::string("parts") ? 9.0 : -9.0,
                              kind == std::string("parts") ? 2.0 : -2.0, 3.0};
    for (std::size_t axis = 0; axis < 3; ++axis) piece.coefficients[axis][0] = position.at(axis);
    const crane_sample sample = crane::Trajectory(scene.config, {piece}).sample(0);
    EXPECT_THAT(drives_at_rest(scene.config, position),
                Pointwise(DoubleNear(1e-9), sample.drive_position))
        << kind;
  }
}

TEST(Reach, IsCutByTheLoadChart) {
  const auto rings = [](const std::string &chart) {
    return rated_radii(edited_crane("tower", "[[4, 2000], [10, 1200], [16, 600]]", chart).config);
  };
  EXPECT_THAT(rated_radii(crane_scene("tower").config), ElementsAre(is_at({2, 13})));
  EXPECT_THAT(rings("[[9, 1000]]"), ElementsAre(is_at({2, 9})));
  EXPECT_THAT(rings("[[4, 1000], [6, 800], [8, 1000], [30, 1000]]"),
              ElementsAre(is_at({2, 5}), is_at({7, 16})));
  EXPECT_THAT(rings("[[20, 899]]"), testing::IsEmpty());
}

TEST(CraneFigure, ShowsALimitedSlewsSectorWithoutAPlan) {
  const chart::Figure figure = plan_figure(crane_scene("tower"), 0, {.status = "no_plan"}, {});
  const std::vector<chart::Mark> &top = panel_titled(figure, "Top view").marks;
  const auto reach = std::ranges::find(top, "reach", &chart::Mark::label);
  ASSERT_NE(reach, top.end());
  EXPECT_NEAR(reach->points.front().y, 16 * std::sin(-100 * kOneDegree), 1e-9);
  for (const chart::Point &point : reach->points) {
    const double heading = std::atan2(point.y, point.x) / kOneDegree;
    EXPECT_TRUE(heading > -100.001 || heading < -159.999) << heading;
  }
  EXPECT_THAT(levels_in(panel_titled(figure, "Load chart")), ElementsAre(900));
}

TEST(CraneFigure, ShowsTurningDrivesInDegreesAndTheUseOfTheChart) {
  Plan plan{.status = "ok", .pieces = {crane::make<crane_piece>()}};
  plan.pieces[0].duration = 1;
  plan.pieces[0].coefficients[1][0] = 10;
  plan.pieces[0].coefficients[2][0] = 3;
  const chart::Figure tower = plan_figure(crane_scene("tower"), 0, plan, {});
  const auto last_value = [&](const char *title) {
    return panel_titled(tower, title).marks.back().points.back().y;
  };
  EXPECT_NEAR(last_value("Slew"), 90, 1e-9);
  EXPECT_NEAR(last_value("Use of the load chart"), 75, 1e-9);
  EXPECT_THAT(levels_in(panel_titled(tower, "Slew")), is_at({-100, 200}));
  EXPECT_THAT(levels_in(panel_titled(tower, "Slew speed")), is_at({-6, 6}));
  EXPECT_THAT(levels_in(panel_titled(tower, "Slew torque")), is_at({-9, 9}));
  EXPECT_THAT(levels_in(panel_titled(tower, "Sway")), is_at({3}));
  for (const chart::Point &point : panel_titled(tower, "Sway from above").marks.front().points) {
    EXPECT_NEAR(std::hypot(point.x, point.y), 3, 1e-9);
  }

  const chart::Figure boom = plan_figure(crane_scene("boom"), 0, plan, {});
  EXPECT_THAT(levels_in(panel_titled(boom, "Luff")), is_at({20, 75}));
  EXPECT_THAT(levels_in(panel_titled(boom, "Slew")), testing::IsEmpty());
  EXPECT_THROW(panel_titled(boom, "Slew torque"), std::logic_error);
}

}  // namespace
}  // namespace crane_demos
