// What the fuzz targets share: libFuzzer's entry point, and ways to read its input and to object.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string_view>

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size);

namespace crane_fuzz {

inline void require(bool condition, std::string_view complaint) {
  if (condition) return;
  std::fprintf(stderr, "broken promise: %.*s\n", static_cast<int>(complaint.size()),
               complaint.data());
  std::abort();
}

// Turns the input into choices. Once it is used up, every choice is the ordinary one.
class Choices {
 public:
  Choices(const uint8_t *data, std::size_t size) : rest_(data, size) {}

  [[nodiscard]] bool empty() const { return rest_.empty(); }

  uint64_t bytes(int count) {
    uint64_t value = 0;
    for (; count > 0 && !empty(); --count, rest_ = rest_.subspan(1)) value = value << 8U | rest_[0];
    return value;
  }
  uint32_t below(std::size_t count) { return bytes(count > 256 ? 2 : 1) % count; }
  bool rarely() { return bytes(1) >= 240; }
  double between(double low, double high) { return low + (high - low) * below(256) / 255; }

  // A number that a program might pass by mistake in place of `usual`.
  double odd(double usual) {
    constexpr std::array<double, 10> kExtremes = {0,     1e-12,  1e12, INFINITY, NAN,
                                                  1e300, 5e-324, 1,    1e-6,     1e6};
    const double sign = rarely() ? -1 : 1;
    switch (below(4)) {
      case 0:
        return sign * usual * std::exp2(between(-4, 4));
      case 1:
        return sign * std::pow(10, between(-12, 12));
      case 2:
        return sign * kExtremes[below(kExtremes.size())];
      default:
        return std::bit_cast<double>(bytes(8));
    }
  }
  double mostly(double usual) { return rarely() ? odd(usual) : usual; }

 private:
  std::span<const uint8_t> rest_;
};

}  // namespace crane_fuzz
