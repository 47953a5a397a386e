# What the subcommands share.
add_library(crane_command_options STATIC planning_options.cpp)
target_link_libraries(crane_command_options PUBLIC crane_requests CLI11::CLI11)

add_executable(crane_command_line main.cpp plan_command.cpp plan_summary.cpp)
set_target_properties(crane_command_line PROPERTIES OUTPUT_NAME crane-planner)
target_link_libraries(crane_command_line PRIVATE crane_command_options crane_plots)
