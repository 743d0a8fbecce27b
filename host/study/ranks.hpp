// The processes of one MPI job. The only implementation is the module built from mpi/, which is loaded when a launcher
// has started the program: linking MPI would slow the start of every command.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace gridswarm::study {

struct RankMessage {
  int from = 0;
  std::string bytes;
};

struct Seat {
  int rank = 0;
  int ranks = 1;
  int rank_on_node = 0;
  int cores = 1;  ///< This rank's share of the cores that it may run on.
};

/// To be used from the thread that joined. Destroyed by an exception, it ends the whole job when the process exits.
class Ranks {
 public:
  virtual ~Ranks() = default;

  [[nodiscard]] virtual Seat seat() const = 0;
  virtual void send(int to, std::string_view bytes) = 0;
  virtual std::optional<RankMessage> try_receive() = 0;
};

/// Null unless a launcher started several ranks. Throws InputError if it did, and this build has no MPI.
std::unique_ptr<Ranks> join_ranks();

}  // namespace gridswarm::study
