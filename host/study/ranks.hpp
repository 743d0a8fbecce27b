// The processes of one MPI job. The only implementation is the module built from mpi/, which is loaded when a launcher
// has started the program: linking MPI would slow the start of every command.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gridswarm::study {

struct RankMessage {
  int from = 0;
  std::string bytes;
};

/// Ranks that were given the same shard form a group, which works on that shard together. There is usually one group.
struct Seat {
  int rank = 0;  ///< Within its group, as are `ranks` and the ranks of messages.
  int ranks = 1;
  int ranks_in_job = 1;
  int rank_on_node = 0;
  int cores = 1;  ///< This rank's share of the cores that it may run on.
};

/// For one thread at a time. Destroyed by an exception, it ends the whole job when the process exits.
class Ranks {
 public:
  virtual ~Ranks() = default;

  [[nodiscard]] virtual Seat seat() const = 0;
  virtual void send(int to, std::string_view bytes) = 0;
  virtual std::optional<RankMessage> try_receive() = 0;
  /// Every rank on the node, of any group, gives a text and gets them all, in the order of Seat::rank_on_node.
  virtual std::vector<std::string> gather_on_node(const std::string& text) = 0;
};

/// Null unless a launcher started several ranks. `shard` is empty for the whole study.
/// If the ranks cannot talk to each other, it is null if there is a shard, and otherwise this throws InputError.
std::unique_ptr<Ranks> join_ranks(const std::string& shard);

}  // namespace gridswarm::study
