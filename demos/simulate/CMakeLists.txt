add_library(crane_simulation STATIC
  flown_requests.cpp
  simulation.cpp
  simulation_figure.cpp
  simulation_summary.cpp
  staged_flight.cpp
  trapezoid_flight.cpp)
target_link_libraries(crane_simulation PUBLIC crane_bullet_sim crane_plots crane_requests)

target_sources(crane-planner PRIVATE simulate_command.cpp)
target_link_libraries(crane-planner PRIVATE crane_simulation)
