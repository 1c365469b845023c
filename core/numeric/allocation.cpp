#include "epicycle/types.hpp"

namespace epicycle::detail {

template <int Alignment, int PlainMalloc>
bool compile_with_the_avx_and_sanitizer_flags_of_epicycle() noexcept {
  return true;
}

template bool compile_with_the_avx_and_sanitizer_flags_of_epicycle<EIGEN_DEFAULT_ALIGN_BYTES,
                                                                   EIGEN_MALLOC_ALREADY_ALIGNED>() noexcept;

}  // namespace epicycle::detail
