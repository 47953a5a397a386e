# What the subcommands share.
add_library(crane_command_options STATIC planning_options.cpp)
target_link_libraries(crane_command_options PUBLIC crane_requests CLI11::CLI11)

add_executable(crane-planner main.cpp plan_command.cpp plan_summary.cpp)
target_link_libraries(crane-planner PRIVATE crane_command_options crane_plots)
