#pragma once

// Included before Highway, whose headers read this. The kernels keep vectors in arrays, which those of
// unknown length do not allow; and SSSE3 would add compile time for next to no machines.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
// In later versions of Highway, the scalar kernels that the tests compare with are built only on request.
#define HWY_COMPILE_ALL_ATTAINABLE
// Highway's emulated vectors give 0 for 1/0, which would hide a node from the barycentric kernel.
#define HWY_BROKEN_EMU128 1
