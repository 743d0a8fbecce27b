#include "host/study/growth.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "gridswarm/names.hpp"
#include "host/study/revisions.hpp"
#include "host/text/message.hpp"

namespace gridswarm::study {
namespace {

std::map<std::string, std::size_t> subject_places(const Design& design) {
  std::map<std::string, std::size_t> places;
  for (const Subject& subject : design.subjects) places.emplace(subject.label, places.size());
  return places;
}

std::string subject_conflict(const Subject& kept, const Subject& wanted) {
  if (same_problem(kept.problem, wanted.problem)) return {};
  const auto* function = std::get_if<Function>(&kept.problem);
  const char* what = function == nullptr ? "case" : function->own ? "source or the box" : "dimension";
  return fmt::format("the {} of '{}' has changed", what, kept.label);
}

std::string cell_conflict(const Cell& kept, const Cell& wanted, const Subject& subject) {
  if (digest_of(kept.settings) != digest_of(wanted.settings)) {
    return fmt::format("the source of {} has changed since it was begun", kept.algorithm);
  }
  const Cell comparable = kept.revision == wanted.revision ? wanted : in_revision_of(kept, wanted, subject.problem);
  if (const std::string difference = search_difference(kept, comparable); !difference.empty()) {
    // The iterations follow from the budget, which is what the user gave.
    const bool is_budget = difference.starts_with("iterations") && kept.budget && wanted.budget != kept.budget;
    return fmt::format("for {} on {}, the setting {}", kept.algorithm, subject.label,
                       is_budget ? fmt::format("evaluations is {}", *kept.budget) : difference);
  }
  const RunRange old = kept.runs();
  const RunRange fresh = wanted.runs();
  if (fresh.first <= old.end && old.first <= fresh.end) return {};
  return fmt::format("{} on {} has the runs {} to {}, and the runs {} to {} would leave a gap", kept.algorithm,
                     subject.label, old.first, old.end - 1, fresh.first, fresh.end - 1);
}

/// Algorithms are ranked on a problem by one objective.
std::string objective_conflict(const Design& kept, const Design& wanted) {
  std::map<std::string, std::string> objectives;
  for (const Cell& cell : kept.cells) objectives[kept.subjects[cell.subject].label] = objective_text(cell.settings);
  for (const Cell& cell : wanted.cells) {
    const auto old = objectives.find(wanted.subjects[cell.subject].label);
    if (old == objectives.end() || old->second == objective_text(cell.settings)) continue;
    return fmt::format("the objective on {} is {}, not {}", old->first, old->second, objective_text(cell.settings));
  }
  return {};
}

bool share_an_algorithm(const Design& kept, const Design& wanted) {
  std::set<std::string> labels;
  for (const Cell& cell : kept.cells) labels.insert(cell.algorithm);
  return std::ranges::any_of(wanted.cells, [&labels](const Cell& cell) { return labels.contains(cell.algorithm); });
}

/// `wanted`, with the runs of both if they are of one revision.
Cell joined_cell(const Cell& kept, Cell wanted) {
  if (kept.revision != wanted.revision) return wanted;
  const std::int64_t end = std::max(kept.runs().end, wanted.runs().end);
  wanted.settings.first_run = std::min(kept.runs().first, wanted.runs().first);
  wanted.settings.runs = end - wanted.settings.first_run;
  return wanted;
}

void add_texts(Design& whole, const Design& wanted) {
  if (whole.title.empty()) whole.title = wanted.title;
  for (const std::string& note : wanted.notes) {
    if (std::ranges::count(whole.notes, note) == 0) whole.notes.push_back(note);
  }
  for (const Printed& row : wanted.printed) {
    if (std::ranges::count(whole.printed, row) == 0) whole.printed.push_back(row);
  }
}

/// `kept`, followed by what only `wanted` has.
Design appended(Design kept, const Design& wanted, const CellMatches& matches) {
  add_texts(kept, wanted);
  std::map<std::string, std::size_t> places = subject_places(kept);
  for (std::size_t k = 0; k < matches.size(); ++k) {
    Cell cell = wanted.cells[k];
    const Subject& subject = wanted.subjects[cell.subject];
    const auto [place, is_new] = places.emplace(subject.label, kept.subjects.size());
    if (is_new) kept.subjects.push_back(subject);
    cell.subject = place->second;
    if (matches[k]) {
      Cell& old = kept.cells[*matches[k]];
      cell.part = old.part;
      old = joined_cell(old, cell);
    } else {
      kept.cells.push_back(cell);
    }
  }
  return kept;
}

}  // namespace

CellMatches match_cells(const Design& kept, const Design& wanted) {
  std::map<std::pair<std::string, std::string>, std::size_t> places;
  for (std::size_t k = 0; k < kept.cells.size(); ++k) {
    places[{kept.subjects[kept.cells[k].subject].label, kept.cells[k].algorithm}] = k;
  }
  CellMatches matches;
  for (const Cell& cell : wanted.cells) {
    const auto found = places.find({wanted.subjects[cell.subject].label, cell.algorithm});
    matches.push_back(found == places.end() ? std::nullopt : std::optional(found->second));
  }
  return matches;
}

std::string design_conflict(const Design& kept, const Design& wanted) {
  const std::map<std::string, std::size_t> places = subject_places(kept);
  bool share_a_problem = false;
  for (const Subject& subject : wanted.subjects) {
    const auto old = places.find(subject.label);
    if (old == places.end()) continue;
    share_a_problem = true;
    if (std::string why = subject_conflict(kept.subjects[old->second], subject); !why.empty()) return why;
  }
  // That is far more likely to be a mistaken folder than a study that grows.
  if (!share_a_problem && !share_an_algorithm(kept, wanted)) return "it has other problems and other algorithms";

  const CellMatches matches = match_cells(kept, wanted);
  for (std::size_t k = 0; k < matches.size(); ++k) {
    if (!matches[k]) continue;
    const Cell& cell = wanted.cells[k];
    std::string why = cell_conflict(kept.cells[*matches[k]], cell, wanted.subjects[cell.subject]);
    if (!why.empty()) return why;
  }
  return objective_conflict(kept, wanted);
}

std::optional<Message> forgotten_budget(const Design& kept, const Design& wanted) {
  const CellMatches matches = match_cells(kept, wanted);
  for (std::size_t k = 0; k < matches.size() && !kept.cells.empty(); ++k) {
    const Cell& cell = wanted.cells[k];
    if (!cell.has_default_budget) continue;
    // The default is the same for all cells, so one kept cell that has it settles the matter.
    if (std::ranges::find(kept.cells, cell.budget, &Cell::budget) != kept.cells.end()) return std::nullopt;
    const Cell& old = kept.cells[matches[k].value_or(0)];
    if (matches[k] && search_difference(old.settings, cell.settings).empty()) continue;
    return old.budget ? text::setting("evaluations", std::to_string(*old.budget))
                      : text::setting("iterations", std::to_string(old.settings.iterations.value_or(0)));
  }
  return std::nullopt;
}

void adopt_references(const Design& kept, Design& wanted) {
  const std::map<std::string, std::size_t> places = subject_places(kept);
  for (Subject& subject : wanted.subjects) {
    const auto old = places.find(subject.label);
    if (auto* system = std::get_if<Case>(&subject.problem); system != nullptr && old != places.end())
      system->reference = std::get<Case>(kept.subjects[old->second].problem).reference;
  }
}

void assign_slots(const Design& kept, Design& wanted) {
  std::size_t next = 0;
  for (const Cell& cell : kept.cells) next = std::max(next, cell.slot + 1);
  const CellMatches matches = match_cells(kept, wanted);
  for (std::size_t k = 0; k < matches.size(); ++k) {
    const bool goes_on = matches[k] && kept.cells[*matches[k]].revision == wanted.cells[k].revision;
    wanted.cells[k].slot = goes_on ? kept.cells[*matches[k]].slot : next++;
  }
}

Design joined(const Design& kept, const Design& wanted) {
  const CellMatches matches = match_cells(kept, wanted);
  const auto matched = std::ranges::count_if(matches, [](const auto& match) { return match.has_value(); });
  if (matched < std::ssize(kept.cells)) return appended(kept, wanted, matches);
  Design whole = wanted;
  whole.version = kept.version;
  for (std::size_t k = 0; k < matches.size(); ++k) {
    if (matches[k]) whole.cells[k] = joined_cell(kept.cells[*matches[k]], wanted.cells[k]);
  }
  // A command without the plan should not lose what the plan said.
  if (whole.title.empty() && whole.printed.empty() && !(kept.title.empty() && kept.printed.empty())) {
    add_texts(whole, kept);
  }
  return whole;
}

std::int64_t planned_runs(const Design& design) {
  std::int64_t runs = 0;
  for (const Cell& cell : design.cells) runs += cell.settings.runs;
  return runs;
}

}  // namespace gridswarm::study
