#pragma once

#include <optional>

#include "api/declaration.hpp"
#include "epicycle/fit.hpp"
#include "epicycle/write.hpp"

/// Runs the declared operations, so that every front end gives the same results and the same refusals.
namespace epicycle::detail {

/// The first alternative stands for a value that was left out.
using Argument = std::variant<std::monostate, bool, int, double, std::string, Basis, std::vector<int>, Values,
                              Vector, Eigen::Matrix3d, Geometry, Thickness>;

/// One use of an operation.
struct Step {
  const Declaration* operation;
  /// For its own parameters, then for those of each setting. A setting without any has one bool.
  std::vector<Argument> arguments{};
  /// How a refusal names the step; may be empty.
  std::string place{};
  /// For an edit that `takes_tolerance`; by default its own.
  std::optional<double> tolerance{};
  /// What the readers of its files had to say.
  std::vector<std::string> warnings{};
};

/// Whether it is an edit that approximates within the front end's general tolerance.
bool takes_tolerance(const Step& step);

struct Edited {
  /// One, or the parts of a split, which are named NAME-0 and NAME-1.
  std::vector<Object> objects;
  /// From the true result, if a step approximates.
  std::optional<double> deviation{};
};

/// The object after these edits and transforms, in their order. Each applies to every part.
Edited edited(const Object& object, const std::vector<Step>& steps);

/// The most by which these steps multiply a distance.
double stretch_of(const std::vector<Step>& steps);

/// `options` with the offset, the build, the sector and the copies that these steps ask for.
WriteOptions with_steps(WriteOptions options, const std::vector<Step>& steps);

/// Throws Error if those steps say something of these objects that is not so, and that `options` cannot hold.
void require_suited(const std::vector<Step>& steps, const std::vector<Object>& objects);

}  // namespace epicycle::detail
