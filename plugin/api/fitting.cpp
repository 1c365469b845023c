#include "api/fitting.hpp"

#include <algorithm>

#include "api/read.hpp"
#include "epicycle/transform.hpp"
#include "fit/fit_outline.hpp"
#include "formula/noted_formula.hpp"
#include "modelling/cam.hpp"
#include "modelling/cam_motion.hpp"
#include "numeric/check.hpp"
#include "nurbs/periodic.hpp"
#include "table/outlines.hpp"
#include "text/units.hpp"

namespace epicycle::detail {
namespace {

/// Coarse enough to smooth away the rounding of a table with four or five digits.
constexpr double default_share_of_size = 1e-4;

FittedObjects as_object(const std::string& name, const FittedOutline& fitted) {
  return {{{{name, fitted.form}}, fitted.warnings}, {fitted.deviation}};
}

bool takes_default_tolerance(const TableFit& options) {
  return !options.interpolate && !options.fit.degree && !options.fit.tolerance;
}

/// Calls `fit` with the options that were asked for, or else with the default tolerance for this size.
FittedObjects fitted_at_size(double size, const TableFit& options,
                             const std::function<FittedObjects(const FitOptions&)>& fit) {
  const auto within = [&](std::optional<double> tolerance) { return fit({options.fit.degree, tolerance}); };
  if (!takes_default_tolerance(options)) return leaving_room(options.fit.tolerance, within);
  // Points that all coincide have no size, and are the fit's to refuse.
  return within(size > 0 ? std::optional(default_share_of_size * size) : std::nullopt);
}

FittedObjects fitted_as_asked(const LinedOutline& outline, const TableFit& options) {
  const RowName line_of = [&](Index point) {
    return fmt::format("line {}", outline.lines.at(static_cast<std::size_t>(point)));
  };
  return fitted_at_size(diagonal_of(outline.points), options, [&](const FitOptions& how) -> FittedObjects {
    return as_object(outline.name, fit_rows(outline.points, how, options.corners, line_of));
  });
}

FittedObjects fitted_as_asked(const PolarOutline& outline, const TableFit& options) {
  return fitted_at_size(
      2 * outline.table.radii.maxCoeff(), options, [&](const FitOptions& how) -> FittedObjects {
        if (options.p_spline) {
          const Fitted<PSpline> fitted = fit_p_spline(outline.table, *options.p_spline, how.tolerance);
          return {
              {.objects = {{outline.name, fitted.form}}}, {fitted.deviation}, {cam_figures(fitted.form, {})}};
        }
        const CamRequest request{options.follower.value_or(Follower{}), how,
                                 takes_default_tolerance(options) ? default_share_of_size : 0,
                                 options.polar.value_or(PolarOptions{}).base};
        std::vector<std::string> warnings;
        const FittedCam cam = fit_requested_cam(outline.table, request, warnings);
        return {{{{outline.name, cam.form}}, warnings}, {cam.deviation}, {cam.report}};
      });
}

FittedObjects fitted_radius_table(const std::filesystem::path& path, PolarBasis basis,
                                  const TableFit& options, const FitProgress& progress) {
  const RadiusTable read =
      read_radius_table(path, basis, options.table, options.polar.value_or(PolarOptions{}));
  constexpr int usual_degree = 4;  // the least that holds a circle and has continuous curvature
  const int degree = options.p_spline.value_or(usual_degree);
  return at_place(path_in_message(path), [&] {
    if (!options.object.empty()) chosen_index({read.name}, options.object);
    if (progress) progress(0, 1);
    return fitted_at_size(
        2 * read.grid.radii.maxCoeff(), options, [&](const FitOptions& how) -> FittedObjects {
          const Fitted<PSplineSurface> fitted =
              fit_p_spline_surface(read.grid, degree, options.p_spline_t.value_or(degree), how.tolerance);
          return {{{{read.name, fitted.form}}, read.warnings}, {fitted.deviation}};
        });
  });
}

void require_surface_options_agree(const TableFit& options) {
  if (!options.surface) {
    if (options.p_spline_t)
      fail({Error::Kind::usage, "p_spline"}, "a curve has one degree; give `p_spline` one");
    return;
  }
  const std::string name(polar_basis_name(*options.surface));
  if (!options.polar)
    fail({Error::Kind::usage, name}, "a {} surface needs a table of radii; add `polar=true`", name);
  if (options.fit.degree)
    fail({Error::Kind::usage, "degree"},
         "a p-spline surface takes its degrees from `p_spline`, not `degree`");
  if (options.follower && options.follower->kind != Follower::Kind::knife) {
    fail({Error::Kind::usage, "follower"},
         "a p-spline surface follows the radii along rays, as a knife does; leave out `follower`");
  }
}

void require_options_agree(const TableFit& options) {
  require_surface_options_agree(options);
  if (options.interpolate && (options.fit.degree || options.fit.tolerance)) {
    fail({Error::Kind::usage, "interpolate"},
         "a curve through the points takes neither a degree nor a tolerance");
  }
  if (options.p_spline && (!options.polar || options.fit.degree)) {
    fail({Error::Kind::usage, "p_spline"},
         "a p-spline needs a polar table, and takes no other degree than its own");
  }
  const bool cornered =
      options.corners.rule == Corners::Rule::found || options.corners.rule == Corners::Rule::given;
  if (cornered && (options.polar || options.interpolate || options.fit.degree)) {
    fail({Error::Kind::usage, "corners"},
         "`{}` gives a smooth curve, which has no corners; leave it out, or `corners`",
         options.polar         ? "polar=true"
         : options.interpolate ? "interpolate=true"
                               : "degree");
  }
  if (options.follower && !options.polar)
    fail({Error::Kind::usage, "follower"}, "a follower needs a table of angles and lifts; add `polar=true`");
  if (options.follower && options.follower->kind != Follower::Kind::knife && options.p_spline) {
    fail({Error::Kind::usage, "follower"},
         "a p-spline follows the radii along rays, as a knife does; leave out `p_spline`, or `follower`");
  }
}

template <class Read>
FittedObjects fitted_outlines(const std::filesystem::path& path, Read read, const TableFit& options,
                              const FitProgress& progress) {
  return at_place(path_in_message(path), [&] {
    auto& outlines = read.outlines;
    if (!options.object.empty()) {
      std::vector<std::string> names(outlines.size());
      std::ranges::transform(outlines, names.begin(), [](const auto& outline) { return outline.name; });
      outlines = {outlines[chosen_index(names, options.object)]};
    }
    FittedObjects all{{.warnings = read.warnings}};
    for (std::size_t i = 0; i < outlines.size(); ++i) {
      if (progress) progress(i, outlines.size());
      const std::string place = "outline " + in_quotes(outlines[i].name);
      const FittedObjects one = at_place(place, [&] { return fitted_as_asked(outlines[i], options); });
      all.model.objects.push_back(one.model.objects.front());
      all.deviations.push_back(one.deviations.front());
      all.cams.insert(all.cams.end(), one.cams.begin(), one.cams.end());
      for (const std::string& warning : one.model.warnings)
        all.model.warnings.push_back(outlines.size() > 1 ? fmt::format("{}: {}", place, warning) : warning);
    }
    return all;
  });
}

}  // namespace

FittedObjects fit_table(const std::filesystem::path& path, const TableFit& options,
                        const FitProgress& progress) {
  require_options_agree(options);
  if (options.surface) return fitted_radius_table(path, *options.surface, options, progress);
  if (options.polar)
    return fitted_outlines(path, read_polar(path, options.table, *options.polar), options, progress);
  const auto read = [&] { return outlines_in_file(path, options.table); };
  return fitted_outlines(path, at_place(path_in_message(path), read), options, progress);
}

FittedObjects fit_formula_object(std::string_view formula, std::optional<double> tolerance,
                                 std::string_view units) {
  const double scale = units.empty() ? 1 : millimetres_in(units);
  return leaving_room(tolerance, [&](std::optional<double> within) {
    FittedOutline fitted = fit_noted_formula(formula, within ? std::optional(*within / scale) : std::nullopt);
    if (scale != 1) {
      fitted.form = epicycle::scaled(fitted.form, scale);
      fitted.deviation *= scale;
    }
    return as_object("formula", fitted);
  });
}

FittedObjects leaving_room(std::optional<double> tolerance,
                           const std::function<FittedObjects(std::optional<double>)>& fit) {
  constexpr double most = 0.999;  // the last thousandth is enough for a NURBS, whose error falls fast
  FittedObjects fitted = fit(tolerance);
  if (!tolerance || std::ranges::max(fitted.deviations) <= most * *tolerance) return fitted;
  try {
    return fit(most * *tolerance);
  } catch (const Error&) {
    return fitted;  // it meets the tolerance, and writing will say if the rest is too little
  }
}

double tolerance_left(const FittedObjects& fitted, double total) {
  double least = total - std::ranges::max(fitted.deviations);
  for (const Object& object : fitted.model.objects) {
    const auto box = [&] {
      return std::visit([](const auto& form) { return form.bounding_box(); }, object.geometry);
    };
    least = std::min(least, tolerance_of({}, box));
  }
  return least;
}

void add_deviations(Report& report, const std::vector<double>& deviations) {
  const bool one_each = report.objects.size() == deviations.size();
  const double largest = std::ranges::max(deviations);
  for (std::size_t i = 0; i < report.objects.size(); ++i) {
    std::optional<double>& deviation = report.objects[i].deviation;
    deviation = deviation.value_or(0) + (one_each ? deviations[i] : largest);
  }
}

void add_fit_figures(Report& report, const FittedObjects& fitted) {
  add_deviations(report, fitted.deviations);
  if (fitted.cams.empty()) return;
  CamReport worst = fitted.cams.front();
  for (const CamReport& cam : fitted.cams)
    worst = {std::max(worst.pressure_angle, cam.pressure_angle),
             std::min(worst.least_radius, cam.least_radius)};
  const bool one_each = report.objects.size() == fitted.cams.size();
  for (std::size_t i = 0; i < report.objects.size(); ++i)
    report.objects[i].cam = one_each ? fitted.cams[i] : worst;
}

void scale_fit_figures(FittedObjects& fitted, double stretch) {
  for (double& deviation : fitted.deviations) deviation *= stretch;
  for (CamReport& cam : fitted.cams) cam.least_radius *= stretch;
}

}  // namespace epicycle::detail
