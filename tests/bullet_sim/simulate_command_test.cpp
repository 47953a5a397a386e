// The options that send a flight through the driver, as they are typed.
#include <gmock/gmock.h>

#include <algorithm>

#include "../demos/program_run.hpp"

namespace crane_demos {
namespace {

ProgramRun simulate_lab(std::vector<std::string> options) {
  options.insert(options.begin(), {"simulate", scene_path("lab-1"), "--plan",
                                   source_path("tests/data/example-plan-lab-1.json")});
  return run_program(options);
}

TEST(DrivenCommand, AGameRunsAt60HzAndKeepsTheColumns) {
  const ProgramRun plain = simulate_lab({"--csv", "-", "--rate", "60"});
  const ProgramRun game = simulate_lab({"--csv", "-", "--rig", "game", "--feedback"});
  ASSERT_EQ(game.exit_code, 0) << game.err;
  EXPECT_THAT(game.out, testing::StartsWith(plain.out.substr(0, plain.out.find('\n') + 1) + "0,"));
  const auto more_rows = std::ranges::count(game.out, '\n') - std::ranges::count(plain.out, '\n');
  EXPECT_NEAR(more_rows, (30 - 5) * 60, 1);
}

TEST(DrivenCommand, RefusesBadValuesByName) {
  const std::vector<std::vector<std::string>> bad{{"--rig", "toy"},
                                                  {"--gusts", "-0.1"},
                                                  {"--gusts", "nan"},
                                                  {"--lag", "-1"},
                                                  {"--lag", ""},
                                                  {"--rope-error", "5"},
                                                  {"--rope-error", "-0.4"},
                                                  {"--drive", "force", "--feedback"},
                                                  {"--rate", "0.5", "--rig", "game"},
                                                  {"--rate", "1e6", "--feedback"}};
  for (const std::vector<std::string> &options : bad) {
    const ProgramRun run = simulate_lab(options);
    EXPECT_EQ(run.exit_code, 2) << options[0];
    EXPECT_THAT(run.err, testing::HasSubstr(options[0]));
  }
}

TEST(SlewingCommand, ABoomCraneIsOnMotorsAndHasItsOwnColumns) {
  std::vector<std::string> words{
      "simulate", scene_path("mobile-crane"), "--first", "--rate", "30", "--csv", "-"};
  const ProgramRun run = run_program(words);
  ASSERT_EQ(run.exit_code, 0) << run.err;
  EXPECT_THAT(run.out,
              testing::StartsWith("t,x,y,z,slew,luff,hoist,slew_speed,luff_speed,hoist_speed,"));

  words.insert(words.end(), {"--drive", "force"});
  const ProgramRun forced = run_program(words);
  EXPECT_EQ(forced.exit_code, 2);
  EXPECT_THAT(forced.err, testing::HasSubstr("has a boom crane"));
}

}  // namespace
}  // namespace crane_demos
