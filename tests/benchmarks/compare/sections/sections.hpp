// Each section measures one thing and prints its tables.
#pragma once

#include "suite.hpp"

namespace crane_compare {

void compare_with_peers(Suite &suite);
void measure_convergence(Suite &suite);
void compare_with_other_build(Suite &suite);
void measure_deadlines(Suite &suite);
void measure_sampling(Suite &suite);
void measure_threads(Suite &suite);
void compare_with_paper(Suite &suite);
void measure_replanning(Suite &suite);
void measure_stops(Suite &suite);
void measure_chain(Suite &suite);
void measure_loops(Suite &suite);
void measure_driving(Suite &suite);
void measure_cranes(Suite &suite);
void measure_clutter(Suite &suite);
void measure_scaling(Suite &suite);
void measure_voxels(Suite &suite);
void measure_routes(Suite &suite);
void measure_later_requests(Suite &suite);
void measure_converged_routes(Suite &suite);
void measure_route_sizes(Suite &suite);
void measure_cut_off_worlds(Suite &suite);
void measure_route_threads(Suite &suite);

}  // namespace crane_compare
