#include "worlds/world_files.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "files/output_file.hpp"
#include "peers/navmesh.hpp"
#include "properties/site_text.hpp"
#include "report.hpp"
#include "worlds/catalogue.hpp"

namespace crane_compare {

void write_worlds(const std::vector<std::string> &names, int seeds, const std::string &folder) {
  namespace text = crane_properties;
  std::filesystem::create_directories(folder);
  std::vector<Row> rows{{"File", "Obstacles", "D (ms)", "Detour's route (s)"}};
  for (const std::string &name : names) {
    for (int seed = 1; seed <= seeds; ++seed) {
      const crane_demos::Scene scene = world_named(name, seed).scene;
      text::Members members = text::site_members(scene.config, scene.obstacles);
      for (const auto &[key, end] : {std::pair{"start", scene.start}, {"target", scene.target}}) {
        members.push_back(
            text::member(key, text::object({text::member("position", text::list(end.position))})));
      }
      const std::string file = fmt::format("{}-{}.json", name, seed);
      crane_demos::write_files({{fmt::format("{}/{}", folder, file), text::document(members)}});
      const Run detour = run_detour(scene);
      rows.push_back({file, std::to_string(scene.obstacles.size()), figure(1e3 * detour.seconds, 1),
                      figure(detour.duration, 1)});
    }
  }
  Report::table("Worlds", "In " + folder + ".", rows);
}

}  // namespace crane_compare
