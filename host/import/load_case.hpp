#pragma once

#include <string>

#include "gridswarm/problem.hpp"
#include "host/tables/document.hpp"

namespace gridswarm::imports {

/// A built-in case or a file of any kind in docs/reference/input-files.md, with the options applied.
Case load_case(const std::string& name, const ProblemOptions& options);
Case case_from_document(tables::Document document, const ProblemOptions& options);
Case case_with_options(Case system, const ProblemOptions& options);

}  // namespace gridswarm::imports
