// The certificate: the one judge of every plan that leaves the library, and of every trajectory
// that a host asks about. docs/guarantee.md says what it proves.
#pragma once

#include <optional>

#include "certification/proof_cache.hpp"
#include "problem/problem.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

struct Fault {
  enum class Kind {
    kJump,      // the motion leaves its start, a joint or its end with a jump
    kLimit,     // a signal is beyond its limit
    kRecovery,  // speed or sway is beyond even what a recovery may use
    kJob,       // a rule of the job is broken, or left undone at the end
    kHit        // a body is too close to an obstacle
  };

  Kind kind;
  double time;
  ObstacleId obstacle = 0;  // of a hit
  int body = 0;             // likewise
};

struct Verdict {
  std::optional<Fault> fault;   // none: the trajectory is certified
  double limits_hold_from = 0;  // above 0 if it uses the problem's recovery
  // An obstacle that it passes so closely that the clearance is its least gap; 0 if none is known.
  ObstacleId grazed = 0;
  double clearance_holds_from = 0;  // above 0 if it uses the problem's escape
  int grazing_body = 0;
};

struct CertifyOptions {
  double from = 0;           // earlier times are not judged
  bool finds_first = false;  // everything before the fault is proven, which takes longer
  ProofCache *cache = nullptr;
  double joint_tolerance = 0;     // m; for pieces that were stored, and so rounded once more
  bool caches_clearance = false;  // and not only the limits
  // The pieces that begin at this time or later come from certified trajectories, for the same
  // machine, world and easings, and need no recovery or escape. Only their joints and the job are
  // then judged.
  double proven_from = kInfinity;
};

// Whether the trajectory leads from the problem's start to its target, within the machine's limits,
// clear of the world and true to its job at every instant, but for the problem's exemptions.
Verdict certify(const Problem &problem, const Trajectory &trajectory,
                const CertifyOptions &options = {});

// To within the jump that a certificate forgives.
bool ends_at_rest(const Machine &machine, const Trajectory &trajectory);

// For building blocks: whether a piece keeps all limits and the clearance, wherever it begins and
// ends. On a fixed rope it counts as a sketch; see signals_of_sketch. Without a cache, any number
// of threads may ask at once, and it does not allocate.
bool is_piece_valid(const Problem &problem, const Piece &piece, ProofCache *cache = nullptr);

// Whether the payload can follow a line of drive space, if it goes slowly enough, and the job lets
// it.
bool is_line_free(const Problem &problem, const Vec3 &from, const Vec3 &to);

}  // namespace crane_core
