#include "modelling/machine/gap.hpp"

#include <algorithm>

#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

using Pair = Eigen::Vector2d;

/// Several places come near the least, and the grid's estimate cannot tell which is nearest.
constexpr std::size_t most_hollows = 6;

/// The slopes of half the squared distance from the point to the tip.
Pair pull_on(const Ray& ray, const Vector& point) {
  const Vector way = ray.tip() - point;
  return {way.dot(ray.tip_u()), way.dot(ray.tip_v())};
}

/// Newton's step where the distance is convex, and else that of Gauss and Newton.
Pair step_towards(const Survey& survey, const Vector& point, const Pair& at, const Ray& ray) {
  constexpr double nudge = 1e-4;  // of a cell, for the second derivatives
  const Pair pull = pull_on(ray, point);
  const Pair width = nudge * survey.steps();
  const Pair along_u = (pull_on(survey.parallel().at(at.x() + width.x(), at.y()), point) - pull) / width.x();
  const Pair along_v = (pull_on(survey.parallel().at(at.x(), at.y() + width.y()), point) - pull) / width.y();
  double uu = along_u.x();
  double uv = (along_u.y() + along_v.x()) / 2;
  double vv = along_v.y();
  if (uu <= 0 || uu * vv <= uv * uv) {
    uu = ray.tip_u().squaredNorm();
    uv = ray.tip_u().dot(ray.tip_v());
    vv = ray.tip_v().squaredNorm();
  }
  return Pair(uv * pull.y() - vv * pull.x(), uv * pull.x() - uu * pull.y()) / (uu * vv - uv * uv);
}

/// To the nearest point of the tips' surface that descent from `at` finds, and where it leaves `at`.
/// It is negative inside.
double signed_distance(const Survey& survey, const Vector& point, Pair& at) {
  constexpr int most_steps = 40;
  constexpr double longest_step = 3;  // in cells
  constexpr double settled = 1e-4;    // of a cell: the distance is off by the square of this
  Ray ray = survey.parallel().at(at.x(), at.y());
  for (int steps = 0; steps < most_steps; ++steps) {
    Pair step = step_towards(survey, point, at, ray);
    const auto cells = [&] { return step.cwiseQuotient(survey.steps()).cwiseAbs().maxCoeff(); };
    if (!step.allFinite()) break;  // at a pole
    step /= std::max(1.0, cells() / longest_step);
    for (; cells() > settled; step /= 2) {
      const Ray tried = survey.parallel().at(at.x() + step.x(), at.y() + step.y());
      if ((tried.tip() - point).norm() >= (ray.tip() - point).norm()) continue;
      ray = tried;
      at += step;
      break;
    }
    if (cells() <= settled) break;
  }
  const Vector way = point - ray.tip();
  return std::copysign(way.norm(), way.dot(ray.tip_normal(1)));
}

/// By a compass search, which needs no slopes, and so can end on a bar's edge.
double least_near(const std::function<double(const Pair&)>& height, Pair at, Pair reach) {
  constexpr int halvings = 9;  // a hollow is then missed by 4e-6 of its rise over a cell
  constexpr int most_moves = 200;
  const std::array<Pair, 4> compass{Pair(1, 0), Pair(0, 1), Pair(-1, 0), Pair(0, -1)};
  double least = height(at);
  std::size_t heading = 0;
  for (int halved = 0, moves = 0, misses = 0; halved <= halvings && moves < most_moves;) {
    const Pair probe = at + compass.at(heading).cwiseProduct(reach);
    constexpr double real_gain = 1e-9;  // less is noise, along which a level valley would lead on for ever
    if (const double value = height(probe); value < least - real_gain * std::abs(least)) {
      least = value;
      at = probe;
      misses = 0;
      ++moves;
      continue;
    }
    heading = (heading + 1) % compass.size();
    if (++misses < 4) continue;
    misses = 0;
    reach /= 2;
    ++halved;
  }
  return least;
}

/// Once round as `along` goes from 0 to 4, with a bar's corners at the whole numbers.
Vector point_of_outline(const Section& section, double along) {
  if (section.outline.size() == 0)
    return section.reach * Vector(std::cos(along * pi / 2), std::sin(along * pi / 2), 0);
  const double side = std::floor(along);
  const auto corner = [&](double index) { return row_of(section.outline, static_cast<Index>(index) & 3); };
  return corner(side) + (along - side) * (corner(side + 1) - corner(side));
}

}  // namespace

