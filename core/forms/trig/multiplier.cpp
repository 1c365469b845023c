#include "forms/trig/multiplier.hpp"

#include <array>
#include <cmath>

#include "numeric/check.hpp"
#include "numeric/wide.hpp"

namespace epicycle {
namespace {

constexpr std::array<std::string_view, 7> basis_names{"fourier",  "bezier",   "cyclic",     "lagrange",
                                                      "tangent1", "tangent2", "barycentric"};

}  // namespace

std::string_view to_string(Basis basis) { return basis_names.at(static_cast<size_t>(basis)); }

Basis parse_basis(std::string_view name) {
  std::string known;
  for (size_t i = 0; i < basis_names.size(); ++i) {
    if (detail::lower_case(name) == basis_names[i]) return static_cast<Basis>(i);
    known += fmt::format("{}{}", i == 0 ? "" : ", ", basis_names[i]);
  }
  detail::fail("unknown basis {}; use one of {}", detail::in_quotes(name), known);
}

}  // namespace epicycle

namespace epicycle::detail {
namespace {

/// C(2n, n-k)/C(2n, n-k+1).
Wide bezier_step(Index n, Index k) { return static_cast<Wide>(n - k + 1) / (n + k); }

}  // namespace

double sinc(double x) { return x == 0 ? 1 : std::sin(pi * x) / (pi * x); }

Values multipliers(Basis basis, Index count) {
  const Index degree = count / 2;
  Values result = Values::Ones(degree + 1);
  Wide product = 1;
  for (Index k = 1; k <= degree; ++k) {
    if (is_bezier(basis)) {
      product = product < 1e-300 ? 0 : product * bezier_step(degree, k);
      // An even count holds the harmonics +N and -N in one term; this kernel takes both in full.
      result[k] = static_cast<double>(product) * (2 * k == count ? 2 : 1);
    } else if (basis == Basis::tangent1 || basis == Basis::tangent2) {
      result[k] = sinc((basis == Basis::tangent1 ? 1.0 : 2.0) * k / count);
    }
  }
  return result;
}

Values bezier_multiplier_ratios(Index count, Index degree) {
  Values result = Values::Ones(count / 2 + 1);
  Wide product = 1;
  for (Index k = 1; k <= count / 2; ++k) {
    product = product < 1e-300 ? 0 : product * bezier_step(count / 2, k) / bezier_step(degree, k);
    result[k] = static_cast<double>(product) * (2 * k == count ? 2 : 1);
  }
  return result;
}

}  // namespace epicycle::detail
