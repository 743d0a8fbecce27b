// What the proof adds to the output of `solve` and `check`.
#pragma once

#include <optional>

#include "gridswarm/check.hpp"
#include "gridswarm/solve.hpp"
#include "host/cli/command.hpp"
#include "host/import/solution_file.hpp"
#include "host/proof/claim.hpp"
#include "host/text/json.hpp"

namespace gridswarm::cli {

/// How far the best run of a search lies above a proven bound.
class Gap {
 public:
  /// Has no bound for a benchmark function, after Ctrl-C, or with --no-bound.
  Gap(const Problem& problem, const Result& result, const Arguments& arguments);

  /// The keys are null where there is no value.
  [[nodiscard]] text::Json added_to(text::Json head) const;
  void print() const;

 private:
  std::string subject_;  ///< What is bounded, unless it is the cost.
  std::optional<double> lower_bound_;
  std::optional<double> gap_;
};

/// The cost given with --claimed, and what became of it.
struct Claim {
  /// Nothing without --claimed. `Subject` is Case or Function.
  template <class Subject>
  static std::optional<Claim> judge(const Subject& subject, const imports::SolutionFile& solution,
                                    const Assessment& assessment, const Arguments& arguments);

  [[nodiscard]] text::Json added_to(text::Json head, std::size_t periods = 1) const;
  void print(const Case& system) const;
  void print(const Function& function) const;

  double cost = 0;
  proof::ClaimVerdict verdict;
};

/// Rounded down so that the printed figure is a bound too.
std::string bound_text(double lower_bound, int places = 4);
/// One period a line, or one output a line if there is one period.
void print_dispatch(const Case& system, std::span<const double> dispatch);

}  // namespace gridswarm::cli
