// An annealing that is cut off while it is hot has gained little, so under a time limit `auto` makes fewer runs, or
// shorter ones.
#pragma once

#include "host/search/run_searches.hpp"

namespace gridswarm::search {

/// Times a few generations, and lowers the runs and the iterations until they fit into `seconds`. Returns whether it
/// did.
bool fit_to_time(PreparedSearch& search, const Execution& execution, double seconds);

}  // namespace gridswarm::search
