// The branches of a MATPOWER case as the lines of its DC model.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "host/import/programs/matpower_matrix.hpp"

namespace gridswarm::imports {

/// For the number of each bus, whether it is connected.
using MatpowerBuses = std::map<double, bool>;

std::string bus_name(double number);

/// Those in service between connected buses, named after their rows. Adds to `unread` what the branches also state.
std::vector<TransmissionLine> matpower_lines(const scripts::Script& script, const MatpowerBuses& buses,
                                             std::vector<std::string>& unread);

}  // namespace gridswarm::imports
