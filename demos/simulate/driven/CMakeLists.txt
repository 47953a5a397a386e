# What both rigs share. It knows no Bullet, so it links with either precision.
add_library(crane_driven STATIC drives.cpp flying.cpp job_stream.cpp)
target_include_directories(crane_driven PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/demos)
target_link_libraries(crane_driven PUBLIC crane::planner crane_files)

find_package(PkgConfig REQUIRED)
pkg_check_modules(CRANE_BULLET_FLOAT32 REQUIRED IMPORTED_TARGET GLOBAL bullet)
add_executable(crane-planner-game game_main.cpp game_rig.cpp)
target_link_libraries(crane-planner-game PRIVATE
  crane_driven crane::bullet PkgConfig::CRANE_BULLET_FLOAT32)
