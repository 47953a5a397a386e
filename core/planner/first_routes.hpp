// Routes between two resting places, as soon as can be: the map's, then sampled ones, unless the
// way is proven to be closed.
#pragma once

#include "planner/obstruction.hpp"
#include "planner/task.hpp"
#include "search/map/free_space.hpp"
#include "search/route.hpp"

namespace crane_core {

class FirstRoutes {
 public:
  // Sets `why` once it has a proof, and then makes that more exact. Keeps references; the map may
  // be null.
  FirstRoutes(const Problem &problem, FreeSpace *map, const Vec3 &from, const Vec3 &to,
              Random &random, Obstruction &why);
  FirstRoutes(const FirstRoutes &) = delete;
  FirstRoutes &operator=(const FirstRoutes &) = delete;

  // One iteration. False once it is known why there is no way.
  bool step() { return task_.step(); }
  // What the last iteration has found; mostly nothing.
  Route take() { return std::exchange(found_, {}); }
  // The iterations spent on sampling so far.
  int sampling_steps() const { return sampling_steps_; }

 private:
  Task<> run(const Problem &problem, FreeSpace *map, Vec3 from, Vec3 to, Random &random,
             Obstruction &why);

  Route found_;
  int sampling_steps_ = 0;
  Task<> task_;
};

}  // namespace crane_core
