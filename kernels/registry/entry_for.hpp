// Makes an algorithm's entry for the registry from its type. Host code calls this, on the portable copy of the type.
#pragma once

#include "kernels/algorithms/algorithm.hpp"
#include "kernels/registry/registry.hpp"

namespace gridswarm::kernels {

template <class A>
StateSizes state_sizes_of(const Shape& shape) {
  portable::Sizing sizing{shape};
  return {.run_values = typename A::RunState{sizing}.size(),
          .member_rows = typename A::MemberState{sizing}.size(),
          .archive_entries = A::archive_entries(shape),
          .scratch_rows = A::scratch_rows(shape)};
}

template <class A>
AlgorithmEntry entry_for(const std::function<AlgorithmStages(const Target&)>& stages) {
  AlgorithmEntry entry{.description = A::kDescription,
                       .needs = A::kNeeds,
                       .state_sizes = state_sizes_of<A>,
                       .start_phase_count = A::start_phase_count,
                       .phase_count = A::phase_count,
                       .phase = A::phase,
                       .keeps_repaired_unit_points = A::keeps_repaired_unit_points,
                       .stages = stages};
  if constexpr (requires { &A::default_size; }) entry.default_size = A::default_size;
  if constexpr (requires { &A::active_members; }) entry.active_members = A::active_members;
  return entry;
}

}  // namespace gridswarm::kernels
