#include <fmt/format.h>

#include "gridswarm/minimize.hpp"
#include "host/export/json_parts.hpp"
#include "host/limits/limits.hpp"
#include "host/study/plan_json.hpp"
#include "host/text/digest.hpp"

namespace gridswarm::study {
namespace {

constexpr std::string_view kStudyFormat = "gridswarm-study/2";
/// Its cells have neither a revision, which is then 1, nor a slot, which is then their place.
constexpr std::string_view kFirstStudyFormat = "gridswarm-study/1";

std::string identity(const Problem& problem) {
  if (const auto* system = std::get_if<Case>(&problem)) {
    // Times are only labels, and a study that was begun without them must resume.
    Case unlabelled = *system;
    unlabelled.times.clear();
    return case_to_json(unlabelled);
  }
  const auto& function = std::get<Function>(problem);
  if (function.own) return fmt::format("{} {}", function.name, function.own->digest);
  return fmt::format("{} {} {}", function.name, function.dimension, function.shift);
}

text::Json search_json(const Settings& settings) {
  text::Json json = exports::settings_to_json(settings);
  json.erase("runs");
  json.erase("first_run");
  return json;
}

text::Json subject_json(const Subject& subject) {
  text::Json json = {{"label", subject.label}};
  if (const auto* function = std::get_if<Function>(&subject.problem)) {
    json["function"] = function->name;
    json["dimension"] = function->dimension;
    json["shift"] = function->shift;
    if (!function->cec_data.empty()) json["cec_data"] = function->cec_data;
    if (function->own) json["digest"] = function->own->digest;
    if (subject.minimum) json["minimum"] = *subject.minimum;
  } else {
    json["case"] = text::parse_json(case_to_json(std::get<Case>(subject.problem)));
  }
  return json;
}

Subject read_subject(const text::Json& json) {
  const text::JsonObject entry(json, "problems",
                               {"label", "case", "function", "dimension", "shift", "cec_data", "digest", "minimum"});
  if (entry.has("case"))
    return {entry.text("label"), case_from_json(text::to_text(entry.at("case")), entry.text("label"))};
  const auto dimension = static_cast<int>(read_integer(entry, "dimension", 0, limits::kDimension).value_or(0));
  Function function{entry.text("function"), dimension, entry.at("shift") == true, entry.text("cec_data")};
  if (entry.has("digest")) function.own = std::make_shared<OwnFunction>(OwnFunction{.digest = entry.text("digest")});
  return {entry.text("label"), function, entry.optional_number("minimum")};
}

Cell read_cell(const text::Json& json, std::size_t place, const std::map<std::string, std::size_t>& subjects) {
  const text::JsonObject entry(json, "cells",
                               {"problem", "algorithm", "part", "budget", "revision", "slot", "settings"});
  const auto subject = subjects.find(entry.text("problem"));
  if (subject == subjects.end()) entry.fail(fmt::format("there is no problem '{}'", entry.text("problem")));
  const text::JsonObject settings(entry.at("settings"), "settings",
                                  with_aim_keys(with_setting_keys({"algorithm", "digest"})));
  Settings named{.algorithm = settings.text("algorithm")};
  if (settings.has("digest")) {
    named.own_algorithm = std::make_shared<OwnAlgorithm>(OwnAlgorithm{named.algorithm, settings.text("digest")});
  }
  return {subject->second,
          entry.text("algorithm"),
          entry.text("part"),
          read_settings(settings, read_aim(settings, named)),
          read_integer(entry, "budget", 1, kMostEvaluations),
          static_cast<int>(read_integer(entry, "revision", 1, kLastRevision).value_or(1)),
          static_cast<std::size_t>(read_integer(entry, "slot", 0, kLastSlot).value_or(place))};
}

text::Json printed_json(const Printed& printed) {
  text::Json json = {{"problem", printed.problem}, {"algorithm", printed.algorithm}, {"source", printed.source}};
  if (printed.best) json["best"] = *printed.best;
  if (printed.mean) json["mean"] = *printed.mean;
  if (printed.std) json["std"] = *printed.std;
  return json;
}

/// One entry a line, so that two studies can be compared with diff.
template <class Item, class Convert>
std::string lines(const std::vector<Item>& items, const Convert& convert) {
  std::string text = "[";
  for (const Item& item : items) text += (text.size() > 1 ? ",\n    " : "\n    ") + text::to_text(convert(item));
  return text + (items.empty() ? "]" : "\n  ]");
}

std::string first_difference(const text::Json& kept, const text::Json& wanted) {
  for (const text::Json* side : {&kept, &wanted}) {
    for (const auto& item : side->items()) {
      const text::Json absent = item.key() == "precision" ? text::Json("double") : text::Json();
      const text::Json old = kept.value(item.key(), absent);
      const text::Json fresh = wanted.value(item.key(), absent);
      if (old == fresh) continue;
      if (old.is_object() && fresh.is_object()) return first_difference(old, fresh);
      return fmt::format("{} is {}, not {}", item.key(), text::to_text(old), text::to_text(fresh));
    }
  }
  return {};
}

}  // namespace

std::string design_to_json(const Design& design) {
  const auto cell_json = [&design](const Cell& cell) {
    text::Json json = {{"problem", design.subjects[cell.subject].label}, {"algorithm", cell.algorithm}};
    if (!cell.part.empty()) json["part"] = cell.part;
    if (cell.budget) json["budget"] = *cell.budget;
    json["revision"] = cell.revision;
    json["slot"] = cell.slot;
    json["settings"] = exports::settings_to_json(cell.settings);
    return json;
  };
  return fmt::format(
      "{{\n  \"format\": \"{}\",\n  \"version\": {},\n  \"title\": {},\n  \"notes\": {},\n  \"problems\": {},\n"
      "  \"cells\": {},\n  \"published\": {}\n}}\n",
      kStudyFormat, text::to_text(design.version), text::to_text(design.title),
      lines(design.notes, [](const std::string& note) { return text::Json(note); }),
      lines(design.subjects, subject_json), lines(design.cells, cell_json), lines(design.printed, printed_json));
}

Design design_from_json(std::string_view text, const std::string& origin) try {
  const text::Json json = text::parse_json(text);
  const text::Json format = json.is_object() ? json.value("format", text::Json()) : text::Json();
  if (format != kStudyFormat && format != kFirstStudyFormat) {
    throw InputError(fmt::format("the format is not \"{}\"; was it made by a later gridswarm?", kStudyFormat));
  }
  const text::JsonObject top(json, "", {"format", "version", "title", "notes", "problems", "cells", "published"});
  Design design{top.text("version"), top.text("title"), read_notes(top), {}, {}, read_printed(top)};
  std::map<std::string, std::size_t> places;
  for (const text::Json& subject : top.list("problems")) {
    design.subjects.push_back(read_subject(subject));
    places[design.subjects.back().label] = design.subjects.size() - 1;
  }
  for (const text::Json& cell : top.list("cells")) {
    design.cells.push_back(read_cell(cell, design.cells.size(), places));
  }
  return design;
} catch (const InputError& error) {
  throw InputError(fmt::format("{}: {}", origin, error.what()));
}

std::string digest_of(const Settings& settings) { return settings.own_algorithm ? settings.own_algorithm->digest : ""; }

bool same_problem(Problem a, Problem b) {
  // No run reads a reference cost, and a later release may know a better one.
  for (Case* system : {std::get_if<Case>(&a), std::get_if<Case>(&b)}) {
    if (system != nullptr) system->reference.reset();
  }
  return identity(a) == identity(b);
}

std::uint64_t problem_checksum(const Problem& problem) { return text::checksum(identity(problem)); }

std::string search_difference(const Settings& kept, const Settings& wanted) {
  return first_difference(search_json(kept), search_json(wanted));
}

std::string search_difference(const Cell& kept, const Cell& wanted) {
  if (kept.revision != wanted.revision) return fmt::format("revision is {}, not {}", kept.revision, wanted.revision);
  return search_difference(kept.settings, wanted.settings);
}

std::string describe_cells(const Design& design, const std::vector<std::size_t>& cells) {
  const Cell& first = design.cells[cells.front()];
  return fmt::format("{} on {}{}", first.algorithm, design.subjects[first.subject].label,
                     cells.size() == 1 ? "" : fmt::format(" and {} more", cells.size() - 1));
}

std::vector<std::uint64_t> fingerprints(const Design& design) {
  std::vector<std::uint64_t> problems;
  problems.reserve(design.subjects.size());
  for (const Subject& subject : design.subjects) problems.push_back(problem_checksum(subject.problem));
  std::vector<std::uint64_t> cells;
  cells.reserve(design.cells.size());
  for (const Cell& cell : design.cells) {
    // The first revision is not named, so that the batches of earlier releases keep their fingerprints.
    const std::string revision = cell.revision == 1 ? "" : fmt::format(" {}", cell.revision);
    cells.push_back(text::checksum(
        fmt::format("{} {}{}", problems[cell.subject], text::to_text(search_json(cell.settings)), revision)));
  }
  return cells;
}

}  // namespace gridswarm::study
