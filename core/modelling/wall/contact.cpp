#include <Eigen/Cholesky>
#include <algorithm>

#include "modelling/wall/survey.hpp"
#include "numeric/box_tree.hpp"

namespace epicycle::detail {
namespace {

/// A grid only estimates the scale of a contact, so estimates this much too large are still followed up.
constexpr double contact_leeway = 1.25;

/// A ray of the survey in any period, and how far its cell extends at the scale 0 and for each unit of scale.
struct CellRay {
  Vector foot;
  Vector reach;
  double radius = 0;
  double widening = 0;
  Index number = 0;
  int period = 0;

  Box box(double scale) const {
    const Vector tip = foot + scale * reach;
    const double margin = radius + scale * widening;
    return {foot.cwiseMin(tip).array() - margin, foot.cwiseMax(tip).array() + margin};
  }
};

/// Those of the first period, and then those of the others that come near it.
std::vector<CellRay> cell_rays(const Survey& survey, double scale) {
  const Eigen::Vector2d half = 0.6 * survey.steps();  // a little over half, for the cell's sag
  std::vector<CellRay> cells;
  Box first{Vector::Constant(infinity), Vector::Constant(-infinity)};
  for (const Ray& ray : survey.rays()) {
    const Box box =
        cells
            .emplace_back(
                CellRay{ray.foot, ray.reach(), half.x() * ray.foot_u.norm() + half.y() * ray.foot_v.norm(),
                        half.x() * ray.reach_u().norm() + half.y() * ray.reach_v().norm(), std::ssize(cells)})
            .box(scale);
    first = {first.low.cwiseMin(box.low), first.high.cwiseMax(box.high)};
  }
  for (int period = 1; period < survey.parallel().periods(); ++period) {
    const double angle = survey.parallel().angle_of_period(period);
    for (std::size_t number = 0; number < survey.rays().size(); ++number) {
      CellRay cell = cells[number];
      cell.foot = turned_about_z(cell.foot, angle);
      cell.reach = turned_about_z(cell.reach, angle);
      cell.period = period;
      const Box box = cell.box(scale);
      if ((box.low - first.high).maxCoeff() <= 0 && (first.low - box.high).maxCoeff() <= 0)
        cells.push_back(cell);
    }
  }
  return cells;
}

/// The scale at which the tips of two cells pass each other face to face, or infinity.
double passing_scale(const Survey& survey, const CellRay& a, const CellRay& b, double most) {
  const Vector apart = b.foot - a.foot;
  const Vector closing = a.reach - b.reach;
  const double scale = apart.dot(closing) / closing.squaredNorm();
  if (!(scale > 0 && scale < most)) return infinity;
  const double allowed = a.radius + b.radius + scale * (a.widening + b.widening);
  if ((apart - scale * closing).squaredNorm() > allowed * allowed) return infinity;
  const auto facing = [&](const CellRay& cell) {
    const Vector normal = survey.rays()[cell.number].tip_normal(scale);
    return cell.period == 0 ? normal : turned_about_z(normal, survey.parallel().angle_of_period(cell.period));
  };
  constexpr double opposed = -0.5;  // at a contact it is -1, and a cell turns by far less than 60 degrees
  return facing(a).dot(facing(b)) < opposed ? scale : infinity;
}

/// u, v, u', v' and the scale.
using Touch = Eigen::Matrix<double, 5, 1>;
using TouchMiss = Eigen::Matrix<double, 6, 1>;

/// Gauss-Newton, for tips that coincide and have opposite normals.
class ContactSearch {
 public:
  ContactSearch(const Survey& survey, const Touch& seed, double cell)
      : parallel_(survey.parallel()), seed_(seed), cell_(cell) {
    units_ << survey.steps(), survey.steps(), seed[4] / 4;
  }

