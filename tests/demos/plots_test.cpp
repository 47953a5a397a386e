#include <cmath>
#include <numbers>

#include "plots/outline.hpp"
#include "plots/plan_figure.hpp"
#include "plots/scene_map.hpp"
#include "small_scene.hpp"

namespace crane_demos {
namespace {

using chart::Mark;

double area_of(const std::vector<chart::Point> &polygon) {
  double twice = 0;
  chart::Point last = polygon.back();
  for (const chart::Point &point : polygon) {
    twice += last.x * point.y - point.x * last.y;
    last = point;
  }
  return twice / 2;
}

TEST(Outline, OfATurnedBoxHasTheShadowsArea) {
  const crane_obstacle box = edited_scene("\"size\"", R"("yaw_deg": 30, "size")").obstacles[0];
  EXPECT_NEAR(area_of(outline(box, View::kTop)), 0.3 * 0.5, 1e-12);
  EXPECT_NEAR(area_of(outline(box, View::kSide)), (0.3 * std::sqrt(0.75) + 0.5 / 2) * 0.4, 1e-12);
  // Turned anticlockwise, the corner (+, -) is the one farthest along x.
  EXPECT_NEAR(outline(box, View::kTop).front().y, 0.3 + 0.15 / 2 - 0.25 * std::sqrt(0.75), 1e-12);
}

TEST(Outline, OfALyingCylinderIsARectangleAndACircle) {
  auto pipe = crane::make<crane_obstacle>();
  pipe.shape = CRANE_SHAPE_CYLINDER;
  pipe.radius = 1;
  pipe.height = 5;
  pipe.rotation[0] = pipe.rotation[3] = std::sqrt(0.5);
  EXPECT_NEAR(area_of(outline(pipe, View::kTop)), 10, 1e-9);
  EXPECT_NEAR(area_of(outline(pipe, View::kSide)), std::numbers::pi, 0.005);
}

TEST(CrossSection, IsSmallerThanTheShadow) {
  crane_obstacle shape = edited_scene("\"size\"", R"("yaw_deg": 30, "size")").obstacles[0];
  EXPECT_THAT(cross_section(shape), testing::IsEmpty());
  shape.center[1] = 0;
  EXPECT_NEAR(area_of(cross_section(shape)), 0.3 / std::sqrt(0.75) * 0.4, 1e-9);
  shape.shape = CRANE_SHAPE_SPHERE;
  shape.radius = 5;
  shape.center[1] = -4;
  EXPECT_NEAR(area_of(cross_section(shape)), 9 * std::numbers::pi, 0.03);
}

TEST(SceneMap, ThinsAHugeTreeAndSaysSo) {
  const std::vector<crane_piece> tree(50'000, crane::make<crane_piece>());
  const chart::Panel map = scene_map(parse_scene(kSmallScene, "s.json"), 0, View::kTop, tree);
  EXPECT_LT(map.marks.size(), 1000);
  EXPECT_THAT(map.marks,
              testing::Contains(testing::Field(&Mark::label, testing::HasSubstr("1 edge in"))));
}

TEST(SceneMap, DoesNotZoomOutForAFloor) {
  const auto height = [](const Scene &scene) {
    return chart::fitting_height(scene_map(scene, 0, View::kTop), 1000, 1);
  };
  EXPECT_EQ(height(edited_scene("[0.3, 0.5, 0.4]", "[100, 100, 0.1]")),
            height(parse_scene(kSmallScene, "s.json")));
}

TEST(PlanFigure, ShowsSwayInDegreesAgainstItsLimit) {
  const Plan plan = read_plans(source_path("tests/data/example-plan-lab-1.json")).at(0);
  const chart::Figure figure = plan_figure(read_scene(scene_path("lab-1")), 0, plan, {});
  const chart::Panel &sway = figure.rows.at(figure.rows.size() - 2).panels.back();
  ASSERT_EQ(sway.title, "Sway");
  EXPECT_GE(std::ranges::count(sway.marks, Mark::Kind::kLevel, &Mark::kind), 2);
  double peak = 0;
  for (const Mark &mark : sway.marks) {
    for (const chart::Point &point : mark.points) {
      if (mark.kind == Mark::Kind::kLevel) {
        EXPECT_NEAR(std::abs(point.y), 2, 1e-12);
      } else {
        peak = std::max(peak, std::abs(point.y));
      }
    }
  }
  EXPECT_NEAR(peak, 2, 0.05);
}

TEST(PlanFigure, ShowsHowLongARecoveryAndAnEscapeLast) {
  Plan plan = read_plans(source_path("tests/data/example-plan-lab-1.json")).at(0);
  plan.result.limits_hold_from = 1;
  plan.result.clearance_holds_from = 3;
  const Scene scene = read_scene(scene_path("lab-1"));
  const chart::Figure figure = plan_figure(scene, 0, plan, {});
  std::vector<double> band_ends;
  for (const Mark &mark : figure.rows.back().panels.front().marks) {
    if (mark.kind == Mark::Kind::kBand) band_ends.push_back(mark.points.back().x);
  }
  EXPECT_THAT(band_ends, testing::UnorderedElementsAre(1, 3));

  const std::vector<Mark> &top = figure.rows.front().panels.front().marks;
  const auto escape = std::ranges::find(top, "escape, to 3.00 s", &Mark::label);
  ASSERT_NE(escape, top.end());
  EXPECT_NEAR(escape->points.back().x,
              crane::Trajectory(scene.config, plan.pieces).sample(3).position[0], 0.02);
}

TEST(PlanFigure, ShowsTheLimitsThatAreLeftToThePlan) {
  const Plan plan = read_plans(source_path("tests/data/example-plan-lab-1.json")).at(0);
  const Scene scene = parse_scene(small_scene_with(R"("reserve": 0.2, "speed_scale": 0.5)"), "s");
  const chart::Figure figure = plan_figure(scene, 0, plan, {});
  const auto has_levels = [](const chart::Panel &panel, const std::vector<double> &expected) {
    std::vector<double> levels;
    for (const Mark &mark : panel.marks) {
      if (mark.kind == Mark::Kind::kLevel) levels.push_back(mark.points.at(0).y);
    }
    EXPECT_THAT(levels, testing::UnorderedPointwise(testing::DoubleNear(1e-9), expected));
  };
  const std::vector<chart::Panel> &motion = figure.rows.at(figure.rows.size() - 2).panels;
  EXPECT_THAT(motion.front().x_label, testing::HasSubstr("limits at 40 %"));
  has_levels(motion.front(), {-0.2, 0.2, -0.16, 0.16, -0.08, 0.08});
  has_levels(motion.back(), {-2, 2, -2, 2});
  const double weight = 2.16 * 9.81;
  has_levels(figure.rows.back().panels.at(1), {0.2 * weight, weight + 0.8 * (35 - weight)});
}

TEST(PlanFigure, ShowsTheRulesAndTheWind) {
  Scene scene = parse_scene(small_scene_with(R"("lift": 0.05, "travel_height": 0.6,
      "via": [{"position": [1, 0.8, 0.7], "radius": 0.1}])"),
                            "s.json");
  scene.config.wind_force[1] = -0.25;
  const chart::Figure figure = plan_figure(scene, 0, {.status = "no_plan"}, {});
  const std::vector<Mark> &top = figure.rows.front().panels.front().marks;
  const std::vector<Mark> &side = figure.rows.back().panels.back().marks;
  const auto heights_of = [](const std::vector<Mark> &marks, const char *label) {
    std::vector<double> heights;
    for (const Mark &mark : marks) {
      if (mark.label != label) continue;
      for (const chart::Point &point : mark.points) heights.push_back(point.y);
    }
    return heights;
  };
  EXPECT_THAT(heights_of(top, "via"), testing::ElementsAre(0.8));
  EXPECT_THAT(heights_of(side, "travel height"), testing::ElementsAre(0.6));
  EXPECT_THAT(heights_of(side, "lift, set-down"),
              testing::Pointwise(testing::DoubleNear(1e-12), {0.7, 0.75, 0.2, 0.6}));
  // The arrow's tip comes first.
  const std::vector<double> arrow = heights_of(top, "wind, 0.25 N");
  ASSERT_FALSE(arrow.empty());
  EXPECT_EQ(arrow.front(), std::ranges::min(arrow));
}

TEST(PlanFigure, MarksTheObstacleThatBlocksARequest) {
  const Scene scene = parse_scene(small_scene_with_replans(R"({"add_obstacles": [
      {"type": "box", "center": [2, 0.5, 0.5], "size": [0.1, 2, 0.7]}]})"),
                                  "s.json");
  Plan failed{.status = "no_plan"};
  failed.result.blocking_obstacle = 2;
  const chart::Figure figure = plan_figure(scene, 1, failed, {});
  const std::vector<Mark> &side = figure.rows.back().panels.back().marks;
  const auto blocking = std::ranges::find(side, "blocking obstacle", &Mark::label);
  ASSERT_NE(blocking, side.end());
  EXPECT_NEAR(area_of(blocking->points), 0.1 * 0.7, 1e-12);
}

}  // namespace
}  // namespace crane_demos
