// The library's structs of settings, which the package fills in from keyword arguments.
#pragma once

#include "python/core/casters.hpp"

namespace gridswarm::python {

void bind_settings(nb::module_& module);

}  // namespace gridswarm::python
