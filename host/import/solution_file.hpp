// Somebody's solution, in any of the forms of docs/reference/input-files.md.
#pragma once

#include <string>
#include <vector>

#include "host/tables/document.hpp"
#include "host/text/text.hpp"

namespace gridswarm::imports {

struct SolutionFile {
  std::vector<double> values;  ///< Period after period.
  std::vector<int> decimals;   ///< The decimal places that each value was printed with.
};

/// `expected_count` only settles what a comma or a column of 1, 2, 3 means: the caller reports a wrong length.
/// With `periods`, a table that has the periods across and the units down is refused. Throws InputError.
SolutionFile read_solution_file(const std::string& path, std::size_t expected_count, std::size_t periods = 1,
                                const text::Notify& notify = {});

SolutionFile solution_from_document(tables::Document document, std::size_t expected_count, std::size_t periods = 1);

}  // namespace gridswarm::imports
