#include "planner/improvement.hpp"

#include "planner/first_plan.hpp"

namespace crane_core {

Task improve(Search &search, bool keep_route) {
  if (keep_route) co_return;
  search.tree.graft(search.best.onward());
  while (true) {
    search.tree.grow();
    offer_tree_plan(search);
    co_await kPause;
  }
}

}  // namespace crane_core
