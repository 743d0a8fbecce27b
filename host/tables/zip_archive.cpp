#include "host/tables/zip_archive.hpp"

#include <minizip/unzip.h>

#include <algorithm>
#include <array>

#include "host/text/text.hpp"

namespace gridswarm::tables {
namespace {

unzFile open_in_memory(ZipArchive::Source& source) {
  using Source = ZipArchive::Source;
  zlib_filefunc64_def calls{};
  calls.opaque = &source;
  calls.zopen64_file = [](void* self, const void* /*name*/, int /*mode*/) { return self; };
  calls.zread_file = [](void* self, void* /*stream*/, void* to, uLong count) -> uLong {
    auto& [bytes, place] = *static_cast<Source*>(self);
    const std::size_t copied = bytes.copy(static_cast<char*>(to), count, place);
    place += copied;
    return copied;
  };
  calls.ztell64_file = [](void* self, void* /*stream*/) -> ZPOS64_T { return static_cast<Source*>(self)->place; };
  calls.zseek64_file = [](void* self, void* /*stream*/, ZPOS64_T offset, int origin) -> long {
    auto& [bytes, place] = *static_cast<Source*>(self);
    if (origin != ZLIB_FILEFUNC_SEEK_SET) offset += origin == ZLIB_FILEFUNC_SEEK_CUR ? place : bytes.size();
    if (offset > bytes.size()) return -1;
    place = offset;
    return 0;
  };
  calls.zclose_file = calls.zerror_file = [](void* /*self*/, void* /*stream*/) { return 0; };
  return unzOpen2_64("", &calls);
}

std::string member_key(std::string name) {
  for (char& c : name) c = text::to_lower(c);
  return name;
}

}  // namespace

ZipArchive::ZipArchive(std::string_view bytes) : source_{bytes}, handle_(open_in_memory(source_), unzClose) {
  sound_ = handle_ && list_members();
}

bool ZipArchive::list_members() {
  int status = unzGoToFirstFile(handle_.get());
  for (; status == UNZ_OK; status = unzGoToNextFile(handle_.get())) {
    unz_file_info64 info{};
    std::array<char, 1024> name{};
    if (unzGetCurrentFileInfo64(handle_.get(), &info, name.data(), name.size() - 1, nullptr, 0, nullptr, 0) != UNZ_OK) {
      return false;
    }
    const std::uint64_t offset = unzGetOffset64(handle_.get());  // It is signed in minizip-ng.
    members_.try_emplace(member_key(name.data()), Member{offset, info.uncompressed_size});
  }
  // Minizip looks for one more member if there are exactly 65535, or none.
  unz_global_info64 whole{};
  return status == UNZ_END_OF_LIST_OF_FILE ||
         (unzGetGlobalInfo64(handle_.get(), &whole) == UNZ_OK && whole.number_entry == members_.size());
}

std::optional<std::size_t> ZipArchive::open(std::string name) {
  const auto member = members_.find(member_key(std::move(name)));
  if (member == members_.end()) return std::nullopt;
  member_is_open_ =
      unzSetOffset64(handle_.get(), member->second.offset) == UNZ_OK && unzOpenCurrentFile(handle_.get()) == UNZ_OK;
  unread_ = member->second.size;
  return unread_;
}

int ZipArchive::read(std::span<char> chunk) {
  if (!member_is_open_) return -1;
  if (unread_ == 0) {
    member_is_open_ = false;
    return unzCloseCurrentFile(handle_.get()) == UNZ_OK ? 0 : -1;  // This compares the checksum.
  }
  const auto wanted = static_cast<unsigned>(std::min<std::uint64_t>(chunk.size(), unread_));
  const int count = unzReadCurrentFile(handle_.get(), chunk.data(), wanted);
  if (count <= 0) return -1;
  unread_ -= count;
  return count;
}

}  // namespace gridswarm::tables
