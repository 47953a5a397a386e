# The README's first C block is built as a program of its own.
set(readme ${PROJECT_SOURCE_DIR}/README.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${readme})
file(READ ${readme} readme_text)
if(NOT readme_text MATCHES "\n```c\r?\n([^`]*)```")
  message(FATAL_ERROR "README.md has no C example")
endif()
file(CONFIGURE OUTPUT readme.c CONTENT "@CMAKE_MATCH_1@" @ONLY)
add_executable(example_readme ${CMAKE_CURRENT_BINARY_DIR}/readme.c)
target_link_libraries(example_readme PRIVATE crane::planner)

# An example passes when it succeeds and its last line has the payload at the target.
function(crane_add_example_test name target_position)
  add_test(NAME example.${name}
           COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:example_${name}>
                   "-DLAST_LINE=payload at ${target_position} m"
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/expect_last_line.cmake)
  # The examples plan by the clock, as users do, so they get the machine to themselves.
  set_tests_properties(example.${name} PROPERTIES RUN_SERIAL ON)
endfunction()

crane_add_example_test(readme "18.00  5.00  1.00")
crane_add_example_test(01_plan "18.00  5.00  1.00")
crane_add_example_test(02_frame_loop "25.00  3.00  4.00")
crane_add_example_test(03_engine_frame "55.00  1.00 38.00")
crane_add_example_test(08_tower_crane "-20.00 -15.00 20.00")
if(CRANE_TEST_EMBEDDING)
  crane_add_example_test(04_mujoco " 2.50  1.00  0.20")
endif()
