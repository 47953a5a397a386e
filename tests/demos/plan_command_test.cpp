#include <cmath>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "files/plan_file.hpp"
#include "program_run.hpp"
#include "small_scene.hpp"

namespace crane_demos {
namespace {

using Json = nlohmann::json;
using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

ProgramRun plan(const std::string &scene, std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"plan", scene, "--iterations", "100"});
  return run_program(options);
}

// Through standard output, which then must hold the plan file alone.
Json first_plan(const std::string &scene, std::vector<std::string> options = {}) {
  options.insert(options.end(), {"--out", "-"});
  return Json::parse(plan(scene, options).out).at("plans").at(0);
}

void expect_refusal(const ProgramRun &run, const std::string &cause, int exit_code = 2) {
  EXPECT_EQ(run.exit_code, exit_code) << cause;
  EXPECT_THAT(run.err, ContainsRegex(cause));
}

TEST(Program, GivesHelpAndVersion) {
  const ProgramRun help = run_program({"plan", "--help"});
  EXPECT_EQ(help.exit_code, 0);
  EXPECT_THAT(help.out, HasSubstr("--replan-ms"));
  EXPECT_THAT(run_program({"--version"}).out, ContainsRegex("^crane-planner [0-9]+\\.[0-9]+\\."));
  expect_refusal(run_program({}), "a subcommand is needed");
}

TEST(PlanCommand, MovesQuickestByKeyOrByOption) {
  const ScratchFolder folder;
  const std::string keyed = folder.write("keyed.json", small_scene_with(R"("quickest": true)"));
  const std::string gentle = folder.write("gentle.json", small_scene_with(R"("snap_weight": 5)"));
  const Json quick = first_plan(keyed);
  const Json slow = first_plan(gentle);
  EXPECT_EQ(slow.at("snap_weight"), 5);
  EXPECT_LT(quick.at("snap_weight"), 1e-8);
  EXPECT_LT(quick.at("duration"), slow.at("duration"));
  EXPECT_EQ(first_plan(gentle, {"--quickest"}).at("pieces"), quick.at("pieces"));
  EXPECT_THAT(plan(gentle, {"--quickest"}).out, HasSubstr("  quickest "));
  EXPECT_THAT(plan(gentle).out, Not(HasSubstr("  quickest ")));
  expect_refusal(
      plan(folder.write("both.json", small_scene_with(R"("quickest": true, "snap_weight": 5)"))),
      "both.json:17: quickest cannot be given together with snap_weight");
}

class PlanCommandOnScene : public testing::TestWithParam<const char *> {};

TEST_P(PlanCommandOnScene, WritesACertifiedPlanItsSamplesAndItsFigure) {
  const ScratchFolder folder;
  const std::string path = scene_path(GetParam());
  const ProgramRun run =
      plan(path, {"--out", folder / "plan", "--csv", folder / "csv", "--plot", folder / "svg"});
  ASSERT_EQ(run.exit_code, 0) << run.err;
  EXPECT_THAT(run.out, AllOf(HasSubstr("lower bound"), ContainsRegex("bridge speed.* %")));

  const Scene scene = read_scene(path);
  const std::vector<Plan> plans = read_plans(folder / "plan");
  ASSERT_EQ(plans.size(), scene.request_count());
  const crane::Trajectory trajectory(scene.config, plans[0].pieces);
  EXPECT_THAT(trajectory.sample(INFINITY).position,
              testing::Pointwise(testing::DoubleNear(1e-6), scene.target.position));
  crane::Planner checker(scene.config);
  checker.add_obstacles(scene.obstacles);
  EXPECT_EQ(checker.check(trajectory).verdict, CRANE_VERDICT_CLEAR);

  const std::string csv = contents_of(folder / "csv");
  EXPECT_THAT(csv, testing::StartsWith("t,x,y,z,alpha,beta,tension,"
                                       "bridge,bridge_speed,bridge_acceleration,bridge_force,"
                                       "trolley,trolley_speed,trolley_acceleration,trolley_force,"
                                       "hoist,hoist_speed,hoist_acceleration,hoist_force"));
  EXPECT_NEAR(std::ranges::count(csv, '\n'), 100 * trajectory.duration() + 2, 1.01);

  pugi::xml_document figure;
  ASSERT_TRUE(figure.load_file((folder / "svg").c_str()));
  EXPECT_TRUE(figure.select_node("//text[. = 'Hoist force']"));
}

INSTANTIATE_TEST_SUITE_P(Demos, PlanCommandOnScene,
                         testing::Values("lab-1", "overhead-beam", "workshop-shift"));

