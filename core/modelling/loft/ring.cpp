#include "modelling/loft/ring.hpp"

#include <algorithm>

#include "epicycle/limits.hpp"
#include "modelling/loft/across.hpp"
#include "modelling/loft/loft.hpp"
#include "modelling/loft/rails.hpp"
#include "modelling/loft/slices.hpp"
#include "modelling/offset.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// The first corner of any rib, for a message.
std::optional<std::string> corner_among(const std::vector<Rib>& ribs) {
  for (const Rib& rib : ribs) {
    const RibPace pace(rib);
    for (const Landmark& joint : joints_of(rib, pace)) {
      if (joint.kind != Rail::Kind::corner) continue;
      return fmt::format("{} has a corner at {}", rib.place,
                         point_text(row_of(pace.points(Values::Constant(1, joint.share)), 0)));
    }
  }
  return std::nullopt;
}

RibSeries ring_series(const std::vector<Rib>& ribs, double tolerance) {
  std::optional<RibSeries> own = series_by_parameter(ribs, true, tolerance);
  return own ? std::move(*own) : ring_series_by_length(ribs, tolerance);
}

/// A section whose curvature jumps needs a degree that grows quickly as the tolerance falls. Past this one,
/// the search for self-intersections would take minutes.
constexpr Index highest_refitted_degree = 200;

RibSeries ring_series_for_net(const std::vector<Rib>& ribs, double tolerance) {
  const auto modest = [](const RibSeries& series) {
    return series.deviation == 0 || series.columns.rows() / 6 <= highest_refitted_degree;
  };
  RibSeries series = ring_series(ribs, tolerance);
  if (modest(series)) return series;
  constexpr double loosening = 4;
  double working = tolerance;
  do {
    working = rounded_up_for_message(loosening * working);
  } while (!modest(ring_series(ribs, working)));
  fail(out_of_reach("tolerance", working),
       "the sections are not smooth enough for a cyclic surface within {:.3g} mm; ask for a tolerance of "
       "{:.2g} mm or more",
       tolerance, working);
}

}  // namespace

CyclicSurface ring_surface(const std::vector<Rib>& ribs, const RibSeries& series,
                           std::vector<std::string>& warnings) {
  const Index around = series.columns.rows() / 3;
  const Index sections = std::ssize(ribs);
  if (std::max(sections, around) / 2 > limits::surface_degree ||
      (sections | 1) * around > limits::net_points) {
    fail(
        "a ring of {} sections of degree {} is past the limits of a surface: degree {} each way, and {} "
        "points",
        ribs.size(), around / 2, limits::surface_degree, limits::net_points);
  }
  const Matrix blocks = interpolated_round_ring(ribs, series.columns);
  ControlNet net{Basis::fourier, static_cast<int>(blocks.rows()), static_cast<int>(around),
                 blocks_to_rows(blocks, 3)};
  net.points.row(0) += series.origin.transpose();
  // Points on the surface are what one would edit.
  CyclicSurface ring = CyclicSurface::from_net(net).with_basis(Basis::lagrange);
  StackSurvey survey = survey_of(SliceStack(ring), ribs);
  if (!survey.fold.empty()) fail("{}", survey.fold);
  if (const auto defect = ring.solid_defect()) fail("the ring bounds no solid: {}", *defect);
  warnings = std::move(survey.warnings);
  return ring;
}

bool ring_is_series(const std::vector<Object>& sections) {
  return phases_by_parameter(ribs_of(sections, true), true).has_value();
}

Fitted<Object> ring_through(const std::vector<Object>& sections, std::optional<double> tolerance) {
  if (tolerance) require_positive(*tolerance, "the tolerance");
  const std::vector<Rib> ribs = ribs_of(sections, true);
  if (const auto corner = corner_among(ribs)) {
    fail({Error::Kind::unsuited},
         "{}, which a cyclic surface cannot hold; write the ring as STEP, IGES, BREP or STL", *corner);
  }
  const RibSeries series =
      ring_series_for_net(ribs, tolerance.value_or(usual_offset_share * box_of_ribs(ribs).diagonal()));
  std::vector<std::string> warnings;
  return {{sections[0].name, ring_surface(ribs, series, warnings)}, series.deviation};
}

}  // namespace epicycle::detail

namespace epicycle {

Fitted<CyclicSurface> ring_loft(const std::vector<Geometry>& sections, std::optional<double> tolerance) {
  std::vector<Object> objects;
  objects.reserve(sections.size());
  for (const Geometry& section : sections) objects.push_back({"", section});
  const Fitted<Object> ring = detail::ring_through(objects, tolerance);
  return {std::get<CyclicSurface>(ring.form.geometry), ring.deviation};
}

}  // namespace epicycle
