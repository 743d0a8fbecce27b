// The library's list of algorithms.
#pragma once

#include <set>
#include <string>

#include "kernels/algorithms/description.hpp"

namespace gridswarm::testing {

inline std::set<std::string> listed_algorithms() {
  std::set<std::string> names;
  for (const auto& entry : kernels::catalogue()) names.insert(entry.description.name);
  return names;
}

}  // namespace gridswarm::testing
