// The load and its clearance, smaller by so much all round, as proofs that there is no way see it.
#pragma once

#include <memory>

#include "problem/clearance_rule.hpp"

namespace crane_core {

// From the middle of the load to the edge of its clearance, where it is thinnest.
double girth_of(const ClearanceRule &rule);

// It has no drag, so that on a line at any speed its rope leans as at rest. Nothing of it turns,
// which keeps blocked places convex: a crane that slews has no parts, and a box
// load that turns is taken as the capsule inside it.
class ErodedLoad {
 public:
  // Keeps references to what the rule refers to.
  ErodedLoad(const ClearanceRule &rule, double erosion);

  const ClearanceRule &rule() const { return rule_; }

  // Whether the payload is such a capsule, so that a way for it need not be a true one.
  bool is_simplified() const { return is_simplified_; }

  // The gap is how much more than it must the body keeps from the part, were it anywhere in
  // `centers`. Where that is negative is a convex set, so a cell is blocked if its corners are.
  Separation slack(int body, const ConvexPart &part, const Vec3 &position,
                   const Box &centers) const;

  struct Corner {
    Vec3 position;
    Separation slack;
  };
  // The one with the most slack, or the first that has `enough`.
  Corner worst_corner(int body, const ConvexPart &part, const Box &box, double enough) const;

 private:
  std::shared_ptr<const Machine> machine_;
  ClearanceRule rule_;
  bool is_simplified_;
};

}  // namespace crane_core
