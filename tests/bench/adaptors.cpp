#include "adaptors.hpp"

#include <array>

#include "forms/trig/curve_data.hpp"
#include "forms/trig/surface_data.hpp"

namespace epicycle::bench {
namespace {

using detail::Index;
using detail::Matrix;
using detail::two_pi;

/// Σ row·wave(t) over three columns.
gp_Vec sum_at(const Matrix& series, double t) {
  const double step_cos = std::cos(t);
  const double step_sin = std::sin(t);
  double cosine = 1;
  double sine = 0;
  gp_XYZ sum(series(0, 0), series(0, 1), series(0, 2));
  for (Index row = 1; row < series.rows(); row += 2) {
    const double next_sine = cosine * step_sin + sine * step_cos;
    cosine = cosine * step_cos - sine * step_sin;
    sine = next_sine;
    sum += gp_XYZ(series(row, 0), series(row, 1), series(row, 2)) * cosine +
           gp_XYZ(series(row + 1, 0), series(row + 1, 1), series(row + 1, 2)) * sine;
  }
  return sum;
}

Matrix about_zero(const detail::Series& series) {
  Matrix result = series.coefficients;
  for (int axis = 0; axis < 3; ++axis) result(0, axis * series.width()) += series.origin[axis];
  return result;
}

void set_ends(TColStd_Array1OfReal& ends, Interval range) {
  ends.ChangeFirst() = range.low;
  ends.ChangeLast() = range.high;
}

class SeriesCurve : public Adaptor3d_Curve {
 public:
  explicit SeriesCurve(const Matrix& series)
      : orders_(new Matrix[]{series, detail::differentiated(series, 1), detail::differentiated(series, 2)}) {}

  double FirstParameter() const override { return range_.low; }
  double LastParameter() const override { return range_.high; }
  int NbIntervals(GeomAbs_Shape /*unused*/) const override { return 1; }
  void Intervals(TColStd_Array1OfReal& ends, GeomAbs_Shape /*unused*/) const override {
    set_ends(ends, range_);
  }
  Handle(Adaptor3d_Curve) Trim(double first, double last, double /*unused*/) const override {
    const Handle(SeriesCurve) part = new SeriesCurve(*this);
    part->range_ = {first, last};
    return part.get();
  }
  gp_Pnt Value(double t) const override { return sum_at(orders_[0], t).XYZ(); }
  void D0(double t, gp_Pnt& point) const override { point = Value(t); }
  void D1(double t, gp_Pnt& point, gp_Vec& first) const override {
    D0(t, point);
    first = sum_at(orders_[1], t);
  }
  void D2(double t, gp_Pnt& point, gp_Vec& first, gp_Vec& second) const override {
    D1(t, point, first);
    second = sum_at(orders_[2], t);
  }

 private:
  std::shared_ptr<const Matrix[]> orders_;
  Interval range_{0, two_pi};
};

/// One partial derivative of a surface. The approximator walks along isocurves, so the last is kept.
class Partial {
 public:
  explicit Partial(const Matrix& blocks) : blocks_{blocks, detail::axes_swapped(blocks, 3)} {}

  gp_Vec at(double u, double v) {
    const std::array at{u, v};
    if (at[fixed_] != level_) {
      if (at[1 - fixed_] == last_[1 - fixed_]) fixed_ = 1 - fixed_;
      level_ = at[fixed_];
      const Matrix& blocks = blocks_[fixed_];
      const Values waves = detail::harmonics_at(Values::Constant(1, level_), blocks.rows() / 2).transpose();
      isocurve_ = blocks.transpose() * waves;
      isocurve_.resize(isocurve_.size() / 3, 3);
    }
    last_ = at;
    return sum_at(isocurve_, at[1 - fixed_]);
  }

 private:
  std::array<Matrix, 2> blocks_;
  int fixed_ = 0;
  double level_ = -1;
  std::array<double, 2> last_{};
  Matrix isocurve_;
};

class SeriesSurface : public Adaptor3d_Surface {
 public:
  explicit SeriesSurface(const Matrix& blocks) {
    for (int order = 0; order < 9; ++order) {
      partials_.emplace_back(detail::along_axes(
          blocks, 3, [&](const Matrix& c) { return detail::differentiated(c, order / 3); },
          [&](const Matrix& c) { return detail::differentiated(c, order % 3); }));
    }
  }

  double FirstUParameter() const override { return 0; }
  double LastUParameter() const override { return two_pi; }
  double FirstVParameter() const override { return 0; }
  double LastVParameter() const override { return two_pi; }
  int NbUIntervals(GeomAbs_Shape /*unused*/) const override { return 1; }
  int NbVIntervals(GeomAbs_Shape /*unused*/) const override { return 1; }
  void UIntervals(TColStd_Array1OfReal& ends, GeomAbs_Shape /*unused*/) const override {
    set_ends(ends, {0, two_pi});
  }
  void VIntervals(TColStd_Array1OfReal& ends, GeomAbs_Shape /*unused*/) const override {
    set_ends(ends, {0, two_pi});
  }
  Handle(Adaptor3d_Surface) UTrim(double /*unused*/, double /*unused*/, double /*unused*/) const override {
    return this;
  }
  Handle(Adaptor3d_Surface) VTrim(double /*unused*/, double /*unused*/, double /*unused*/) const override {
    return this;
  }

  gp_Vec DN(double u, double v, int du, int dv) const override { return partials_.at(3 * du + dv).at(u, v); }
  gp_Pnt Value(double u, double v) const override { return DN(u, v, 0, 0).XYZ(); }
  void D0(double u, double v, gp_Pnt& point) const override { point = Value(u, v); }
  void D1(double u, double v, gp_Pnt& point, gp_Vec& du, gp_Vec& dv) const override {
    D0(u, v, point);
    du = DN(u, v, 1, 0);
    dv = DN(u, v, 0, 1);
  }
  void D2(double u, double v, gp_Pnt& point, gp_Vec& du, gp_Vec& dv, gp_Vec& duu, gp_Vec& dvv,
          gp_Vec& duv) const override {
    D1(u, v, point, du, dv);
    duu = DN(u, v, 2, 0);
    dvv = DN(u, v, 0, 2);
    duv = DN(u, v, 1, 1);
  }
  /// The approximator takes only the mixed ones from here.
  void D3(double u, double v, gp_Pnt& /*point*/, gp_Vec& /*du*/, gp_Vec& /*dv*/, gp_Vec& /*duu*/,
          gp_Vec& /*dvv*/, gp_Vec& /*duv*/, gp_Vec& /*duuu*/, gp_Vec& /*dvvv*/, gp_Vec& duuv,
          gp_Vec& duvv) const override {
    duuv = DN(u, v, 2, 1);
    duvv = DN(u, v, 1, 2);
  }

 private:
  mutable std::vector<Partial> partials_;
};

}  // namespace

Handle(Adaptor3d_Curve) adaptor_of(const TrigCurve& curve) {
  return new SeriesCurve(about_zero(detail::series_of(curve)));
}

Handle(Adaptor3d_Surface) adaptor_of(const CyclicSurface& surface) {
  return new SeriesSurface(about_zero(detail::series_of(surface)));
}

}  // namespace epicycle::bench
