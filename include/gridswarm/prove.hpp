// How good a dispatch can be: a lower bound on the cost that holds for every dispatch that `check` accepts.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"

namespace gridswarm {

struct ProofSettings {
  double gap = 0.001;                ///< Stop when the cost is within this much of the bound.
  std::optional<double> time_limit;  ///< Seconds.
  /// Unlike the time limit, this gives the same answer every time. Closing eld40 takes under 150,000 steps.
  std::optional<std::int64_t> step_limit;
  std::size_t memory_limit = std::size_t{1} << 30;  ///< Bytes, for the tree.
  std::vector<double> start;                        ///< A dispatch to beat, or none. An infeasible one is ignored.
  const std::atomic<bool>* interrupt = nullptr;     ///< Set it to stop with the bound so far.
};

enum class ProofStatus { kOptimal, kBounded, kInfeasible };

struct Proof {
  ProofStatus status = ProofStatus::kBounded;
  double lower_bound = 0;        ///< Infinity for an infeasible case.
  std::optional<double> cost;    ///< Of `solution`, by the plain evaluator.
  std::vector<double> solution;  ///< The best feasible dispatch; empty if none was found.
  std::string reason;            ///< Why the gap stays open, or why the case is infeasible.
  std::int64_t nodes = 0;
  double seconds = 0;
};

/// Branch and bound, as in docs/internals/proof.md. Throws InputError for a malformed case or settings.
Proof prove(const Case& system, const ProofSettings& settings = {});

}  // namespace gridswarm
