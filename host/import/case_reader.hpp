#pragma once

#include <string_view>

#include "gridswarm/case.hpp"

namespace gridswarm::imports {

/// The `loss` object of a case file, alone or inside its case. Throws InputError.
Loss loss_from_json(std::string_view text, bool& states_base);

}  // namespace gridswarm::imports
