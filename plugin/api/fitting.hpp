#pragma once

#include <functional>

#include "epicycle/outline.hpp"
#include "epicycle/report.hpp"
#include "epicycle/table.hpp"

/// From a table or a formula to named objects, so that every front end gives the same results and
/// the same refusals.
namespace epicycle::detail {

struct FittedObjects {
  Model model{};
  std::vector<double> deviations{};  ///< one for each object
  std::vector<CamReport> cams{};     ///< one for each object of a cam's table; else none
};

struct TableFit {
  TableOptions table{};
  /// Only the outline of this name, or else at this index from 0.
  std::string object{};
  std::optional<PolarOptions> polar{};
  /// With `polar`: a p-spline of this degree.
  std::optional<int> p_spline{};
  /// At most one of this and the two in `fit`. With none, the tolerance is 1e-4 of each outline's size.
  bool interpolate = false;
  FitOptions fit{};
  /// Without `polar`.
  Corners corners{};
  /// With `polar`: what the lift was measured at.
  std::optional<Follower> follower{};
  /// With `polar`: a p-spline surface through a grid of radii. Its degree is `p_spline`, or else 4.
  std::optional<PolarBasis> surface{};
  /// With `surface`: the degree along t, if not that along s.
  std::optional<int> p_spline_t{};
};

/// Told the index of each object, and their count, before it is fitted.
using FitProgress = std::function<void(std::size_t, std::size_t)>;

/// Throws Error with the file, and the line or the outline.
FittedObjects fit_table(const std::filesystem::path& path, const TableFit& options,
                        const FitProgress& progress = {});

/// One object, named "formula", whose numbers are in `units`, or else in millimetres.
FittedObjects fit_formula_object(std::string_view formula, std::optional<double> tolerance,
                                 std::string_view units = {});

/// Calls `fit` with the tolerance, and with a little less if the result leaves next to none for a NURBS.
FittedObjects leaving_room(std::optional<double> tolerance,
                           const std::function<FittedObjects(std::optional<double>)>& fit);

/// The tolerance at which to write fitted objects, so that the file stays within `total` of the data: the
/// lesser of the NURBS's default and what the fits leave.
double tolerance_left(const FittedObjects& fitted, double total);

/// Adds the deviation of each object to the report of writing them. Where several became one shape, each
/// entry takes the largest.
void add_deviations(Report& report, const std::vector<double>& deviations);

/// As `add_deviations`, and each cam's figures too. Where several became one shape, each entry takes the
/// worst.
void add_fit_figures(Report& report, const FittedObjects& fitted);

/// Brings the deviations and the cams' radii to the size that a transform will give the objects.
void scale_fit_figures(FittedObjects& fitted, double stretch);

}  // namespace epicycle::detail