  std::optional<Summit> run() const {
    constexpr int most_passes = 30;
    constexpr double damping = 1e-9;  // keeps the step finite where the contact is a whole curve
    constexpr double farthest = 8;    // in cells: other seeds answer for what lies beyond
    constexpr double settled = 1e-9;
    constexpr double near_enough = 1e-3;  // all that a pole allows; the scale is off by the square of it
    Touch touch = seed_;
    for (int pass = 0;; ++pass) {
      const std::array rays{ray_at(touch, 0), ray_at(touch, 1)};
      const TouchMiss miss = miss_of(rays, touch[4]);
      if (miss.norm() < (pass < most_passes ? settled : near_enough))
        return Summit{touch[4], touch[0], touch[1]};
      if (pass == most_passes) return std::nullopt;
      const Eigen::Matrix<double, 6, 5> slopes = slopes_at(touch, rays, miss);
      Eigen::Matrix<double, 5, 5> gram = slopes.transpose() * slopes;
      gram.diagonal() *= 1 + damping;
      gram.diagonal().array() += damping;
      const Touch move = gram.ldlt().solve(slopes.transpose() * miss);
      touch -= move.cwiseProduct(units_) / std::max(1.0, move.cwiseAbs().maxCoeff());
      Touch travelled = (touch - seed_).cwiseQuotient(units_).cwiseAbs();
      if (parallel_.base().polar())
        travelled[0] = travelled[2] = 0;  // near a pole, a turn of u is no way at all
      if (!(travelled.maxCoeff() < farthest && touch[4] > 0)) return std::nullopt;
    }
  }

 private:
  Ray ray_at(const Touch& touch, Index side) const {
    constexpr double off_pole = 1e-6;
    const double v = touch[2 * side + 1];
    const bool on_pole =
        parallel_.base().polar() && std::abs(std::sin(v - parallel_.base().sheet.start)) < off_pole;
    return parallel_.at(touch[2 * side], on_pole ? v + 2 * off_pole : v);
  }

  TouchMiss miss_of(const std::array<Ray, 2>& rays, double scale) const {
    TouchMiss miss;
    miss << (rays[0].tip(scale) - rays[1].tip(scale)) / cell_,
        rays[0].tip_normal(scale) + rays[1].tip_normal(scale);
    return miss;
  }

  /// By differences, since the normal's derivative would need the surface's third.
  Eigen::Matrix<double, 6, 5> slopes_at(const Touch& touch, const std::array<Ray, 2>& rays,
                                        const TouchMiss& miss) const {
    constexpr double step = 1e-3;
    Eigen::Matrix<double, 6, 5> slopes;
    for (Index k = 0; k < touch.size(); ++k) {
      Touch moved = touch;
      moved[k] += step * units_[k];
      std::array<Ray, 2> others = rays;
      if (k < 4) others[k / 2] = ray_at(moved, k / 2);
      slopes.col(k) = (miss_of(others, moved[4]) - miss) / step;
    }
    return slopes;
  }

  const Parallel& parallel_;
  Touch seed_;
  double cell_;
  Touch units_;
};

}  // namespace

std::optional<Summit> first_contact(const Survey& survey, double most) {
  const double reach = contact_leeway * most;
  const std::vector<CellRay> cells = cell_rays(survey, reach);
  std::vector<Box> boxes;
  boxes.reserve(cells.size());
  for (const CellRay& cell : cells) boxes.push_back(cell.box(reach));

  // For each ray of the first period, minus the least scale at which it passes another, and which that is.
  const Index own = std::ssize(survey.rays());
  Values earliness = Values::Constant(own, -infinity);
  std::vector<Index> partners(own);
  any_overlap(boxes, [&](Index a, Index b) {
    if (a > b) std::swap(a, b);
    const double scale = a < own ? passing_scale(survey, cells[a], cells[b], reach) : infinity;
    for (const auto& [one, other] : {std::pair(a, b), std::pair(b, a)}) {
      if (one >= own || -scale <= earliness[one]) continue;
      earliness[one] = -scale;
      partners[one] = other;
    }
    return false;
  });

  constexpr std::size_t most_seeds = 128;
  std::optional<Summit> first;
  for (const Index number : survey.peaks(earliness, most_seeds)) {
    if (-earliness[number] > contact_leeway * most) break;
    const CellRay& partner = cells[partners[number]];
    Touch seed;
    seed << survey.parameters(number), survey.parameters(partner.number), -earliness[number];
    seed[2] += partner.period * survey.parallel().period();
    const auto contact = ContactSearch(survey, seed, partner.radius).run();
    if (!contact || contact->value >= most) continue;
    first = contact;
    most = contact->value;
  }
  return first;
}

}  // namespace epicycle::detail
