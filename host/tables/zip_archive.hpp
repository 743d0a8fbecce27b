// Reads the members of a zip archive that is held in memory.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace gridswarm::tables {

class ZipArchive {
 public:
  /// Refers to `bytes`.
  explicit ZipArchive(std::string_view bytes);
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;

  /// Whether the list of members could be read.
  [[nodiscard]] bool is_sound() const { return sound_; }
  /// Moves to the member of that name, in any letter case, and gives its unpacked size; nothing if there is none.
  std::optional<std::size_t> open(std::string name);
  /// The next bytes of that member, never past its size. Gives their count, 0 at the end, or -1 if it is damaged.
  int read(std::span<char> chunk);

  struct Source {
    std::string_view bytes;
    std::uint64_t place = 0;
  };

 private:
  struct Member {
    std::uint64_t offset;
    std::uint64_t size;
  };

  bool list_members();

  Source source_;
  std::unique_ptr<void, int (*)(void*)> handle_;
  std::map<std::string, Member> members_;
  bool sound_ = false;
  bool member_is_open_ = false;
  std::uint64_t unread_ = 0;
};

}  // namespace gridswarm::tables
