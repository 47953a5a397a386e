// What `plan` says about cranes that slew, and about parts.
#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "files/plan_file.hpp"
#include "program_run.hpp"
#include "requests/angle_messages.hpp"
#include "slewing_scenes.hpp"

namespace crane_demos {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

class PlanCommandOnCranes : public testing::Test {
 protected:
  ProgramRun run(const std::string &text, const char *request = "0") {
    return run_program({"plan", folder.write("s.json", text), "--iterations", "100", "--request",
                        request, "--out", folder / "plan", "--csv", folder / "csv", "--plot",
                        folder / "svg"});
  }
  std::string refusal(const std::string &kind, const std::string &from, const std::string &to) {
    const ProgramRun refused = run(replaced(crane_text(kind), from, to));
    EXPECT_EQ(refused.exit_code, 2) << to;
    return refused.err;
  }
  [[nodiscard]] nlohmann::json entry() const {
    return nlohmann::json::parse(contents_of(folder / "plan")).at("plans").at(0);
  }

  ScratchFolder folder;
};

TEST(AngleMessages, ConvertAnglesAndNothingElse) {
  EXPECT_EQ(
      in_degrees("needs a slew speed of 0.174533 rad/s, but slew_max_speed is 0.10472, of which "
                 "the reserve leaves 0.0523599"),
      "needs a slew speed of 10 deg/s, but slew_max_speed is 6, of which the reserve leaves 3");
  EXPECT_EQ(in_degrees("at -3.14159 rad, but slew_range is [-1.5708, 1.74533e-05]; 2 radii of 3 m"),
            "at -180 deg, but slew_range is [-90, 0.001]; 2 radii of 3 m");
  EXPECT_EQ(in_degrees("luff_max_acceleration is 0.0174533 rad/s^2, trolley_range is [1, 2]"),
            "luff_max_acceleration is 1 deg/s^2, trolley_range is [1, 2]");
}

TEST_F(PlanCommandOnCranes, RefusesAnImpossibleCraneInTheScenesKeysAndDegrees) {
  EXPECT_THAT(refusal("boom", "[20, 75]", "[20, 95]"),
              AllOf(HasSubstr("s.json:9: crane.luff.range_deg is [20, 95]"),
                    testing::Not(HasSubstr(" rad"))));
  EXPECT_THAT(refusal("boom", "\"length\": 20", "\"length\": -2"),
              HasSubstr(":7: crane.boom.length is -2"));
  EXPECT_THAT(refusal("tower", "[2, 16]", "[0, 16]"),
              HasSubstr(":9: crane.trolley.range is [0, 16]"));
  EXPECT_THAT(refusal("tower", "[10, 1200]", "[3, 1200]"), HasSubstr(":11: crane.load_chart[1]"));
  EXPECT_THAT(refusal("tower", "\"inertia\": 80000,", ""),
              ContainsRegex("crane.slew.max_torque.*crane.slew.inertia"));
  EXPECT_THAT(refusal("tower", "0.15}", "-1}"), HasSubstr(":16: crane.parts[3].radius is -1"));
}

TEST_F(PlanCommandOnCranes, RefusesATargetBeyondTheSlewOrTheChart) {
  EXPECT_THAT(refusal("tower", "[0, 10, 3]", "[-7, -7, 3]"),
              ContainsRegex("(-135|225) deg.*crane.slew.range_deg is .-100, 200."));
  EXPECT_THAT(refusal("tower", "[0, 10, 3]", "[0, 15, 3]"), ContainsRegex("15 m.*700 kg"));
}

TEST_F(PlanCommandOnCranes, SummarisesTheCranesOwnDrives) {
  EXPECT_THAT(run(crane_text("tower")).out,
              AllOf(ContainsRegex("slew range +0.000 +90.000 +-100 to 200 deg"),
                    ContainsRegex("slew torque.* ±9 kN m"), ContainsRegex("sway .* up to 3 deg"),
                    ContainsRegex("load chart .* up to 100 %")));
  EXPECT_THAT(run(crane_text("boom")).out,
              AllOf(ContainsRegex("slew range.*endless"), ContainsRegex("luff speed.* ±2 deg/s"),
                    testing::Not(HasSubstr("torque"))));
}

TEST_F(PlanCommandOnCranes, CountsTheSlewOnFromPlanToPlan) {
  const std::string text = replaced(crane_text("boom"), "\"replans\": []", R"("replans": [
      {"at": "end", "target": {"position": [-10, -6, 3]}}, {"at": "end", "target": {"position": [11, 0, 2]}}])");
  ASSERT_EQ(run(text, "2").exit_code, 0);
  const double start_slew = std::atan2(-6, -10) + 360 * kOneDegree;
  EXPECT_NEAR(read_plans(folder / "plan").at(2).start_slew.value(), start_slew, 1e-9);
  std::istringstream csv(contents_of(folder / "csv"));
  std::string cell;
  std::getline(csv, cell);
  for (int column = 0; column < 8; ++column) std::getline(csv, cell, ',');
  EXPECT_NEAR(std::stod(cell), start_slew, 1e-9);
}

// It holds markup, a terminal's escape, and words that messages otherwise turn into keys.
constexpr const char *kHostilePartName = R"("</text>&\"\u001b part 1 clearance 1 rad")";
constexpr const char *kHostilePartQuoted = R"("</text>&\"\x1b part 1 clearance 1 rad")";

TEST_F(PlanCommandOnCranes, NamesTheNearestPartAsText) {
  const std::string text = replaced(replaced(crane_text("tower"), "\"mast\"", kHostilePartName),
                                    "[8, 0, 2]", "[2, 0, 2]");
  const ProgramRun planned = run(text);
  ASSERT_EQ(planned.exit_code, 0) << planned.err;
  EXPECT_THAT(planned.out, HasSubstr(std::string("from the load to part ") + kHostilePartQuoted));
  EXPECT_EQ(entry().at("nearest_part"), "crane.parts[0]");
  EXPECT_FALSE(entry().contains("nearest_obstacle"));
  pugi::xml_document figure;
  ASSERT_TRUE(figure.load_file((folder / "svg").c_str()));
  EXPECT_TRUE(figure.select_node("//text[starts-with(., '</text>&')]"));
}

TEST_F(PlanCommandOnCranes, NamesThePartThatBlocksAsText) {
  const std::string text = replaced(
      replaced(crane_text("parts"), "\"leg\"", kHostilePartName), "\"obstacles\": []",
      R"("obstacles": [{"type": "box", "name": "pallet", "center": [7, -1, 1], "size": [1, 1, 2]}])");
  const ProgramRun blocked = run(text);
  EXPECT_EQ(blocked.exit_code, 1);
  EXPECT_THAT(blocked.out,
              HasSubstr(std::string("part, with part ") + kHostilePartQuoted + ", at \"pallet\""));
  EXPECT_EQ(entry().at("cause"), "part");
  EXPECT_EQ(entry().at("blocking_part"), "crane.parts[0]");
  EXPECT_EQ(entry().at("blocking_obstacle"), "obstacles[0]");
  EXPECT_THAT(entry().at("message").get<std::string>(),
              HasSubstr(std::string("crane.parts[0] (") + kHostilePartQuoted + ", line 12)"));
  EXPECT_THAT(contents_of(folder / "svg"), HasSubstr("blocking part"));
}

}  // namespace
}  // namespace crane_demos
