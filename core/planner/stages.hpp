// Switches for the stages of the default method, so that tests and benchmarks can measure what each
// one buys. Hosts cannot reach them.
#pragma once

namespace crane_core {

struct Stages {
  bool graph = true;    // routes come from the graph over free space, and not by sampling
  bool rivals = true;   // other routes are refined besides the first
  bool windows = true;  // a long move is refined in windows, and not as one spline
  bool polish = true;   // the best route is refined again on a finer spline
  bool tree = true;
};

}  // namespace crane_core
