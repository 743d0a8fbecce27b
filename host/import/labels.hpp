// Matches the labels in a file with the names of a case's units, and lists labels in messages.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "gridswarm/case.hpp"
#include "host/tables/grid.hpp"

namespace gridswarm::imports {

class OutputNames {
 public:
  /// For outputs without names, whose labels can only number them.
  OutputNames() = default;
  /// The units, and then all other outputs if `all_outputs`.
  OutputNames(const Case& system, bool all_outputs);

  [[nodiscard]] bool empty() const { return names_.empty(); }
  /// The output that a label names. Capitals, punctuation and a unit in brackets do not matter.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view label) const;
  /// Whether the words may be labels, and not a title: one of them is a name, or all have numbers.
  [[nodiscard]] bool may_be_labels(const std::vector<std::string>& words) const;
  /// For each output, the index of its label. A label is a name, or numbers the outputs as P1, P2 do.
  /// Throws InputError with the cause alone.
  [[nodiscard]] std::vector<std::size_t> order_of(const std::vector<std::string>& labels,
                                                  const text::Notify& notify) const;

 private:
  [[noreturn]] void refuse_unknown(const std::string& label) const;

  std::vector<std::string> names_;
  bool are_given_ = false;  ///< Otherwise the names are G1, G2 and so on by default.
  /// Nothing for a spelling that several outputs share.
  std::unordered_map<std::string, std::optional<std::size_t>> by_name_, by_key_;
};

/// Such as "'a', 'b' and 'c'". A very long list ends with the count of the rest.
std::string quoted_list(const std::vector<std::string>& labels);

/// Puts `origin` before each notice. Unlike `notify`, the result is never empty.
text::Notify notices_about(const std::string& origin, const text::Notify& notify);
/// Names the rows above `end`, which a reader passes over, unless they are comments.
void report_titles(const tables::Grid& grid, std::size_t end, const text::Notify& notify);

enum class Statistic { kNone, kTotal, kOther, kLeast, kGreatest };
/// What a label such as "Average" or "Peak load" says that its row holds.
Statistic statistic_named(std::string_view label);
/// Whether one of its words is like those of "Fleet total" and "All units". A unit may have such a name too.
bool hints_at_total(std::string_view label);

}  // namespace gridswarm::imports
