#pragma once

#include <array>
#include <compare>
#include <map>
#include <optional>

#include "epicycle/cyclic_surface.hpp"

/// A boundary in VMEC's terms, which every stellarator code shares. docs/stellarators.md has the formula.
namespace epicycle::detail {

enum BoundaryArray { rbc, zbs, rbs, zbc };
inline constexpr std::array<std::string_view, 4> array_labels{"RBC", "ZBS", "RBS", "ZBC"};

/// Sorts as Fortran stores them, with n fastest, so that a long slice fills the map in order.
struct Mode {
  int array = 0;
  int m = 0;
  int n = 0;
  auto operator<=>(const Mode&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
};

struct Amplitude {
  double value = 0;
  int line = 0;  ///< 0 if the file has none to name
};

using Modes = std::map<Mode, Amplitude>;

/// "RBC(n,m)".
std::string mode_label(const Mode& mode);
/// Throws Error, which calls it `what`, unless it is a whole number from `least` to the limit of a degree.
int mode_number(double number, std::string_view what, int least);
/// Adds to what the mode has. Throws Error past the limit of a net.
void add_mode(Modes& modes, const Mode& mode, Amplitude amplitude);
/// Those that are 0, or multiply the sine of 0.
void erase_idle_modes(Modes& modes);

/// With u = φ and v = θ. `scale` is the millimetres in one of the modes' units. Throws Error for modes past
/// the limits, and for those that make no boundary.
CyclicSurface boundary_of(Modes modes, int nfp, double scale);

}  // namespace epicycle::detail
