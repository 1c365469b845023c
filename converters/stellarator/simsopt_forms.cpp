#include "stellarator/simsopt_forms.hpp"

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "stellarator/waves.hpp"

namespace epicycle::detail {
namespace {

void require_dof_count(const JsonValue& object, const Values& dofs, Eigen::Index count) {
  if (dofs.size() != count)
    object.refuse(fmt::format("its orders need {} degrees of freedom, but it has {}", count, dofs.size()));
}

struct SurfaceOrders {
  explicit SurfaceOrders(const JsonValue& object)
      : nfp(object.at("nfp").whole(1, limits::surface_degree)),
        mpol(object.at("mpol").whole(0, limits::surface_degree)),
        ntor(object.at("ntor").whole(0, limits::surface_degree)),
        stellsym(object.at("stellsym").flag()) {}

  int nfp;
  int mpol;
  int ntor;
  bool stellsym;
};

/// A clamped dimension has its products of cosines multiplied by sin²(nfp·φ/2) + sin²(θ/2).
void add_tensor_term(WaveSum& sum, WaveSum::Along direction, const TorusWave& poloidal,
                     const TorusWave& toroidal, std::optional<int> clamping_periods) {
  for (const TorusWave& wave : product_of(poloidal, toroidal)) {
    sum.add(direction, wave);
    if (!clamping_periods) continue;
    for (const TorusWave& factor : {TorusWave{0, *clamping_periods, -0.5, 0}, TorusWave{1, 0, -0.5, 0}}) {
      for (const TorusWave& part : product_of(wave, factor)) sum.add(direction, part);
    }
  }
}

}  // namespace

TrigCurve curve_xyz_fourier(const JsonValue& object, const Values& dofs) {
  const int order = object.at("order").whole(1, limits::degree);
  require_dof_count(object, dofs, 3 * (2 * order + 1));
  const Points rows = dofs.reshaped(2 * order + 1, 3);  // c0, s1, c1, s2, ...
  Points cos = Points::Zero(order + 1, 3);
  Points sin = cos;
  for (int k = 0; k <= order; ++k) {
    cos.row(k) = rows.row(2 * k);
    if (k > 0) sin.row(k) = rows.row(2 * k - 1);
  }
  return TrigCurve::from_fourier(cos, sin);
}

CyclicSurface surface_rz_fourier(const JsonValue& object, const Values& dofs) {
  const auto [nfp, mpol, ntor, stellsym] = SurfaceOrders(object);
  const int cosines = mpol * (2 * ntor + 1) + ntor + 1;
  require_dof_count(object, dofs, (2 * cosines - 1) * (stellsym ? 1 : 2));
  Modes modes;
  Eigen::Index next = 0;
  for (const int array : stellsym ? std::vector<int>{rbc, zbs} : std::vector<int>{rbc, rbs, zbc, zbs}) {
    const int first_n = array == rbs || array == zbs ? 1 : 0;
    for (int m = 0; m <= mpol; ++m) {
      for (int n = m == 0 ? first_n : -ntor; n <= ntor; ++n) add_mode(modes, {array, m, n}, {dofs[next++]});
    }
  }
  return boundary_of(std::move(modes), nfp, 1);
}

CyclicSurface surface_xyz_tensor_fourier(const JsonValue& object, const Values& dofs) {
  const auto [nfp, mpol, ntor, stellsym] = SurfaceOrders(object);
  const Eigen::Index terms = (2 * mpol + 1) * (2 * ntor + 1);
  const Eigen::Index even = (mpol + 1) * (ntor + 1) + mpol * ntor;
  require_dof_count(object, dofs, stellsym ? even + 2 * (terms - even) : 3 * terms);
  std::array<bool, 3> clamped{};
  if (const auto flags = object.find("clamped_dims")) {
    std::size_t axis = 0;
    for (const JsonValue& flag : flags->items(clamped.size())) clamped.at(axis++) = flag.flag();
  }
  const int extra = clamped == std::array<bool, 3>{} ? 0 : 1;
  WaveSum sum((ntor + extra) * nfp + 1, std::max(mpol + extra, 1));
  Eigen::Index next = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (Eigen::Index term = 0; term < terms; ++term) {
      const auto m = static_cast<int>(term / (2 * ntor + 1));
      const auto n = static_cast<int>(term % (2 * ntor + 1));
      const bool sine_m = m > mpol;
      const bool sine_n = n > ntor;
      if (stellsym && (sine_m == sine_n) != (axis == 0)) continue;
      const double value = dofs[next++];
      add_tensor_term(sum, WaveSum::Along(axis),
                      sine_m ? TorusWave{m - mpol, 0, 0, value} : TorusWave{m, 0, value, 0},
                      sine_n ? TorusWave{0, (n - ntor) * nfp, 0, 1} : TorusWave{0, n * nfp, 1, 0},
                      clamped.at(axis) && !sine_m && !sine_n ? std::optional(nfp) : std::nullopt);
    }
  }
  return sum.surface();
}

}  // namespace epicycle::detail
