#pragma once

#include <functional>
#include <string_view>

#include "epicycle/modelling.hpp"

/// A stellarator or a tokamak: a plasma, layers round it, and coils. docs/machines.md has the rules.
namespace epicycle {

struct Layer {
  std::string name{};
  /// Positive. A table's rows lie at toroidal angles, so its `periods` is the number of field periods.
  Thickness thickness{};
  std::string material{};
};

struct Coils {
  /// Closed curves. One with corners is skipped, with a warning.
  std::vector<Object> curves{};
  /// Without twist or sizes.
  std::variant<Tube, Bar> section{};
  /// The thickness of a second solid round each coil; 0 for none.
  double casing = 0;
  Symmetry symmetry{};
  std::string material{};
  std::string casing_material{};
};

struct Machine {
  /// Along what the thicknesses add up: the boundary's normal, or that of its section in a plane through z.
  enum class Normal { surface, section };

  /// The solid inside it is named "plasma". The name is that of the assembly.
  Object boundary;
  /// From the inside out.
  std::vector<Layer> layers{};
  std::optional<Coils> coils{};
  /// It keeps each coil whose centre lies in it, whole.
  std::optional<Interval> sector{};
  Normal normal = Normal::surface;
};

struct MachineOptions {
  /// The default tolerance is 1e-5 of the boundary's diagonal.
  NurbsOptions nurbs{};
  /// Is told what is being done, by one thread at a time.
  std::function<void(std::string_view)> progress{};
};

}  // namespace epicycle
