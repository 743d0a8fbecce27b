// A header and its arrays as one block without pointers, which can be copied to a device.
#pragma once

#include <cstring>
#include <vector>

namespace gridswarm::dispatch {

/// Offsets are in bytes.
struct FlatTable {
  std::vector<double> values;

  explicit FlatTable(std::size_t header_bytes) : values((header_bytes + sizeof(double) - 1) / sizeof(double)) {}

  template <class T>
  std::size_t append(const std::vector<T>& array) {
    static_assert(sizeof(T) % alignof(double) == 0);
    const std::size_t start = values.size();
    values.resize(start + array.size() * sizeof(T) / sizeof(double));
    if (!array.empty()) std::memcpy(&values[start], array.data(), array.size() * sizeof(T));
    return start * sizeof(double);
  }

  template <class T>
  void write(std::size_t offset, const T& value) {
    std::memcpy(&values[offset / sizeof(double)], &value, sizeof value);
  }
};

}  // namespace gridswarm::dispatch
