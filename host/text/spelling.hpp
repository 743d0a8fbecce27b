#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gridswarm::text {

/// " (did you mean 'x'?)" for the known word nearest to a misspelt one, or nothing if none is near.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& known);

}  // namespace gridswarm::text
