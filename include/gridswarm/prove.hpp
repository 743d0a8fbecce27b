// How good a dispatch can be: a lower bound on the cost that holds for every dispatch that `check` accepts.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "gridswarm/error.hpp"

namespace gridswarm {

struct ProofSettings {
  double gap = 0.001;                ///< Stop when the cost is within this much of the bound.
  std::optional<double> time_limit;  ///< Seconds.
  /// Unlike the time limit, this gives the same answer every time. Closing eld40 takes under 150,000 steps.
  std::optional<std::int64_t> step_limit;
  std::size_t memory_limit = std::size_t{1} << 30;  ///< Bytes, for the tree.
  std::vector<double> start;                        ///< A dispatch to beat, or none. An infeasible one is ignored.
  const std::atomic<bool>* interrupt = nullptr;     ///< Set it to stop with the bound so far.
  NoticeHandler on_notice;                          ///< Told if `search_and_prove` cannot make its search.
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
  std::vector<std::vector<double>> prices;  ///< Of `solution`, as in a Result.
};

/// Branch and bound, as in docs/internals/proof.md. Throws InputError for a malformed case or settings.
Proof prove(const Case& system, const ProofSettings& settings = {});

/// What `gridswarm prove` does: unless the settings have a `start`, it takes the best dispatch of a short search as the
/// start of `prove`. The search runs on the CPU, and may use a quarter of the time limit.
Proof search_and_prove(const Case& system, ProofSettings settings = {});

}  // namespace gridswarm