TEST(PlanCommand, RefusesEachBadSceneWithItsCause) {
  const auto refused = [](const std::string &name) {
    return plan(source_path("tests/data/refused/" + name + ".json"));
  };
  expect_refusal(refused("load-too-heavy"), "crane.payload.mass.*crane.hoist.max_force");
  expect_refusal(refused("misspelt-limit"), "max_aceleration.*max_acceleration");
  expect_refusal(refused("range-reversed"), "crane.trolley.range");
  expect_refusal(refused("start-inside-obstacle"), "start.*obstacles.0.");
  expect_refusal(refused("target-beyond-reach"), "target.*bridge");
  expect_refusal(refused("target-under-beam"), "rope.*obstacles.0.");
  expect_refusal(refused("target-walled-in"), "no plan.*cut off.*obstacles.[01].", 1);
  expect_refusal(refused("monorail-side-sway"), "json:14: the start sways sideways by 0.0007 m");
}

TEST(PlanCommand, RefusesBadOptions) {
  const auto with = [](const char *option, const char *value) {
    return run_program({"plan", scene_path("lab-1"), option, value});
  };
  expect_refusal(with("--time-ms", "nan"), "--time-ms: needs a number above 0");
  expect_refusal(with("--time-ms", "0,5"), "--time-ms: needs a number above 0");
  expect_refusal(with("--iterations", "-1"), "--iterations: needs a whole number");
  expect_refusal(with("--threads", "0"), "--threads: needs a whole number");
  expect_refusal(with("--method", "best"), "refined,tree");
  expect_refusal(with("--out", ""), "--out: needs a file name");
  expect_refusal(with("--request", "1"), "the last request of .* is 0");
  expect_refusal(plan(scene_path("lab-1"), {"--first"}), "excludes");
}

TEST(PlanCommand, RepeatsItselfForASeedAndAnIterationBudget) {
  const auto pieces = [](const char *seed) {
    return first_plan(scene_path("lab-1"), {"--method", "tree", "--seed", seed}).at("pieces");
  };
  EXPECT_EQ(pieces("10"), pieces("010"));
  EXPECT_NE(pieces("10"), pieces("8"));
}

TEST(PlanCommand, SaysFromWhenTheLimitsHold) {
  EXPECT_GT(
      first_plan(source_path("tests/data/solvable/starts-over-speed.json")).at("limits_hold_from"),
      0);
}

TEST(PlanCommand, SaysHowCloseAPlanComesAndWhatItIsExemptFrom) {
  const Json clear = first_plan(scene_path("lab-1"));
  EXPECT_FALSE(clear.contains("exemptions"));
  EXPECT_GE(clear.at("least_gap"), read_scene(scene_path("lab-1")).config.clearance);

  // The load ends 4 mm above the crate.
  ScratchFolder folder;
  const std::string scene =
      folder.write("scene", replaced(kSmallScene, "[2.5, 1, 0.2]", "[1.4, 0.3, 0.444]"));
  const Json resting = first_plan(scene);
  EXPECT_EQ(resting.at("exemptions"), Json::array({"near_target"}));
  EXPECT_NEAR(resting.at("least_gap"), 0.004, 1e-9);
  const ProgramRun run = plan(scene, {"--plot", folder / "svg"});
  EXPECT_THAT(run.out, ContainsRegex("least gap +0.004 m, to .crate"));
  EXPECT_THAT(run.out, ContainsRegex("exempt +within the clearance at its target"));
  EXPECT_THAT(contents_of(folder / "svg"), HasSubstr("eased clearance"));
}

TEST(PlanCommand, SaysWhyARequestHasNoPlan) {
  // The door is 0.08 m wide, and the load with its clearance 0.1 m.
  ScratchFolder folder;
  const std::string scene = folder.write("scene", small_scene_with_replans(R"({"add_obstacles": [
      {"type": "box", "name": "post", "center": [2, -0.04, 1], "size": [0.1, 1, 2]},
      {"type": "box", "name": "post", "center": [2, 1.04, 1], "size": [0.1, 1, 2]}]})"));
  const ProgramRun run = run_program({"plan", scene, "--iterations", "20000", "--out", "-",
                                      "--request", "1", "--plot", folder / "svg"});
  expect_refusal(run, "the way past replans.0..add_obstacles.[01]. ..post.*narrower", 1);
  EXPECT_THAT(run.err, AllOf(HasSubstr("no_plan: too_narrow"), Not(HasSubstr("more time"))));
  const Json failed = Json::parse(run.out).at("plans").at(1);
  EXPECT_EQ(failed.at("cause"), "too_narrow");
  EXPECT_THAT(failed.at("blocking_obstacle").get<std::string>(),
              testing::StartsWith("replans[0].add_obstacles["));
  EXPECT_NEAR(failed.at("shortfall"), 0.01, 0.001);
  EXPECT_THAT(contents_of(folder / "svg"), HasSubstr("blocking obstacle"));

  EXPECT_THAT(plan(source_path("tests/data/refused/target-walled-in.json")).out,
              ContainsRegex("cause +cut_off, at obstacles.[01]."));
}

