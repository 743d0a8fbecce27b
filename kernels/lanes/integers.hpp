// The standard library's names for whole numbers. Kernel headers include no standard header, since NVRTC has none.
#pragma once

namespace gridswarm::kernels {

using size_t = decltype(sizeof(int));
using ptrdiff_t = decltype(static_cast<char*>(nullptr) - static_cast<char*>(nullptr));
using uint32_t = unsigned;
#ifdef __INT64_TYPE__
using int64_t = __INT64_TYPE__;
using uint64_t = __UINT64_TYPE__;
#else
using int64_t = long long;
using uint64_t = unsigned long long;
#endif

static_assert(sizeof(uint32_t) == 4 && sizeof(int64_t) == 8 && sizeof(size_t) == 8);

}  // namespace gridswarm::kernels
