// The library's list of algorithms.
#pragma once

#include <set>
#include <string>

#include "kernels/registry/registry.hpp"

namespace gridswarm::testing {

inline std::set<std::string> listed_algorithms() {
  std::set<std::string> names;
  for (const kernels::AlgorithmEntry& entry : kernels::algorithms()) names.insert(entry.description.name);
  return names;
}

}  // namespace gridswarm::testing
