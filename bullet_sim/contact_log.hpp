#pragma once

#include <limits>
#include <vector>

#include "bullet_sim/proximity.hpp"

namespace crane::bullet {

// All overlap of one pair.
struct Contact : BodyPair {
  double time = 0;   // s; when it first overlaps
  double depth = 0;  // m; the deepest overlap
};

struct ContactReport {
  std::vector<Contact> contacts;  // in order of time
  // m; of any pair but a load and its support. Negative with a contact; infinite with nothing to
  // measure.
  double least_gap = std::numeric_limits<double>::infinity();
  double support_depth = 0;  // m; the deepest overlap that was put down to resting on a support
};

// Sorts overlaps into contacts and resting. A support is whatever the load touches at the
// start or the end of its move. Tracking error alone makes a load overlap its support a little, so
// that counts as a contact only beyond a thousandth of the longest rope.
class ContactLog {
 public:
  ContactLog(const crane_config &config, btCollisionWorld &world);

  void begin_move(const LoadPose &start, const LoadPose &end);
  void observe(double time, const LoadPose &pose);

  [[nodiscard]] const ContactReport &report() const { return report_; }

 private:
  [[nodiscard]] bool is_resting(const Gap &gap) const;
  void record_contact(double time, const Gap &gap);

  Proximity proximity_;
  double resting_tolerance_;
  double farthest_reach_;
  std::vector<Gap> supports_;
  ContactReport report_;
};

}  // namespace crane::bullet
