#include "modelling/wall/room.hpp"

#include "modelling/offset.hpp"
#include "modelling/wall/survey.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// The factor on the thickness at which the offset first fails, and how.
struct ScaleLimit {
  Summit where{infinity};
  std::string failure{};
};

/// 1/s for the least positive s at which c0 + c1·s + c2·s² vanishes. It falls on without a jump where there
/// is none, so that a search can climb it.
double reciprocal_of_first_root(double c0, double c1, double c2) {
  const double middle = -c1 / (2 * c0);
  const double spread = middle * middle - c2 / c0;
  return middle + std::copysign(std::sqrt(std::abs(spread)), spread);
}

/// The Jacobian of (u, v, s) ↦ foot + s·reach is a quadratic in s. The thickness's own slope drops out of it,
/// since that lies along the normal.
double folding_rate(const Ray& ray) {
  const auto area = [&](const Vector& a, const Vector& b) { return cross(a, b).dot(ray.normal); };
  return reciprocal_of_first_root(
      area(ray.foot_u, ray.foot_v),
      ray.length * (area(ray.foot_u, ray.normal_v) + area(ray.normal_u, ray.foot_v)),
      ray.length * ray.length * area(ray.normal_u, ray.normal_v));
}

double turning_back_rate(const Ray& ray) {
  const auto advance = [](const Vector& a, const Vector& b) { return cross(a, b).z(); };
  return reciprocal_of_first_root(advance(ray.foot, ray.foot_u),
                                  advance(ray.foot, ray.reach_u()) + advance(ray.reach(), ray.foot_u),
                                  advance(ray.reach(), ray.reach_u()));
}

std::string place_on(const Parallel& parallel, const Summit& summit, double scale) {
  return parallel.base().place(parallel.at(summit.u, summit.v).tip(scale), summit.u, summit.v);
}

void require_normals(const Survey& survey) {
  const auto area = [](const Ray& ray) { return cross(ray.foot_u, ray.foot_v).norm(); };
  double mean = 0;
  for (const Ray& ray : survey.rays()) mean += area(ray) / survey.rays().size();
  // Of the mean area of a cell. The search comes ten times nearer to a zero, and keeps further from a pole.
  constexpr double vanishing_share = 1e-5;
  constexpr double suspect_share = 0.3;
  const Summit least = survey.highest([&](const Ray& ray) { return -area(ray) / mean; }, -suspect_share);
  if (-least.value > vanishing_share) return;
  fail("the surface has a crease or stands still at {}, so it has no offset there; round it first",
       place_on(survey.parallel(), least, 0));
}

void require_round_poles(const Parallel& parallel) {
  const Values u = uniform_angles(4 * parallel.waves(0) + 8);
  const auto spread = [&](double v) {
    const Rays rays = parallel.along(v)(u);
    double widest = 0;
    for (const Ray& ray : rays) widest = std::max(widest, (ray.normal - rays[0].normal).norm());
    return widest;
  };
  // Round a smooth pole the normals close up as the distance does.
  constexpr double distance = 1e-3;
  const Interval range = parallel.base().sheet.range(1);
  for (const double pole : {range.low, range.high}) {
    if (spread(pole + distance / 10) < std::max(distance, spread(pole + distance) / 2)) continue;
    fail("the surface has a tip at {}, so it has no offset there; round it first",
         place_on(parallel, {0, 0, pole}, 0));
  }
}

/// A double cover has each point twice, and a pole at every u.
void require_one_thickness_at_each_point(const Survey& survey) {
  const Parallel& parallel = survey.parallel();
  const BaseSurface& base = parallel.base();
  const double pole = base.sheet.start;
  const Vector probe = parallel.at(1, pole + 1).foot;
  const auto miss = [&](double turn) { return (parallel.at(1 + turn, pole - 1).foot - probe).norm(); };
  const double turn = miss(pi) < miss(0) ? pi : 0;
  const Values u = uniform_angles(survey.count_u());
  const auto require_same = [&](double v, const Values& other_u, double other_v) {
    const Values own = parallel.thickness().at(u, v).col(0);
    const Values other = parallel.thickness().at(other_u, other_v).col(0);
    Index i = 0;
    // The arcsine turns the rounding of a value near either extreme into its square root.
    if ((own - other).cwiseAbs().maxCoeff(&i) <= 10 * half_precision * parallel.thickness().largest()) return;
    const auto [around, across] = base.swapped ? std::pair('v', 'u') : std::pair('u', 'v');
    fail(
        "the surface covers itself twice, and the table gives its point {} the thicknesses {:.6g} and {:.6g} "
        "mm; "
        "make the table constant at the poles, {} = {:.6g} and {:.6g} degrees, and equal at mirror images in "
        "them{}",
        place_on(parallel, {0, u[i], v}, 0), own[i], other[i], across,
        wrapped(pole + typed_angle) * 180 / pi - typed_angle * 180 / pi, wrapped(pole + pi) * 180 / pi,
        turn == 0 ? "" : fmt::format(" that lie 180 degrees apart in {}", around));
  };
  for (const double v : {pole, pole + pi}) require_same(v, Values::Zero(u.size()), v);
  for (Index j = 0; j < survey.count_v(); ++j) {
    const double v = survey.parameters(j * survey.count_u()).y();
    require_same(v, u.array() + turn, 2 * pole - v);
  }
}

