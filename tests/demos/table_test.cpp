#include "files/table.hpp"

#include <cmath>

#include "files/plan_file.hpp"
#include "files/sample_table.hpp"
#include "files/scene_file.hpp"
#include "test_files.hpp"

namespace crane_demos {
namespace {

using testing::ElementsAre;

TEST(Table, WritesCsvAtFullPrecision) {
  Table table({"t", "x"});
  table.add_row({-0.0, 1.0 / 3});
  table.add_row({0.5, -2e-30});
  EXPECT_EQ(table.to_csv(), "t,x\n0,0.3333333333333333\n0.5,-2e-30\n");
}

TEST(Table, RefusesWhatWouldShiftItsColumns) {
  EXPECT_THROW(Table({"a,b"}), std::invalid_argument);
  EXPECT_THROW(Table({"a"}).add_row({1, 2}), std::invalid_argument);
}

TEST(SampleTimes, EndExactlyAtTheEnd) {
  EXPECT_THAT(times_at_rate(1.2, 2), ElementsAre(0, 0.5, 1, 1.2));
  EXPECT_THAT(times_at_rate(1, 2), ElementsAre(0, 0.5, 1));
  EXPECT_THAT(times_at_rate(0, 2), ElementsAre(0, 0.5));
  EXPECT_THAT(refusal_of([] { times_at_rate(1e5, 100); }), testing::HasSubstr("lower the rate"));
}

TEST(SampleTable, HasColumnsThatAgreeWithGeometryAndDifferences) {
  const Scene scene = read_scene(scene_path("lab-1"));
  const Plan plan = read_plans(source_path("tests/data/example-plan-lab-1.json")).at(0);
  constexpr double kStep = 1e-5;
  const Table table = sample_table(scene.config, crane::Trajectory(scene.config, plan.pieces),
                                   {1 - kStep, 1, 1 + kStep});
  const auto now = [&](const std::string &name) { return table.column(name)[1]; };
  const auto slope = [&](const std::string &name) {
    return (table.column(name)[2] - table.column(name)[0]) / (2 * kStep);
  };
  const double drop = 1.1 - now("z");
  EXPECT_NEAR(now("x"), now("bridge") + drop * std::tan(now("beta")), 1e-12);
  EXPECT_NEAR(now("y"), now("trolley") + drop * std::tan(now("alpha")), 1e-12);
  EXPECT_NEAR(now("hoist_force"), now("tension") - 24 * now("hoist_acceleration"), 1e-9);
  for (const std::string drive : {"bridge", "trolley", "hoist"}) {
    EXPECT_NEAR(now(drive + "_speed"), slope(drive), 1e-7);
    EXPECT_NEAR(now(drive + "_acceleration"), slope(drive + "_speed"), 1e-7);
  }
}

}  // namespace
}  // namespace crane_demos
