#include "host/tables/zip_writer.hpp"

#include <minizip/zip.h>

#include <new>

#include "gridswarm/error.hpp"

namespace gridswarm::tables {
namespace {

struct ZipTarget {
  std::string bytes;
  std::size_t place = 0;
};

zipFile create_in_memory(ZipTarget& target) {
  zlib_filefunc64_def calls{};
  calls.opaque = &target;
  calls.zopen64_file = [](void* self, const void* /*name*/, int /*mode*/) { return self; };
  calls.zwrite_file = [](void* self, void* /*stream*/, const void* from, uLong count) -> uLong {
    auto& [bytes, place] = *static_cast<ZipTarget*>(self);
    try {
      bytes.replace(place, count, static_cast<const char*>(from), count);
    } catch (const std::bad_alloc&) {
      return 0;  // No exception may pass through the C library.
    }
    place += count;
    return count;
  };
  calls.ztell64_file = [](void* self, void* /*stream*/) -> ZPOS64_T { return static_cast<ZipTarget*>(self)->place; };
  calls.zseek64_file = [](void* self, void* /*stream*/, ZPOS64_T offset, int origin) -> long {
    auto& [bytes, place] = *static_cast<ZipTarget*>(self);
    if (origin != ZLIB_FILEFUNC_SEEK_SET) offset += origin == ZLIB_FILEFUNC_SEEK_CUR ? place : bytes.size();
    if (offset > bytes.size()) return -1;
    place = offset;
    return 0;
  };
  calls.zclose_file = calls.zerror_file = [](void* /*self*/, void* /*stream*/) { return 0; };
  return zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &calls);
}

bool add_zip_member(zipFile archive, const ZipMember& member) {
  zip_fileinfo info{};
  info.tmz_date.tm_mday = 1;
  info.tmz_date.tm_year = 1980;  // The earliest date that the format has.
  return zipOpenNewFileInZip(archive, member.name.c_str(), &info, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED,
                             Z_DEFAULT_COMPRESSION) == ZIP_OK &&
         zipWriteInFileInZip(archive, member.contents.data(), static_cast<unsigned>(member.contents.size())) ==
             ZIP_OK &&
         zipCloseFileInZip(archive) == ZIP_OK;
}

}  // namespace

std::string zipped(const std::vector<ZipMember>& members) {
  ZipTarget target;
  zipFile archive = create_in_memory(target);
  bool packed = archive != nullptr;
  for (const ZipMember& member : members) packed = packed && add_zip_member(archive, member);
  if (archive != nullptr && zipClose(archive, nullptr) != ZIP_OK) packed = false;
  if (!packed) throw MachineError("there is not enough memory to pack the workbook; write a .csv file instead");
  return std::move(target.bytes);
}

}  // namespace gridswarm::tables
