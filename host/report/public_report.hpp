#pragma once

#include "gridswarm/report.hpp"
#include "host/report/analysis.hpp"

namespace gridswarm::report {

/// The numbers of an analysis in the structs of the public interface, which point into nothing.
Report public_report(const Analysis& analysis);

}  // namespace gridswarm::report