TEST(PlanCommand, WritesAnEscapeThatSimulateCanFly) {
  const ScratchFolder folder;
  const std::string scene = source_path("tests/data/solvable/stop-inside-clearance.json");
  ASSERT_EQ(plan(scene, {"--out", folder / "plan"}).exit_code, 0);
  const Json stop = Json::parse(contents_of(folder / "plan")).at("plans").at(1);
  EXPECT_EQ(stop.at("exemptions"), Json::array({"escape"}));
  EXPECT_EQ(stop.at("clearance_holds_from"), stop.at("duration"));

  const ProgramRun flown = run_program({"simulate", scene, "--plan", folder / "plan"});
  EXPECT_EQ(flown.exit_code, 0) << flown.err;
  EXPECT_THAT(flown.out,
              AllOf(HasSubstr("within the clearance to its end"), ContainsRegex("contacts +0 ")));
}

TEST(PlanCommand, RecordsAFailedReplanAndKeepsAnOlderCsv) {
  ScratchFolder folder;
  const std::string scene =
      folder.write("scene", small_scene_with_replans(R"({"target": {"position": [9, 1, 0.5]}},
                                           {"target": {"position": [2, 1, 0.5]}})"));
  const std::string csv = folder.write("csv", "old");
  expect_refusal(plan(scene, {"--out", folder / "plan", "--csv", csv, "--request", "1"}),
                 "replans.0.*csv is not written");
  EXPECT_THAT(read_plans(folder / "plan"),
              testing::ElementsAre(testing::Field(&Plan::status, "ok"),
                                   testing::Field(&Plan::status, "invalid_target"),
                                   testing::Field(&Plan::status, "ok")));
  EXPECT_EQ(contents_of(csv), "old");
}

TEST(PlanCommand, NeverOverwritesItsScene) {
  ScratchFolder folder;
  const std::string scene = folder.write("scene", kSmallScene);
  expect_refusal(plan(scene, {"--out", scene}), "would overwrite the input");
  EXPECT_EQ(contents_of(scene), kSmallScene);
}

TEST(PlanCommand, ReportsAFullDiskAndKeepsTheOtherOutputs) {
  if (!std::filesystem::exists("/dev/full")) GTEST_SKIP() << "this system has no /dev/full";
  ScratchFolder folder;
  const std::string out = folder.write("plan", "old");
  expect_refusal(plan(scene_path("lab-1"), {"--out", out, "--csv", "/dev/full"}), "No space left");
  EXPECT_EQ(contents_of(out), "old");
  EXPECT_EQ(folder.file_count(), 1);
}

TEST(PlanCommand, SavesAndLoadsTheTree) {
  ScratchFolder folder;
  const std::string scene = scene_path("lab-1");
  const std::string tree = folder / "tree";
  const Json grown = first_plan(scene, {"--method", "tree", "--save-tree", tree});
  const ProgramRun reuse = run_program(
      {"plan", scene, "--method", "tree", "--first", "--load-tree", tree, "--out", "/dev/stdout"});
  ASSERT_EQ(reuse.exit_code, 0) << reuse.err;
  EXPECT_GE(Json::parse(reuse.out)["plans"][0]["tree_nodes"], grown.at("tree_nodes"));

  const std::string cut = folder.write("cut", contents_of(tree).substr(0, 100));
  expect_refusal(plan(scene, {"--load-tree", cut}), "/cut: ");
  expect_refusal(plan(scene_path("workshop"), {"--load-tree", tree}), "/tree: .*crane");
}

TEST(SimulateCommand, WritesItsColumnsAndWarnsOfAPlanForAnotherScene) {
  const ProgramRun run = run_program({"simulate", scene_path("lab-1"), "--csv", "-", "--plan",
                                      source_path("tests/data/stored/every-key-format-1.plan")});
  expect_refusal(run, "has 5 plans, but .* asks for only 1");

  ScratchFolder folder;
  const std::string still = folder.write("plan", R"({"plans": [{"status": "ok", "pieces": [
      {"duration": 0, "coefficients": [[1], [1], [0.7]]}]}]})");
  const ProgramRun flown =
      run_program({"simulate", scene_path("lab-1"), "--csv", "-", "--plan", still});
  EXPECT_EQ(flown.exit_code, 0);
  EXPECT_THAT(flown.out,
              testing::StartsWith("t,x,y,z,bridge,trolley,hoist,bridge_speed,"
                                  "trolley_speed,hoist_speed,alpha,beta,tracking_error"));
  EXPECT_THAT(flown.err, HasSubstr("does not begin at the scene's start"));
}

TEST(SimulateCommand, RefusesAnUnclearPush) {
  const auto push = [](const char *time, const char *speeds) {
    return run_program({"simulate", scene_path("lab-1"), "--push-at", time, "--push", speeds});
  };
  expect_refusal(push("", "0.1,0"), "--push-at");
  expect_refusal(push("-1", "0.1,0"), "--push-at needs a time from 0");
  expect_refusal(push("1", "nan,0"), "--push: needs a number");
  expect_refusal(push("1", "0,1,0,2"), "--push needs two speeds");
}

}  // namespace
}  // namespace crane_demos
