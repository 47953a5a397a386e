#include "allocation_count.hpp"

#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<size_t> calls = 0;

}  // namespace

size_t crane_core::allocation_count() { return calls; }

void *operator new(size_t size) {
  ++calls;
  void *memory = std::malloc(size == 0 ? 1 : size);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

// Vector lanes come from this one.
void *operator new(size_t size, std::align_val_t alignment) {
  ++calls;
  void *memory = nullptr;
  if (posix_memalign(&memory, static_cast<size_t>(alignment), size) != 0) throw std::bad_alloc();
  return memory;
}
void operator delete(void *memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
void operator delete(void *memory, size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}

// The standard library's temporary buffers come from this one and go back through the next two.
void *operator new(size_t size, const std::nothrow_t & /*tag*/) noexcept {
  ++calls;
  return std::malloc(size == 0 ? 1 : size);
}

void operator delete(void *memory) noexcept { std::free(memory); }
void operator delete(void *memory, size_t /*size*/) noexcept { std::free(memory); }
