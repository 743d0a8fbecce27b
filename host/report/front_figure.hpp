#pragma once

#include <string>

#include "gridswarm/front.hpp"

namespace gridswarm::report {

/// One SVG document: the points, with the best compromise marked.
std::string plot_front(const Case& system, const Front& front);

}  // namespace gridswarm::report
