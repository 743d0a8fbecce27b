#pragma once

#include "gridswarm/prove.hpp"
#include "host/case/objective.hpp"

namespace gridswarm::proof {

/// Throws the InputError that `prove` would throw, without doing any of its work.
void validate_proof(const Case& system, const ProofSettings& settings);

/// `prove`. Only a case with several periods or with coupling rows takes other `weights` than those of the cost.
Proof prove_without_prices(const Case& system, const ProofSettings& settings,
                           const cases::ObjectiveWeights& weights = {});

}  // namespace gridswarm::proof
