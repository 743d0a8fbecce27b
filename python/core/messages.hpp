// Errors and notices in Python's terms.
#pragma once

#include "gridswarm/error.hpp"
#include "python/core/casters.hpp"

namespace gridswarm::python {

/// Keeps a call's notices, which may come on any one thread, until Python gives them as warnings.
struct Notices {
  std::vector<std::string> texts;

  [[nodiscard]] NoticeHandler handler();
  void add(const std::vector<Notice>& notices);
};

/// Also turns the library's exceptions into the package's.
void bind_messages(nb::module_& module);

}  // namespace gridswarm::python
