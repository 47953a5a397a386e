// Reads and writes structs whose size the caller states, so that older and newer callers work.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "boundary.hpp"

namespace crane_abi {

template <class Struct>
Struct defaults() {
  return Struct{};
}
template <>
crane_config defaults();
template <>
crane_obstacle defaults();

// Apart, so that the check stays small enough to be inlined into sampling.
[[noreturn]] void refuse_size(uint32_t size, const char *name, const char *field);

// Every struct is a whole number of 8-byte words, and longer than its first word.
inline void check_size(uint32_t size, const char *name, const char *field) {
  constexpr uint32_t kLargest = 4096;
  if (size < 16 || size % 8 != 0 || size > kLargest) refuse_size(size, name, field);
}

// Fields that the caller's struct lacks get their defaults; fields that ours lacks must be zero.
template <class Struct>
Struct read_struct(const Struct *source, const char *name) {
  const uint32_t size = required(source, name).struct_size;
  check_size(size, name, ".struct_size");
  const auto *bytes = reinterpret_cast<const unsigned char *>(source);
  const size_t known = std::min<size_t>(size, sizeof(Struct));
  if (std::any_of(bytes + known, bytes + size, [](unsigned char byte) { return byte != 0; })) {
    throw Refusal(Cause::kArgument, name, ".struct_size is ", size, " and fields beyond byte ",
                  known, " are set; they need a newer library");
  }
  auto result = defaults<Struct>();
  std::memcpy(&result, source, known);
  return result;
}

template <class Struct>
Struct read_element(const Struct *array, uint32_t index, uint32_t stride, const char *name) {
  check_size(stride, "", "stride");
  const auto *bytes = reinterpret_cast<const unsigned char *>(&required(array, name));
  const auto *element = reinterpret_cast<const Struct *>(bytes + size_t{index} * stride);
  if (element->struct_size > stride) {
    throw Refusal(Cause::kArgument, name, ".struct_size is ", element->struct_size,
                  ", more than the stride of ", stride);
  }
  return read_struct(element, name);
}

// Fills exactly `size` bytes.
template <class Struct>
void store(Struct &value, void *destination, uint32_t size) {
  value.struct_size = size;
  if (size >= sizeof value) {
    std::memcpy(destination, &value, sizeof value);
    if (size > sizeof value) {
      std::memset(static_cast<char *>(destination) + sizeof value, 0, size - sizeof value);
    }
  } else {
    std::memcpy(destination, &value, size);
  }
}

// Call before doing anything that a refused output should prevent.
template <class Struct>
void check_output(const Struct *destination, const char *name) {
  check_size(required(destination, name).struct_size, name, ".struct_size");
}

template <class Struct>
void write_struct(Struct value, Struct *destination, const char *name) {
  check_output(destination, name);
  store(value, destination, destination->struct_size);
}

template <class Struct>
void write_element(Struct value, Struct *array, size_t index, uint32_t stride) {
  store(value, reinterpret_cast<char *>(array) + index * stride, stride);
}

}  // namespace crane_abi
