// Settings with every default filled in and every limit checked.
#pragma once

#include <array>

#include "gridswarm/solve.hpp"
#include "kernels/registry/registry.hpp"

namespace gridswarm::search {

struct ResolvedSearch {
  Settings settings;
  const kernels::AlgorithmEntry* algorithm = nullptr;
  int dimension = 0;
  std::array<double, kernels::kMostParameters> parameters{};

  [[nodiscard]] kernels::Shape shape() const;
  /// What one run has spent after each of these generations, which are in rising order; 0 is the start.
  [[nodiscard]] std::vector<std::int64_t> evaluations_after(const std::vector<int>& generations) const;
};

ResolvedSearch resolve_search(const Problem& problem, const Settings& settings);
/// The same for a problem that is already checked. `system` is null unless it is a case.
ResolvedSearch resolve_search(const Case* system, int dimension, const Settings& settings);

// Both throw InputError.
void require_between(const Message& what, std::int64_t value, std::int64_t least, std::int64_t most);
void require_data_for(const Case& system, Objective objective);

}  // namespace gridswarm::search
