find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)

crane_add_gtest(demos_files_test
  SOURCES
    chart_test.cpp
    output_file_test.cpp
    plan_file_test.cpp
    plots_test.cpp
    scene_file_test.cpp
    table_test.cpp
  LIBRARIES crane_plots nlohmann_json::nlohmann_json pugixml::pugixml)
