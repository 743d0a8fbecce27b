// A study that is shared among the processes of an MPI job (docs/reference/studies.md).
#pragma once

#include <memory>
#include <string>

#include "gridswarm/study.hpp"

namespace gridswarm {

/// Every process makes one, and uses it from that thread. It starts and ends MPI, so the program must not do so too.
/// It serves one study. Without a launcher such as mpirun, the job is this one process, and MPI is not loaded.
class MpiJob {
 public:
  /// Throws InputError if a launcher started several processes, but gridswarm was built without MPI or with
  /// another MPI than the launcher's.
  MpiJob();
  /// For processes that may have different shards. Those with the same shard work on it together, and each such group
  /// has a leader, which must give that shard to `lead`. If they cannot use MPI, each process works alone.
  explicit MpiJob(Shard shard);
  MpiJob(const MpiJob&) = delete;
  MpiJob& operator=(const MpiJob&) = delete;
  /// If an exception destroys it, the whole job ends when this process exits.
  ~MpiJob();

  /// True on the first rank of a group, which calls `lead`. Every other rank calls `follow`.
  [[nodiscard]] bool is_leader() const;
  /// As `run_study`, with the help of the other ranks. Only this process touches the folder.
  StudyResult lead(const Study& study, const std::string& folder, const Execution& execution = {}, Shard shard = {});
  /// Makes the runs that the leader asks for, until it has none left.
  void follow(const Execution& execution = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gridswarm
