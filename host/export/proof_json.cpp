// Writes the JSON of `prove` and `check` (docs/reference/commands.md).
#include <cmath>

#include "gridswarm/export.hpp"
#include "gridswarm/functions.hpp"
#include "gridswarm/names.hpp"
#include "host/export/json_parts.hpp"

namespace gridswarm {
namespace {

text::Json claim_to_json(const ClaimVerdict& claim, std::size_t periods) {
  text::Json nearest;
  if (claim.nearest) {
    nearest = {{"cost", claim.nearest->cost},
               {"distance", claim.nearest->distance},
               {"solution", exports::solution_to_json(claim.nearest->solution, periods)}};
  }
  return {{"cost", claim.claimed},
          {"stands", claim.stands()},
          {"matches", claim.matches},
          {"difference", claim.difference},
          {"allowance", claim.allowance},
          {"feasible_as_printed", claim.feasible_as_printed},
          {"below_bound", claim.below_bound},
          {"lower_bound", std::isfinite(claim.lower_bound) ? text::Json(claim.lower_bound) : text::Json()},
          {"nearest", nearest}};
}

}  // namespace

std::string audit_to_json(const Problem& problem, const Audit& audit) {
  const Assessment& assessment = audit.assessment;
  text::Json violations = text::Json::array();
  for (const Violation& violation : assessment.violations) violations.push_back(violation.message);
  text::Json json = {
      {"objective", assessment.objective}, {"feasible", assessment.feasible}, {"violations", violations}};
  const Case* system = std::get_if<Case>(&problem);
  if (system != nullptr) {
    json["cost"] = assessment.cost;
    json["loss"] = assessment.loss;
    json["emission"] = assessment.emission;
    json["imbalance"] = assessment.imbalance;
  } else {
    const double minimum = known_minimum(std::get<Function>(problem));
    json["known_minimum"] = minimum;
    json["error"] = assessment.objective - minimum;
  }
  if (audit.claim) json["claim"] = claim_to_json(*audit.claim, system != nullptr ? system->demand.size() : 1);
  return exports::json_line(json);
}

std::string proof_to_json(const Case& system, const Proof& proof) {
  const text::Json null;
  const std::size_t periods = system.demand.size();
  text::Json json = {{"format", "gridswarm-proof/1"},
                     {"problem", system.name},
                     {"status", name_of(proof.status)},
                     {"lower_bound", proof.status == ProofStatus::kInfeasible ? null : text::Json(proof.lower_bound)},
                     {"cost", exports::or_null(proof.cost)},
                     {"gap", proof.cost ? text::Json(*proof.cost - proof.lower_bound) : null},
                     {"solution", proof.cost ? exports::solution_to_json(proof.solution, periods) : null},
                     {"periods", periods},
                     {"reason", proof.reason.empty() ? null : text::Json(proof.reason)},
                     {"nodes", proof.nodes},
                     {"seconds", proof.seconds}};
  exports::add_dispatch_details(json, system, proof.solution, proof.prices);
  return exports::json_line(json);
}

}  // namespace gridswarm
