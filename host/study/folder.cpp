#include "host/study/folder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <fstream>

#include "gridswarm/error.hpp"
#include "gridswarm/names.hpp"
#include "host/study/growth.hpp"
#include "host/study/own_code.hpp"
#include "host/study/revisions.hpp"
#include "host/study/scraps.hpp"
#include "host/text/files.hpp"
#include "host/text/message.hpp"

namespace gridswarm::study {
namespace {

namespace fs = std::filesystem;

std::string manifest_path(const std::string& folder) { return folder + "/study.json"; }

std::optional<RunRange> range_in_name(const std::string& name) {
  const char* end = name.data() + name.size();
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  const char* dash = std::from_chars(name.data(), end, first).ptr;
  if (dash != end) std::from_chars(dash + 1, end, last);
  if (name != fmt::format("{}-{}.bin", first, last) || last < first) return std::nullopt;
  return RunRange{first, std::int64_t{last} + 1};
}

void refuse_other_contents(const std::string& folder) {
  for (const char* name : {"runs.csv", "report.html", "batches"}) {
    if (exists(folder + "/" + name)) {
      throw InputError(text::compose("{} has {} but no study.json, so it cannot be resumed; give another {}", folder,
                                     name, text::setting("folder")));
    }
  }
}

}  // namespace

Folder::Folder(std::string path)
    : path_(std::move(path)),
      design_(design_from_json(text::read_text_file(manifest_path(path_)), manifest_path(path_))),
      fingerprints_(fingerprints(design_)) {}

Folder::Folder(std::string path, const Design& design, const text::Notify& notify) : path_(std::move(path)) {
  // Through its text, so that the design is to the letter what a later reader of the folder will see.
  const std::string text = design_to_json(design);
  design_ = design_from_json(text, "the study");
  take_own_code(design_, design);
  for (std::size_t k = 0; k < design.cells.size(); ++k)
    design_.cells[k].has_default_budget = design.cells[k].has_default_budget;
  make_folder(path_);
  locks_.emplace(path_).at_top_level([&] { open(text, notify); });
}

void Folder::open(const std::string& text, const text::Notify& notify) {
  if (is_study_folder(path_)) {
    const Folder kept(path_);
    const std::string whole = design_to_json(grow(kept, notify));
    if (whole != design_to_json(kept.design())) text::write_file_atomically(manifest_path(path_), whole);
  } else {
    refuse_other_contents(path_);
    text::write_file_atomically(manifest_path(path_), text);
  }
  fingerprints_ = fingerprints(design_);
  remove_scraps(path_, *locks_);
}

Design Folder::grow(const Folder& kept, const text::Notify& notify) {
  if (const auto budget = forgotten_budget(kept.design(), design_)) {
    throw InputError(text::compose(
        "{} holds a study with other settings: its runs do not have the default budget; give {} as before, or state "
        "another budget, or give another {}",
        path_, *budget, text::setting("folder")));
  }
  if (const std::string conflict = design_conflict(kept.design(), design_); !conflict.empty()) {
    throw InputError(text::compose("{} holds a study with other settings: {}; give another {}", path_, conflict,
                                   text::setting("folder")));
  }
  adopt_references(kept.design(), design_);
  settle_revisions(kept, design_, notify);
  assign_slots(kept.design(), design_);
  Design whole = joined(kept.design(), design_);
  if (whole.cells.size() > kMostCells) {
    throw InputError(
        text::compose("{} would have more pairs of problem and algorithm than the limit of {}; give another {}", path_,
                      kMostCells, text::setting("folder")));
  }
  note_mixed_revisions(whole);
  if (const std::int64_t others = planned_runs(whole) - planned_runs(design_); others > 0 && notify) {
    notify(fmt::format("the study in {} has {} more runs than are asked for now; they stay, and the report covers them",
                       path_, others));
  }
  return whole;
}

std::string Folder::cell_path(std::size_t cell) const {
  return fmt::format("{}/batches/{}", path_, design_.cells[cell].slot);
}

std::string Folder::batch_path(std::size_t cell, RunRange runs) const {
  return fmt::format("{}/{}-{}.bin", cell_path(cell), runs.first, runs.end - 1);
}

void Folder::store(std::size_t cell, const RunBatch& batch) const {
  make_folder(cell_path(cell));
  const std::string bytes = encode(batch);
  const auto write = [&] { text::write_file_atomically(batch_path(cell, batch.range()), bytes); };
  try {
    locks_.value().as_writer(design_.cells[cell].slot, write);
  } catch (const InputError&) {
    // Some network file systems keep their locks to one node, so another node may have taken the file for a scrap.
    locks_.value().as_writer(design_.cells[cell].slot, write);
  }
}

std::vector<RunRange> Folder::stored(std::size_t cell) const {
  std::vector<RunRange> ranges;
  for (const fs::path& file : files_in(cell_path(cell))) {
    if (const auto range = range_in_name(file.filename())) ranges.push_back(*range);
  }
  std::ranges::sort(ranges, {}, &RunRange::first);
  return ranges;
}

std::optional<RunBatch> Folder::load(std::size_t cell, RunRange runs) const {
  std::optional<RunBatch> batch = decode(read_bytes(batch_path(cell, runs)).value_or(""));
  const bool belongs = batch && batch->fingerprint == fingerprints_[cell] && batch->range().first == runs.first &&
                       batch->range().end == runs.end && std::ssize(batch->outcomes) == runs.size();
  return belongs ? std::move(batch) : std::nullopt;
}

void Folder::read(std::size_t cell, const std::function<void(const RunBatch&)>& visit,
                  const text::Notify& notify) const {
  for (const RunRange runs : stored(cell)) {
    if (const std::optional<RunBatch> batch = load(cell, runs)) {
      visit(*batch);
    } else if (notify) {
      notify(batch_path(cell, runs) + " is damaged or of another study, and is left out");
    }
  }
}

void Folder::tidy(std::size_t cell, const text::Notify& notify) const {
  for (const RunRange runs : stored(cell)) {
    if (load(cell, runs)) continue;
    const std::string path = batch_path(cell, runs);
    if (notify) notify(path + " is damaged or of another study; its runs will be made again");
    std::error_code error;
    fs::remove(path, error);
    if (error) throw MachineError(fmt::format("cannot remove {}: {}", path, error.message()));
  }
}

std::string Folder::reference_front_path(std::size_t cell) const {
  const Cell& planned = design_.cells[cell];
  return fmt::format("{}/reference-fronts/{:016x}-{}.json", path_,
                     problem_checksum(design_.subjects[planned.subject].problem),
                     name_of(planned.settings.against.value()));
}

std::optional<ReferenceFront> Folder::reference_front(std::size_t cell) const {
  const std::optional<std::string> text = read_bytes(reference_front_path(cell));
  return text ? reference_front_from_json(*text) : std::nullopt;
}

void Folder::store_reference_front(std::size_t cell, const ReferenceFront& reference) const {
  make_folder(path_ + "/reference-fronts");
  locks_.value().at_top_level([&] {
    if (reference_front(cell)) return;
    text::write_file_atomically(
        reference_front_path(cell),
        reference_front_to_json(reference, design_.subjects[design_.cells[cell].subject].label));
  });
}

void Folder::sweep() const {
  locks_.value().at_top_level([this] { remove_scraps(path_, *locks_); });
}

std::optional<std::string> read_bytes(const std::string& path) {
  if (!exists(path)) return std::nullopt;
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  std::string bytes(file && !is_folder(path) ? static_cast<std::size_t>(file.tellg()) : 0, '\0');
  if (!file.seekg(0).read(bytes.data(), std::ssize(bytes))) throw MachineError("cannot read " + path);
  return bytes;
}

std::vector<fs::path> files_in(const std::string& folder) {
  std::vector<fs::path> files;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) files.push_back(entry.path());
  return files;
}

bool exists(const std::string& path) { return ::access(path.c_str(), F_OK) == 0; }

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

bool same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  return fs::equivalent(a, b, ignored);
}

bool is_study_folder(const std::string& path) { return exists(manifest_path(path)); }

void make_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (is_folder(path)) return;
  const std::string message = fmt::format("cannot make the folder '{}': {}", path, error.message());
  if (error.value() == ENOSPC || error.value() == EDQUOT || error.value() == EIO) throw MachineError(message);
  throw InputError(message);
}

}  // namespace gridswarm::study
