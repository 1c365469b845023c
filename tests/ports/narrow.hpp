#pragma once

// Under -mlong-double-64, glibc's functions of long double would still expect 80 bits. So each name is
// bound to the function of double.
#define EPICYCLE_NARROW(name, result, ...) extern "C" result name##l(__VA_ARGS__) noexcept __asm__(#name);
#define EPICYCLE_NARROW_1(name) EPICYCLE_NARROW(name, long double, long double)
#define EPICYCLE_NARROW_2(name) EPICYCLE_NARROW(name, long double, long double, long double)

EPICYCLE_NARROW_1(ceil)
EPICYCLE_NARROW_1(cos)
EPICYCLE_NARROW_1(exp)
EPICYCLE_NARROW_1(floor)
EPICYCLE_NARROW_1(log)
EPICYCLE_NARROW_1(sin)
EPICYCLE_NARROW_1(sqrt)
EPICYCLE_NARROW_1(tan)
EPICYCLE_NARROW_2(atan2)
EPICYCLE_NARROW_2(pow)
EPICYCLE_NARROW(frexp, long double, long double, int*)
EPICYCLE_NARROW(ilogb, int, long double)
EPICYCLE_NARROW(ldexp, long double, long double, int)

// The optimiser calls this one by its own name, in place of a sine and a cosine.
extern "C" [[gnu::weak]] void sincosl(long double angle, long double* sine, long double* cosine) noexcept {
  *sine = __builtin_sin(angle);
  *cosine = __builtin_cos(angle);
}
