// A table of digests. Each line is `COMMAND PROBLEM KEY=VALUE... -> OUTCOME`: a call of the library, and what it gave.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "gridswarm/solve.hpp"

namespace released {

inline constexpr std::string_view kArrow = " -> ";

struct Row {
  std::string call;
  std::string outcome;  ///< Empty if the line has none yet.

  /// False for a call that runs on the CPU only, or would take an emulated GPU too long.
  [[nodiscard]] bool suits_cuda() const;
};

std::vector<Row> read_table(const std::filesystem::path& file);

/// Makes the call, and returns its outcome. A PROBLEM that ends in .json is a file in `inputs`.
/// Throws if the search ran anywhere but on the CPU target or the back end that `execution` asks for.
std::string outcome_of(const std::string& call, const std::filesystem::path& inputs, gridswarm::Execution execution);

}  // namespace released
