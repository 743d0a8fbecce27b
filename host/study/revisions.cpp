#include "host/study/revisions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "host/search/search_problem.hpp"
#include "host/study/growth.hpp"
#include "host/study/schedule.hpp"
#include "host/text/message.hpp"
#include "kernels/registry/registry.hpp"

namespace gridswarm::study {
namespace {

constexpr std::string_view kRevisionNote = "Several revisions of ";

kernels::Domain kind_of(const Problem& problem) {
  const auto* system = std::get_if<Case>(&problem);
  return system != nullptr ? search::domain_of(*system) : kernels::Domain::kFunction;
}

/// The runs of the batches that are not damaged, in rising order of their first.
std::vector<RunRange> sound_runs(const Folder& folder, std::size_t cell) {
  std::vector<RunRange> ranges;
  folder.read(cell, [&ranges](const RunBatch& batch) { ranges.push_back(batch.range()); }, {});
  return ranges;
}

/// Copies cells of one revision into a study of their own, and returns its path. Doing so twice does no harm.
std::string set_aside(const Folder& kept, const std::vector<std::size_t>& cells, int revision) {
  Design aside{.version = kept.design().version};
  std::map<std::size_t, std::size_t> subjects;
  for (const std::size_t place : cells) {
    Cell cell = kept.design().cells[place];
    const auto [subject, is_new] = subjects.emplace(cell.subject, aside.subjects.size());
    if (is_new) aside.subjects.push_back(kept.design().subjects[cell.subject]);
    cell.subject = subject->second;
    cell.slot = aside.cells.size();
    cell.algorithm += fmt::format(" (revision {})", revision);
    // No more runs can be made, so those after the last are not missing.
    const std::vector<RunRange> runs = sound_runs(kept, place);
    cell.settings.first_run = runs.front().first;
    cell.settings.runs = std::ranges::max(runs, {}, &RunRange::end).end - runs.front().first;
    aside.cells.push_back(std::move(cell));
  }
  const Folder copy(fmt::format("{}/revision-{}", kept.path(), revision), aside);
  for (std::size_t k = 0; k < cells.size(); ++k) {
    kept.read(cells[k], [&](const RunBatch& batch) { copy.store(k, batch); }, {});
  }
  return copy.path();
}

}  // namespace

int current_revision(const Problem& problem, const Settings& resolved) {
  const kernels::AlgorithmEntry* entry =
      resolved.own_algorithm ? nullptr : kernels::find_algorithm(resolved.algorithm, kind_of(problem));
  return entry != nullptr ? entry->description.revision : 1;
}

bool is_current(const Design& design, const Cell& cell) {
  return cell.revision == current_revision(design.subjects[cell.subject].problem, cell.settings);
}

Cell in_revision_of(const Cell& kept, Cell wanted, const Problem& problem) {
  const Settings defaults = resolve(problem, {.algorithm = wanted.settings.algorithm});
  Settings& settings = wanted.settings;
  if (settings.population == defaults.population) settings.population = kept.settings.population;
  if (settings.parameters == defaults.parameters) settings.parameters = kept.settings.parameters;
  if (settings.coordinates == defaults.coordinates) settings.coordinates = kept.settings.coordinates;
  if (wanted.budget && wanted.budget == kept.budget) settings.iterations = kept.settings.iterations;
  wanted.revision = kept.revision;
  return wanted;
}

void settle_revisions(const Folder& kept, Design& wanted, const text::Notify& notify) {
  // Places in the kept design, by their revision.
  std::map<int, std::vector<std::size_t>> finished;
  std::map<int, std::vector<std::size_t>> unfinished;
  const CellMatches matches = match_cells(kept.design(), wanted);
  for (std::size_t k = 0; k < matches.size(); ++k) {
    Cell& cell = wanted.cells[k];
    if (!matches[k] || kept.design().cells[*matches[k]].revision == cell.revision) continue;
    const std::size_t place = *matches[k];
    const Cell& old = kept.design().cells[place];
    const std::vector<RunRange> runs = sound_runs(kept, place);
    if (missing_runs(cell.runs(), runs).empty()) {
      cell = in_revision_of(old, cell, wanted.subjects[cell.subject].problem);
      finished[old.revision].push_back(place);
    } else if (old.revision > cell.revision) {
      throw InputError(text::compose(
          "{} holds revision {} of {}, but this gridswarm has only revision {}; use a later gridswarm, or give another "
          "{}",
          kept.path(), old.revision, describe_cells(kept.design(), {place}), cell.revision, text::setting("folder")));
    } else if (!runs.empty()) {
      unfinished[old.revision].push_back(place);
    }
  }

  for (const auto& [revision, cells] : finished) {
    if (!notify) continue;
    notify(
        text::compose("the finished runs of {} were made by its revision {}, and are kept; for this gridswarm's "
                      "revision, give another {}",
                      describe_cells(kept.design(), cells), revision, text::setting("folder")));
  }
  for (const auto& [revision, cells] : unfinished) {
    const std::string path = set_aside(kept, cells, revision);
    if (!notify) continue;
    notify(fmt::format(
        "{} needs more runs, but was begun by its revision {}; all its runs are made again, so that two revisions are "
        "not mixed, and the old ones are kept as the study {}",
        describe_cells(kept.design(), cells), revision, path));
  }
}

void note_mixed_revisions(Design& design) {
  std::erase_if(design.notes, [](const std::string& note) { return note.starts_with(kRevisionNote); });
  // For each algorithm and kind of problem, the problems of each revision.
  std::map<std::pair<std::string, kernels::Domain>, std::map<int, std::vector<std::string>>> groups;
  for (const Cell& cell : design.cells) {
    const Subject& subject = design.subjects[cell.subject];
    groups[{cell.algorithm, kind_of(subject.problem)}][cell.revision].push_back(subject.label);
  }
  for (const auto& [key, revisions] : groups) {
    if (revisions.size() < 2) continue;
    std::vector<std::string> lists;
    for (const auto& [revision, labels] : revisions) {
      lists.push_back(fmt::format("revision {} on {}", revision, fmt::join(labels, ", ")));
    }
    design.notes.push_back(fmt::format("{}{} made these runs: {}.", kRevisionNote, key.first, fmt::join(lists, "; ")));
  }
}

}  // namespace gridswarm::study
