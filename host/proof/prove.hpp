#pragma once

#include "gridswarm/prove.hpp"

namespace gridswarm::proof {

/// Throws the InputError that `prove` would throw, without doing any of its work.
void validate_proof(const Case& system, const ProofSettings& settings);

}  // namespace gridswarm::proof
