// Range checks whose messages name the field, its value and the bound.
#pragma once

#include <cmath>
#include <string_view>

#include "boundary.hpp"
#include "maths/vector.hpp"

namespace crane_abi {

// Beyond these, squares and seventh powers leave the range of a double.
inline constexpr double kLargestValue = 1e12;
inline constexpr double kSmallestValue = 1e-12;

inline double within(double value, double low, double high, std::string_view name) {
  if (value >= low && value <= high) return value;
  throw Refusal(Cause::kArgument, name, " is ", value, "; it must be between ", low, " and ", high);
}

inline double bounded(double value, std::string_view name) {
  return within(value, -kLargestValue, kLargestValue, name);
}

inline double positive(double value, std::string_view name) {
  if (value <= 0) throw Refusal(Cause::kArgument, name, " is ", value, "; it must be above 0");
  return within(value, kSmallestValue, kLargestValue, name);
}

inline double not_negative(double value, std::string_view name) {
  return within(value, 0, kLargestValue, name);
}

inline double positive_or_infinite(double value, std::string_view name) {
  return value == crane_core::kInfinity ? value : positive(value, name);
}

inline double a_number(double value, std::string_view name) {
  if (std::isnan(value)) throw Refusal(Cause::kArgument, name, " is not a number");
  return value;
}

// Farther out, a double resolves a turn too coarsely for the proofs' tolerances.
inline double an_angle(double value, std::string_view name) {
  constexpr double kLargestAngle = 1e3;
  return within(value, -kLargestAngle, kLargestAngle, name);
}

inline void check_count(uint32_t count, uint32_t least, uint32_t most, std::string_view name) {
  if (count >= least && count <= most) return;
  throw Refusal(Cause::kArgument, name, " is ", count, "; it must be between ", least, " and ",
                most);
}

inline void zero(uint32_t value, std::string_view name) {
  if (value != 0) throw Refusal(Cause::kArgument, name, " is ", value, "; it must be 0");
}

// Applies a check to three values, and names the faulty one by its index.
template <class Check>
crane_core::Vec3 each(Check check, const double *values, std::string_view name) {
  for (int i = 0; i < 3; ++i) {
    try {
      check(values[i], "");
    } catch (const Refusal &refusal) {
      throw Refusal(refusal.cause(), name, "[", i, "]", refusal.what());
    }
  }
  return crane_core::Vec3(values);
}

inline void copy_out(const crane_core::Vec3 &vector, double *destination) {
  for (int i = 0; i < 3; ++i) destination[i] = vector[i];
}

}  // namespace crane_abi
