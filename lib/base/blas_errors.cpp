// Linked only with the static reference BLAS, whose own error handler prints and exits.

#include <cstddef>
#include <string_view>

#include "base/error.hpp"

extern "C" void xerbla_(const char *routine, const int *argument, std::size_t routine_length) {
  dln::fail(dln::Fault::internal, "the BLAS routine ", std::string_view(routine, routine_length),
            " refused its argument ", *argument);
}
