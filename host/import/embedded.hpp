// The files under cases/, compiled into the library by cmake/Embed.cmake.
#pragma once

#include <span>
#include <string_view>

namespace gridswarm::imports {

struct EmbeddedFile {
  std::string_view path;  ///< Relative to cases/.
  std::string_view text;
};

std::span<const EmbeddedFile> embedded_files();

}  // namespace gridswarm::imports
