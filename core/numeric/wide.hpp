#pragma once

#include <cfloat>
#include <cmath>
#include <complex>

// MinGW has the type, but its sines are the x87's own, which lose digits near a multiple of π.
#if LDBL_MANT_DIG < 64 || LDBL_MAX_EXP < 16384 || defined(_WIN32)
#define EPICYCLE_SOFTWARE_WIDE 1
#else
#define EPICYCLE_SOFTWARE_WIDE 0
#endif

#if EPICYCLE_SOFTWARE_WIDE
#include <boost/multiprecision/cpp_complex.hpp>
#endif

/// Wide has at least 64 bits of mantissa and 15 of exponent. Products of thousands of sines need that range,
/// crowded nodes those digits, and the error bounds count on both. Where long double is only a double, as
/// with MSVC and on Apple silicon, Boost computes in software; so take its functions from `wide`, not `std`.
namespace epicycle::detail {

#if EPICYCLE_SOFTWARE_WIDE

using Wide = boost::multiprecision::cpp_bin_float_double_extended;
using WideComplex = boost::multiprecision::cpp_complex_extended;

namespace wide {
using boost::multiprecision::abs, boost::multiprecision::ilogb, boost::multiprecision::isfinite,
    boost::multiprecision::ldexp, boost::multiprecision::sqrt;
// Boost's own lose digits near a zero, or for a large argument; these work with more.
Wide sin(const Wide& angle);
Wide cos(const Wide& angle);
Wide pow(const Wide& base, const Wide& exponent);
Wide pi();
}  // namespace wide

#else

using Wide = long double;
using WideComplex = std::complex<Wide>;

namespace wide {
using std::abs, std::cos, std::ilogb, std::isfinite, std::ldexp, std::pow, std::sin, std::sqrt;
/// libc++'s std::numbers::pi_v has only a double's digits.
constexpr Wide pi() { return 3.14159265358979323846264338327950288L; }
}  // namespace wide

#endif

}  // namespace epicycle::detail
