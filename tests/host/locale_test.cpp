// A Turkish host writes 1.234,5, and its lower-case I is not i. Messages and files stay the same.
#include <clocale>
#include <locale>

#include "files/input_file.hpp"
#include "files/sample_table.hpp"
#include "files/scene_file.hpp"
#include "requests/scene_runner.hpp"

// Last, because of cmocka's macros.
#include "lab.hpp"

namespace {

using namespace crane_demos;

constexpr const char *kTurkish = "tr_TR.ISO-8859-9";

std::string everything_written() {
  std::string text = read_file(CRANE_SOURCE_DIR "/demos/scenes/lab-1.json", kMebibyte);
  text.replace(text.find("rail_height"), 11, "RAIL_HEIGHT");
  text.replace(text.find("2.16"), 4, "\"2.16\"");
  const Scene scene = parse_scene(text, "lab-1.json");
  Plan plan = run_scene(scene, {.iterations = 60}).at(0);
  assert_true(plan.ok());
  plan.planning_ms = plan.result.first_plan_time = 1234.5;
  const std::string plan_file = format_plans({plan});
  const crane::Trajectory trajectory(scene.config, parse_plans(plan_file, "plan.json")[0].pieces);

  crane::Planner planner(scene.config);
  assert_invalid(crane_planner_set_payload(planner.get(), 1234.5, nullptr, 0, &error),
                 "mass is 1234.5 kg");
  return plan_file + sample_table(scene.config, trajectory, {0.5, 1.5}).to_csv() + error.message;
}

void another_locale_changes_nothing_and_is_kept(void ** /*state*/) {
  const std::string usual = everything_written();
  std::locale::global(std::locale(kTurkish));
  assert_string_equal(std::localeconv()->decimal_point, ",");
  const std::string turkish = everything_written();
  assert_string_equal(turkish.c_str(), usual.c_str());
  assert_string_equal(std::setlocale(LC_ALL, nullptr), kTurkish);
  assert_true(std::locale().name() == kTurkish);
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {cmocka_unit_test(another_locale_changes_nothing_and_is_kept)};
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
