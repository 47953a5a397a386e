// Hosts flush tiny numbers to zero, round otherwise or trap on infinities. Certification needs
// IEEE's defaults, so each call sets them and then puts the host's mode back.
#pragma once

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace crane_abi {

class DefaultFloatMode {
 public:
  DefaultFloatMode(const DefaultFloatMode &) = delete;
  DefaultFloatMode &operator=(const DefaultFloatMode &) = delete;

#if defined(__x86_64__) || defined(_M_X64)
  // <cfenv> would take longer than a sample does, since it also saves the unused x87 state.
  DefaultFloatMode() noexcept {
    if (differs()) _mm_setcsr(kDefault);
  }
  ~DefaultFloatMode() {
    if (differs()) _mm_setcsr(hosts_);
  }

 private:
  static constexpr unsigned kDefault = 0x1f80;
  static constexpr unsigned kRaisedFlags = 0x3f;

  bool differs() const { return (hosts_ & ~kRaisedFlags) != kDefault; }

  unsigned hosts_ = _mm_getcsr();
#else
  DefaultFloatMode() noexcept {
    std::fegetenv(&hosts_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultFloatMode() { std::fesetenv(&hosts_); }

 private:
  std::fenv_t hosts_;
#endif
};

}  // namespace crane_abi
