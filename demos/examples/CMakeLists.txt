foreach(example 01_plan 02_frame_loop 03_engine_frame 08_tower_crane)
  add_executable(example_${example} ${example}.c)
  target_link_libraries(example_${example} PRIVATE crane::planner)
endforeach()

if(CRANE_TEST_EMBEDDING)
  # Debian's CMake package for it names folders that its dependencies do not install.
  find_library(CRANE_MUJOCO mujoco REQUIRED)
  add_executable(example_04_mujoco 04_mujoco.c)
  target_link_libraries(example_04_mujoco PRIVATE crane::planner ${CRANE_MUJOCO} m)
  target_compile_definitions(example_04_mujoco PRIVATE
    MODEL_PATH="${CMAKE_CURRENT_SOURCE_DIR}/04_mujoco.xml")
endif()