ScaleLimit scale_limit(const Survey& survey, bool sector) {
  const Parallel& parallel = survey.parallel();
  const Summit fold = survey.highest(folding_rate);
  if (fold.value <= 0 && parallel.thickness().range().low >= 0) return {};  // convex, so the rays diverge
  ScaleLimit limit;
  if (fold.value > 0)
    limit = {{1 / fold.value, fold.u, fold.v},
             "fold where the surface bends most, at " + place_on(parallel, fold, 0)};
  // Contacts further off than this leave all the room that a tolerance needs.
  constexpr double ample_scale = 1.2;
  constexpr double tie = 1e-6;  // a round tube closes as it folds
  if (const auto contact = first_contact(survey, std::min((1 - tie) * limit.where.value, ample_scale)))
    limit = {*contact, "run into itself at " + place_on(parallel, *contact, contact->value)};
  if (!sector) return limit;
  constexpr double far_rate = 0.25;  // unlike a curvature, this rate has no narrow peaks
  const Summit back = survey.highest(turning_back_rate, far_rate);
  if (back.value * limit.where.value <= 1 + tie) return limit;
  return {{1 / back.value, back.u, back.v},
          fmt::format("turn back round z at {}, and so have no sector",
                      place_on(parallel, back, 1 / back.value))};
}

[[noreturn]] void fail_past(const ScaleLimit& limit, const ThicknessField& thickness, const SizeName& name) {
  const double scale = limit.where.value;
  const auto [low, high] = thickness.range();
  if (thickness.constant()) {
    fail(out_of_reach(name.parameter, offered_share * scale * low),
         "{} of {:.9g} mm would {}; keep its size below {:.6g} mm", name.noun, low, limit.failure,
         scale * std::abs(low));
  }
  fail(
      {Error::Kind::out_of_reach, name.parameter},
      "{} of {:.6g} to {:.6g} mm would {}; make it thinner there, or scale the table by less than {:.6g}, so "
      "that its largest size is below {:.6g} mm",
      name.noun, low, high, limit.failure, scale, scale * thickness.largest());
}

}  // namespace

void require_ring_about_z(const BaseSurface& base, const char* need, const char* parameter) {
  const Parallel itself(base, 0);
  if (base.polar()) {
    fail({Error::Kind::unsuited, parameter}, "{} needs a ring round z, but the surface closes at the pole {}",
         need, place_on(itself, {0, 0, base.sheet.start}, 0));
  }
  const int winding = base.windings[0];
  if (std::abs(winding) != 1) {
    fail({Error::Kind::unsuited, parameter},
         "{} needs a ring that goes once round z, but this one, whose middle is at {}, goes round {} "
         "times",
         need, point_text((base.centre.array().abs() <= half_precision * base.size).select(0.0, base.centre)),
         std::max(std::abs(winding), std::abs(base.windings[1])));
  }
  // The cosine between an isocurve and the way round z.
  const auto retreat = [winding](const Ray& ray) {
    return -winding * cross(ray.foot, ray.foot_u).z() /
           std::max(ray.foot.head<2>().norm() * ray.foot_u.norm(), vanishing_length);
  };
  constexpr double least_cosine = 1e-4;  // with less, the angle is no parameter for a series
  constexpr double safe_cosine = 0.5;
  const Summit worst = Survey(itself).highest(retreat, -safe_cosine);
  if (worst.value < -least_cosine) return;
  fail({Error::Kind::unsuited, parameter},
       "{} needs a ring that goes steadily round z, but this one turns back at {}", need,
       place_on(itself, worst, 0));
}

double room_beyond(const Parallel& parallel, const SizeName& name, bool sector) {
  return parallel.thickness().largest() == 0 ? infinity : room_beyond(Survey(parallel), name, sector);
}

double room_beyond(const Survey& survey, const SizeName& name, bool sector) {
  const Parallel& parallel = survey.parallel();
  const ThicknessField& thickness = parallel.thickness();
  if (parallel.base().polar()) {
    require_round_poles(parallel);
    if (!thickness.constant()) require_one_thickness_at_each_point(survey);
  }
  require_normals(survey);
  const ScaleLimit limit = scale_limit(survey, sector);
  const auto [scale, u, v] = limit.where;
  constexpr double scale_precision = 1e-7;  // a size this close to the limit counts as equal
  if (scale <= 1 + scale_precision) fail_past(limit, thickness, name);
  return limit.failure.empty() ? infinity : (scale - 1) * std::abs(parallel.at(u, v).length);
}

}  // namespace epicycle::detail
