#include "stellarator/wout.hpp"

#include <algorithm>

#include "epicycle/limits.hpp"
#include "netcdf/netcdf.hpp"
#include "numeric/check.hpp"
#include "numeric/numeric.hpp"
#include "numeric/tolerances.hpp"
#include "stellarator/modes.hpp"

namespace epicycle::detail {
namespace {

/// Walls are usually put at 1.08. Much further out, the last two surfaces say nothing.
constexpr double largest_flux = 1.25;
constexpr std::array<const char*, 4> wout_arrays{"rmnc", "zmns", "rmns", "zmnc"};

/// A mode at the flux, from its values on the surfaces s = 0 to 1. Near the axis it behaves like s^(m/2), so
/// one of odd m is smooth in s only once it is divided by √s.
double mode_at_flux(Values values, int m, double flux) {
  const Index last = values.size() - 1;
  const double place = flux * last;
  const Index nearest = std::lround(place);
  if (nearest >= 1 && nearest <= last && std::abs(place - nearest) <= rounding_noise * last)
    return values[nearest];
  if (m % 2 == 1) {
    for (Index i = 1; i <= last; ++i) values[i] /= std::sqrt(static_cast<double>(i) / last);
    values[0] = m > 1 ? 0 : last > 1 ? 2 * values[1] - values[2] : values[1];
  }
  // Lagrange's cubic within. Beyond, a line: a cubic would magnify the noise of the last surfaces.
  const Index count = flux > 1 ? 2 : std::min<Index>(4, last + 1);
  const Index first = std::clamp<Index>(static_cast<Index>(place) - 1, 0, last + 1 - count);
  double sum = 0;
  for (Index i = first; i < first + count; ++i) {
    double weight = 1;
    for (Index j = first; j < first + count; ++j) weight *= j == i ? 1 : (place - j) / (i - j);
    sum += weight * values[i];
  }
  return m % 2 == 1 ? sum * std::sqrt(flux) : sum;
}

double wout_scalar(const NetCdf& file, const std::string& name) {
  return file.has(name) ? file.numbers(name)(0, 0) : 0;
}

Modes modes_at_flux(const NetCdf& file, int nfp, double flux) {
  const Matrix poloidal = file.numbers("xm");
  const Matrix toroidal = file.numbers("xn");
  Modes modes;
  for (int array = rbc; array <= (wout_scalar(file, "lasym__logical__") != 0 ? zbc : zbs); ++array) {
    const Matrix table = file.numbers(wout_arrays.at(array));
    if (table.rows() < 2 || table.cols() != poloidal.size() || table.cols() != toroidal.size()) {
      fail(
          "{} has {} surfaces of {} modes, but it needs two surfaces or more, and xm and xn list {} and {} "
          "modes",
          wout_arrays.at(array), table.rows(), table.cols(), poloidal.size(), toroidal.size());
    }
    for (Index k = 0; k < table.cols(); ++k) {
      const int m = mode_number(poloidal(k), "xm", 0);
      const int n = mode_number(toroidal(k) / nfp, "xn / nfp", -limits::surface_degree);
      add_mode(modes, {array, m, n}, {mode_at_flux(table.col(k), m, flux)});
    }
  }
  return modes;
}

}  // namespace

FileModel read_wout(std::string_view bytes, const std::string& name, double scale, double flux) {
  const NetCdf file(bytes);
  for (const char* needed : {"rmnc", "zmns", "xm", "xn", "nfp"}) {
    if (!file.has(needed))
      fail({Error::Kind::unsuited, "path"}, "this NetCDF file is not a wout of VMEC: it has no variable {}",
           needed);
  }
  if (!(flux > 0 && flux <= largest_flux)) {
    fail(out_of_reach("flux", flux > 1 ? largest_flux : 1),
         "`flux` must be above 0, which is the magnetic axis, and at most {}, not {:g}", largest_flux, flux);
  }
  const int nfp = mode_number(wout_scalar(file, "nfp"), "nfp", 1);
  FileModel model{{{{name, boundary_of(modes_at_flux(file, nfp, flux), nfp, scale)}}}, nfp};
  if (flux > 1) {
    model.warnings.push_back(
        fmt::format("the flux {:g} lies beyond the last closed surface, so it is extrapolated from the last "
                    "two, and is no "
                    "flux surface of the equilibrium",
                    flux));
  }
  if (const double flag = wout_scalar(file, "ier_flag"); flag != 0)
    model.warnings.push_back(fmt::format("ier_flag is {:g}, so VMEC may not have converged", flag));
  return model;
}

}  // namespace epicycle::detail
