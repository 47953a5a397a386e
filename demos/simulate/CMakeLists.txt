add_library(crane_simulation STATIC
  flight_table.cpp
  flown_requests.cpp
  simulation.cpp
  simulation_figure.cpp
  simulation_summary.cpp
  staged_flight.cpp
  trapezoid_flight.cpp)
target_link_libraries(crane_simulation PUBLIC crane_bullet_sim crane_plots crane_requests)
