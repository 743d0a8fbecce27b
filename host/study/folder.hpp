// A study's folder. study.json is written once, and batches/CELL/FIRST-LAST.bin appear whole or not at all. A run is
// the same whoever makes it, so batches may overlap, and processes need not agree on anything but study.json.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "host/study/batch.hpp"
#include "host/study/design.hpp"
#include "host/text/text.hpp"

namespace gridswarm::study {

/// Advisory locks that end with their process. Where the file system has none, every lock is granted.
class FolderLocks {
 public:
  explicit FolderLocks(const std::string& folder);
  FolderLocks(const FolderLocks&) = delete;
  FolderLocks& operator=(const FolderLocks&) = delete;
  ~FolderLocks();

  /// Waits for the right to write the files at the top of the folder, and keeps it.
  void hold_top_level() const;
  /// Claims the runs of a cell that begin at `first_run`, for as long as this object lives.
  [[nodiscard]] bool try_claim(std::size_t cell, std::int64_t first_run) const;

 private:
  int descriptor_;
};

class Folder {
 public:
  /// Opens an existing study.
  explicit Folder(std::string path);
  /// Starts the study, or opens it if the folder holds the same one. Throws InputError if it holds anything else.
  Folder(std::string path, const Design& design);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] std::uint64_t fingerprint(std::size_t cell) const { return fingerprints_[cell]; }

  void store(std::size_t cell, const RunBatch& batch) const;
  /// Visits the cell's sound batches, and tells of the others.
  void read(std::size_t cell, const std::function<void(const RunBatch&)>& visit, const text::Notify& notify) const;
  /// Deletes the cell's damaged batches, and the scraps that a killed writer left long ago.
  void tidy(std::size_t cell, const text::Notify& notify) const;
  /// The runs that the cell's files are named for, in rising order of their first.
  [[nodiscard]] std::vector<RunRange> stored(std::size_t cell) const;

 private:
  [[nodiscard]] std::string cell_path(std::size_t cell) const;
  [[nodiscard]] std::string batch_path(std::size_t cell, RunRange runs) const;
  [[nodiscard]] std::optional<RunBatch> load(std::size_t cell, RunRange runs) const;

  std::string path_;
  Design design_;
  std::vector<std::uint64_t> fingerprints_;
};

/// Nothing if there is no such file. Throws MachineError for one that cannot be read, which is not to be taken for
/// damage.
std::optional<std::string> read_bytes(const std::string& path);
bool exists(const std::string& path);
bool is_folder(const std::string& path);
bool same_file(const std::string& a, const std::string& b);
bool is_study_folder(const std::string& path);
/// With its parents. Throws InputError for a bad path and MachineError for a full disk.
void make_folder(const std::string& path);

}  // namespace gridswarm::study
