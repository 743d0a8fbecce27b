// Divides a node's GPUs and cores among the ranks that run on it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gridswarm/solve.hpp"
#include "host/study/ranks.hpp"

namespace gridswarm::study {

struct DeviceClaim {
  std::size_t place = 0;   ///< Among the devices that the rank sees.
  bool is_shared = false;  ///< An earlier rank has it too.
};

/// `seen` has, for each rank of the node, the identities of the devices that it may use. Each rank in turn claims the
/// least used of its own; those with the fewest to choose from go first. Nothing for a rank that sees none.
std::optional<DeviceClaim> claim_device(const std::vector<std::vector<std::string>>& seen, std::size_t rank_on_node);

/// A rank takes one GPU. Where ranks outnumber GPUs, the rest use only their cores, unless CUDA is demanded.
/// Every rank of the node must call this.
Execution share_of_node(Execution execution, Ranks& ranks);

}  // namespace gridswarm::study
