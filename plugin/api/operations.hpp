#pragma once

#include <optional>
#include <vector>

#include "epicycle/nurbs.hpp"
#include "epicycle/report.hpp"
#include "modelling/measure.hpp"

/// What every front end does to a geometry of any form, so that all give the same numbers and the
/// same refusals. Each function throws Error for an argument that does not suit the form.
namespace epicycle::detail {

struct Elevation {
  int r = 0;               ///< added to the degree; a p-spline's degree is multiplied by it
  std::optional<int> s{};  ///< along a surface's v; r if absent
  bool best_start = false;
};

/// Where to evaluate: t alone on a curve, or t as u with v on a surface.
struct Parameters {
  Values t{};
  std::optional<Values> v{};
};

/// The order of a derivative: one for a curve, two for a surface. Order 0 alone suits both.
struct DerivativeOrder {
  int t = 0;
  std::optional<int> v{};
};

Geometry with_basis(const Geometry& geometry, Basis basis);
Geometry elevated(const Geometry& geometry, const Elevation& elevation);
Points evaluate(const Geometry& geometry, const Parameters& at, const DerivativeOrder& order = {});

/// The figures of the geometry's NURBS.
NurbsReport report_on_nurbs(const Geometry& geometry, const NurbsOptions& options);

/// Whether it is a curve whose points form a polygon, as Fourier coefficients do not.
bool has_polygon(const Geometry& geometry);

}  // namespace epicycle::detail
