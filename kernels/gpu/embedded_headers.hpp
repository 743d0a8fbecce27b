// The kernel headers, compiled into the library as text by cmake/Embed.cmake, so that NVRTC needs no source tree.
#pragma once

#include <span>
#include <string_view>

namespace gridswarm::kernels {

/// Both texts end in a null character.
struct EmbeddedHeader {
  std::string_view path;  ///< As it is included.
  std::string_view text;
};

std::span<const EmbeddedHeader> embedded_headers();

}  // namespace gridswarm::kernels
