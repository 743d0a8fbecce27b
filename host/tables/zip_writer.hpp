// Makes a zip archive in memory.
#pragma once

#include <string>
#include <vector>

namespace gridswarm::tables {

struct ZipMember {
  std::string name;
  std::string contents;  ///< Less than 4 GiB.
};

/// The same members always give the same bytes. Throws MachineError if they cannot be packed.
std::string zipped(const std::vector<ZipMember>& members);

}  // namespace gridswarm::tables
