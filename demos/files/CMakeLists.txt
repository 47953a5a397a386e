find_package(nlohmann_json 3.10 REQUIRED)
find_package(Iconv REQUIRED)

add_library(crane_files STATIC
  input_file.cpp
  json_document.cpp
  json_field.cpp
  limits.cpp
  output_file.cpp
  plan_file.cpp
  sample_table.cpp
  scene_file.cpp
  table.cpp)
target_include_directories(crane_files PUBLIC ${PROJECT_SOURCE_DIR}/demos)
target_link_libraries(crane_files
  PUBLIC crane::planner fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json Iconv::Iconv)
