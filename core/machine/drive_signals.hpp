// What the drives of every kind of crane have in common: their signals, and what to say of a
// breach.
#pragma once

#include <string>
#include <vector>

#include "machine/machine.hpp"

namespace crane_core {

// Every machine's signals begin with these, one for each drive.
enum DriveSignal { kPosition = 0, kSpeed = 3, kAcceleration = 6, kForce = 9 };

// For a derated crane. `steady` is what each drive can keep up, and `lever` is how many metres the
// load typically moves for each of its units.
std::vector<Signal> drive_signals(const CraneSpec &crane, const Vec3 &steady, const Vec3 &lever);
Signal lift_signal(const CraneSpec &crane);

void add_drive_figures(const CraneSpec &crane, std::vector<double> &figures);

// How much rope a line must leave unused to be travelled at a useful speed, beside the wind's lean.
double rope_to_lean_with(const CraneSpec &crane, double lean);

// The time-optimal double integrator: full acceleration one way, cruise, full the other.
double bang_bang_time(double distance, double first_speed, double last_speed, double top_speed,
                      double acceleration);

// For Machine::objection_to, from the data sheet. `shift` is added to the positions.
std::string travel_breach_text(const CraneSpec &crane, int drive, double position, double shift);
std::string speed_breach_text(const CraneSpec &crane, int drive, double speed);
std::string sway_breach_text(const CraneSpec &crane, double slope);
std::string slack_rope_text(const FlatState &state);

}  // namespace crane_core
