// What a follower sends to its leader. The first byte of a message is its kind.
#pragma once

#include <chrono>

namespace gridswarm::study {

enum class MessageKind : char {
  kRequest,  ///< A Worker follows. The reply is an Assignment, or empty if there is none.
  kBatch,    ///< The cell follows, and then an encoded batch.
  kGoodbye,  ///< The follower has sent all its batches.
};

/// Ranks poll for messages, because MPI's own wait would spin on a core that another rank could use.
inline constexpr std::chrono::milliseconds kPoll{1};

}  // namespace gridswarm::study
