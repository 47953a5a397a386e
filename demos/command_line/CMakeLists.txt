add_executable(crane-planner
  command_output.cpp
  main.cpp
  option_values.cpp
  plan_command.cpp
  plan_summary.cpp
  planning_options.cpp
  simulate_command.cpp)
target_link_libraries(crane-planner PRIVATE crane_simulation CLI11::CLI11)
