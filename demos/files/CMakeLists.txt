find_package(nlohmann_json 3.10 REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CRANE_ASSIMP REQUIRED IMPORTED_TARGET assimp>=5)

add_library(crane_files STATIC
  array_fields.cpp
  crane_fields.cpp
  crane_limits.cpp
  drives.cpp
  input_file.cpp
  json_document.cpp
  json_field.cpp
  mesh/checked_gltf.cpp
  mesh/checked_obj.cpp
  mesh/checked_stl.cpp
  mesh/child_process.cpp
  mesh/mesh_file.cpp
  mesh/mesh_import.cpp
  mesh/mesh_text.cpp
  mesh_fields.cpp
  obstacle_fields.cpp
  output_file.cpp
  plan_file.cpp
  sample_table.cpp
  scene_file.cpp
  scene_names.cpp
  table.cpp
  user_text.cpp)
target_include_directories(crane_files PUBLIC ${PROJECT_SOURCE_DIR}/demos)
target_link_libraries(crane_files
  PUBLIC crane::planner crane_obstacle_surface fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json Iconv::Iconv PkgConfig::CRANE_ASSIMP)
