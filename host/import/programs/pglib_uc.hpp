// A case of the IEEE PES Power Grid Library for unit commitment.
#pragma once

#include "gridswarm/case.hpp"
#include "host/text/json.hpp"
#include "host/text/text.hpp"

namespace gridswarm::imports {

/// Without commitment, every unit runs and no reserve is held. Throws InputError with the place and the cause.
Case case_from_pglib_uc(const text::Json& root, bool with_commitment, const text::Notify& notify);

}  // namespace gridswarm::imports
