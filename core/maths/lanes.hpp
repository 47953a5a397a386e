// Vector code as plain loops over lanes, compiled once per instruction set and chosen at run time.
// Lanes never mix and multiply-adds are never fused, so every instruction set gives the same bits.
#pragma once

#include <array>

#if defined(__clang__)
#define CRANE_INLINE __attribute__((always_inline)) inline
#define CRANE_NOINLINE __attribute__((noinline))
#define CRANE_FLATTEN __attribute__((flatten))
#define CRANE_UNROLL _Pragma("unroll")
#define CRANE_LANE_LOOP _Pragma("clang loop vectorize(assume_safety) unroll(disable)")
#elif defined(__GNUC__)
#define CRANE_INLINE __attribute__((always_inline)) inline
#define CRANE_NOINLINE __attribute__((noinline))
#define CRANE_FLATTEN __attribute__((flatten))
#define CRANE_UNROLL _Pragma("GCC unroll 32")
#define CRANE_LANE_LOOP _Pragma("GCC ivdep") _Pragma("GCC unroll 1")
#else
#define CRANE_INLINE inline
#define CRANE_NOINLINE
#define CRANE_FLATTEN
#define CRANE_UNROLL
#define CRANE_LANE_LOOP
#endif

// The body must not branch, and its own loops must be CRANE_UNROLLed.
#define CRANE_EACH_LANE CRANE_LANE_LOOP for (int lane = 0; lane < kLanes; ++lane)

namespace crane_core {

inline constexpr int kLanes = 8;

struct alignas(64) Lanes : std::array<double, kLanes> {};

// Converting the loop's own counter would halve the vector width.
inline constexpr Lanes kLaneNumber = {{0, 1, 2, 3, 4, 5, 6, 7}};

// By value, because std::min's references keep compilers from vectorising.
CRANE_INLINE double lesser(double a, double b) { return a < b ? a : b; }
CRANE_INLINE double greater(double a, double b) { return a > b ? a : b; }

// The sum of term(i) over i below Count, unrolled.
template <int Count, class Term>
CRANE_INLINE double sum_of(Term term) {
  double sum = term(0);
  CRANE_UNROLL
  for (int i = 1; i < Count; ++i) sum += term(i);
  return sum;
}

// kPortable is what every processor of the platform has: SSE2 or NEON.
enum class InstructionSet { kPortable, kAvx2, kAvx512 };

#if defined(__GNUC__) && defined(__x86_64__)

inline InstructionSet best_instruction_set() {
  if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
    return InstructionSet::kAvx512;
  }
  return __builtin_cpu_supports("avx2") ? InstructionSet::kAvx2 : InstructionSet::kPortable;
}

template <class Kernel>
__attribute__((target("avx512f,avx512dq,avx512vl"), flatten)) auto run_avx512(Kernel &kernel) {
  return kernel();
}
template <class Kernel>
__attribute__((target("avx2"), flatten)) auto run_avx2(Kernel &kernel) {
  return kernel();
}
template <class Kernel>
__attribute__((flatten, noinline)) auto run_portable(Kernel &kernel) {
  return kernel();
}

template <class Kernel>
auto run_vectorised(InstructionSet set, Kernel kernel) {
  if (set == InstructionSet::kAvx512) return run_avx512(kernel);
  if (set == InstructionSet::kAvx2) return run_avx2(kernel);
  return run_portable(kernel);
}

#else

inline InstructionSet best_instruction_set() { return InstructionSet::kPortable; }

template <class Kernel>
auto run_vectorised(InstructionSet /*set*/, Kernel kernel) {
  return kernel();
}

#endif

}  // namespace crane_core