double least_thickness_of(const Survey& layer) {
  const Parallel& parallel = layer.parallel();
  if (parallel.even()) return parallel.thickness().largest();
  Values thinness(layer.rays().size());
  std::ranges::transform(layer.rays(), thinness.begin(),
                         [](const Ray& ray) { return -ray.reach().dot(ray.tip_normal(1)); });
  double least = parallel.thickness().range().low;
  for (const Index number : layer.peaks(thinness, most_hollows)) {
    Pair slant = Pair::Zero();  // from a foot to its nearest tip, which changes slowly
    const auto thickness = [&](const Pair& foot) {
      Pair tip = foot + slant;
      const double distance = std::abs(signed_distance(layer, parallel.at(foot.x(), foot.y()).foot, tip));
      slant = tip - foot;
      return distance;
    };
    least = std::min(least, least_near(thickness, layer.parameters(number), layer.steps() / 2));
  }
  return least;
}

OuterSkin::OuterSkin(const Survey& survey) : survey_(survey) {
  const Parallel& parallel = survey.parallel();
  for (int period = 0; period < parallel.periods(); ++period) {
    for (Index i = 0; i < survey.count_u(); ++i) {
      Points tips(survey.count_v(), 3);
      for (Index j = 0; j < tips.rows(); ++j)
        tips.row(j) =
            turned_about_z(survey.rays()[j * survey.count_u() + i].tip(), parallel.angle_of_period(period));
      const Vector centre = tips.colwise().mean();
      rings_.push_back(
          {centre, (tips.rowwise() - centre.transpose()).rowwise().norm().maxCoeff(), std::move(tips)});
    }
  }
}

bool OuterSkin::repeats_after(const Eigen::Matrix3d& turn) const {
  return turn(2, 2) > 0 && std::abs(std::remainder(std::atan2(turn(1, 0), turn(0, 0)),
                                                   survey_.parallel().period())) <= typed_angle;
}

OuterSkin::Nearest OuterSkin::nearest_tip(const Vector& point) const {
  double least = infinity;
  std::pair<Index, Index> found;
  const auto search = [&](const Ring& ring) {
    if ((point - ring.centre).norm() - ring.radius >= least) return;
    const auto square = [&](Index axis) { return (ring.tips.col(axis).array() - point[axis]).square(); };
    Index j = 0;
    if ((square(0) + square(1) + square(2)).minCoeff() >= least * least) return;
    least = std::sqrt((square(0) + square(1) + square(2)).minCoeff(&j));
    found = {&ring - rings_.data(), j};
  };
  search(*std::ranges::min_element(rings_, {},
                                   [&](const Ring& ring) { return (point - ring.centre).squaredNorm(); }));
  for (const Ring& ring : rings_) search(ring);
  const auto period = static_cast<int>(found.first / survey_.count_u());
  const Index number = found.second * survey_.count_u() + found.first % survey_.count_u();
  const Parallel& parallel = survey_.parallel();
  const Vector normal =
      turned_about_z(survey_.rays()[number].tip_normal(1), parallel.angle_of_period(period));
  return {survey_.parameters(number) + Pair(period * parallel.period(), 0),
          (point - row_of(rings_[found.first].tips, found.second)).dot(normal)};
}

double OuterSkin::clearance_of(const Frame& frame, const Section& section) const {
  constexpr Index round_the_section = 8;
  const Index count = std::max<Index>(96, 8 * std::min(frame.path().degree(), 200));
  const Pair cell(two_pi / count, 4.0 / round_the_section);
  const std::vector<Station> stations = frame.at(uniform_angles(count));
  Matrix heights(count, round_the_section);
  for (Index i = 0; i < count; ++i) {
    for (Index j = 0; j < round_the_section; ++j)
      heights(i, j) =
          nearest_tip(stations[i].point + stations[i].offset(point_of_outline(section, j * cell.y()))).height;
  }
  const auto distance = [&](const Pair& at) {
    const Station station = frame.at(at.x());
    const Vector point = station.point + station.offset(point_of_outline(section, at.y()));
    Pair tip = nearest_tip(point).parameters;
    return signed_distance(survey_, point, tip);
  };
  double least = infinity;
  for (const Index number : periodic_peaks(-heights, true, most_hollows)) {
    const Index j = number / count;
    least = std::min(least, least_near(distance, Pair(number % count, j).cwiseProduct(cell), cell / 2));
  }
  return least;
}

}  // namespace epicycle::detail
