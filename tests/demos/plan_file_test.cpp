#include "files/plan_file.hpp"

#include <cmath>
#include <nlohmann/json.hpp>
#include <random>

#include "test_files.hpp"

namespace crane_demos {
namespace {

using testing::ElementsAreArray;
using testing::HasSubstr;

Plan random_plan() {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> exponent(-40, 40);
  Plan plan{.status = "ok", .planning_ms = 1.5};
  plan.result.duration = 1.0 / 3;
  plan.result.cost = 0.5;
  crane_piece &piece = plan.pieces.emplace_back(crane::make<crane_piece>());
  piece.duration = 1.0 / 3;
  for (auto &axis : piece.coefficients) {
    for (double &value : axis) value = -std::exp(exponent(random));
  }
  return plan;
}

TEST(PlanFile, KeepsEveryBit) {
  Plan plan = random_plan();
  plan.result.clearance_holds_from = 1.0 / 7;
  const Plan read = parse_plans(format_plans({plan}), "p.json").at(0);
  EXPECT_EQ(read.result.duration, 1.0 / 3);
  EXPECT_EQ(read.result.cost, 0.5);
  EXPECT_EQ(read.result.clearance_holds_from, 1.0 / 7);
  for (int axis = 0; axis < 3; ++axis) {
    EXPECT_THAT(read.pieces.at(0).coefficients[axis],
                ElementsAreArray(plan.pieces[0].coefficients[axis]));
  }
}

TEST(PlanFile, IsStrictJsonWithAnEntryForEachRequest) {
  Plan recovering = random_plan();
  recovering.result.limits_hold_from = 0.25;
  const Plan failed{.status = "no_plan", .message = "a \"b\"\n\xFF"};
  const auto file = nlohmann::json::parse(format_plans({random_plan(), recovering, failed}));
  EXPECT_EQ(file["format"], 1);
  const auto &plans = file["plans"];
  EXPECT_EQ(plans[0]["planning_ms"], 1.5);
  EXPECT_FALSE(plans[0].contains("limits_hold_from"));
  EXPECT_FALSE(plans[0].contains("clearance_holds_from"));
  EXPECT_EQ(plans[1]["limits_hold_from"], 0.25);
  EXPECT_EQ(plans[2]["status"], "no_plan");
  EXPECT_EQ(plans[2]["message"], "a \"b\"\n\uFFFD");
  EXPECT_FALSE(plans[2].contains("pieces"));
  EXPECT_FALSE(plans[2].contains("cause"));
}

TEST(PlanFile, ReadsAPlanOfLowerDegreeWithoutAFormat) {
  const Plan plan = read_plans(source_path("tests/data/example-plan-lab-1.json")).at(0);
  EXPECT_NEAR(plan.result.duration, 7.46, 0.005);
  EXPECT_NEAR(plan.pieces.at(0).coefficients[2][0], 0.7, 1e-12);
  EXPECT_EQ(plan.pieces.at(0).coefficients[2][7], 0);
}

TEST(PlanFile, NamesWhatIsWrong) {
  const std::string valid = R"({"format": 1, "plans": [{"status": "ok", "later": 0, "pieces": [
      {"duration": 2, "coefficients": [[1], [2], [3]]}]}]})";
  EXPECT_EQ(parse_plans(valid, "p.json").at(0).result.duration, 2);
  const std::vector<std::array<std::string, 3>> cases{
      {"t\": 1", "t\": 2", "p.json:1: format is 2, but this crane-planner reads up to format 1"},
      {"n\": 2", "n\": -2", "p.json:2: plans[0].pieces[0].duration must be 0 or more"},
      {", [3]", "", "coefficients must have three lists"},
      {"[3]", "[]", "coefficients[2] needs at least one number"},
      {"[3]", "[1, 2, 3, 4, 5, 6, 7, 8, 9]", "has 9 entries, more than the limit of 8"},
      {"\"pieces\"", R"("pieces": [], "other")", "needs at least one piece"},
      {"\"plans\"", R"("plans": [], "other")", "needs at least one plan"},
      {"plans", "crane", "is a scene, not a plan"}};
  for (const auto &edit : cases) {
    EXPECT_THAT(refusal_of([&] { parse_plans(replaced(valid, edit[0], edit[1]), "p.json"); }),
                HasSubstr(edit[2]));
  }
}

}  // namespace
}  // namespace crane_demos
