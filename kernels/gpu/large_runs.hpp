// The whole-run stages that spread over all of a device's processors, for populations too large for one block.
// Each is the `call` or the `workspace_bytes` of a Stage.
#pragma once

#include "kernels/registry/stage.hpp"

namespace gridswarm::kernels {

void track_best_in_slices(const Batch& batch, const Phase& phase, const Launch& launch);
size_t track_best_workspace(const Batch& batch);

void rank_by_merge_sort(const Batch& batch, const Phase& phase, const Launch& launch);
size_t merge_sort_workspace(const Batch& batch);

/// Has the current device load one of the library's own kernels. Gives the runtime's status, which is 0 for success.
int load_built_in_code();

}  // namespace gridswarm::kernels
