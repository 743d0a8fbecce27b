// Runs a study, on one rank or several. Rank 0, the leader, alone touches the folder: it hands out batches, and makes
// some itself.
#pragma once

#include "gridswarm/study.hpp"
#include "host/study/ranks.hpp"

namespace gridswarm::study {

/// `run_study` on rank 0. `ranks` is null if there are no others.
StudyResult lead(const Study& study, const std::string& folder, const Execution& execution, Shard shard, Ranks* ranks);

/// On every other rank: makes the batches that rank 0 asks for, until it has none left.
void follow(Ranks& ranks, const Execution& execution);

}  // namespace gridswarm::study
