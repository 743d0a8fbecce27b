// Recognises the files of other programs for power systems (docs/reference/script-files.md).
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gridswarm/case.hpp"
#include "host/import/programs/generators.hpp"

namespace gridswarm::imports {

/// Throws InputError, with what to give instead, for the kinds of file that describe a network but hold no costs.
void refuse_files_without_costs(std::string_view text);

/// Nothing unless the text is the JSON of pandapower or of pglib-uc. Throws InputError with the place and the cause.
std::optional<Case> case_from_other_json(std::string_view text, const ExpectedSupply& supply, bool with_commitment,
                                         const text::Notify& notify);

/// The code cells of a Jupyter notebook as one script, or nothing if the text is no notebook.
std::optional<std::string> code_of_notebook(std::string_view text);

}  // namespace gridswarm::imports
