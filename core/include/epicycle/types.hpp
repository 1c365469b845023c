#pragma once

#include <Eigen/Core>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>

namespace epicycle {

/// Every refusal. The message is one line: the place, the cause and, where there is one, the remedy.
/// A message, like a warning, puts parameters between backticks: `columns`, or `columns=1,2` with a value.
class Error : public std::runtime_error {
 public:
  /// Later releases may add kinds at the end.
  enum class Kind {
    invalid,       ///< the input is wrong, in a way that no other kind names
    usage,         ///< the arguments are wrong whatever the data
    unsuited,      ///< the operation is not for this form, basis or file format
    ambiguous,     ///< the input could mean two things, and a parameter would tell which
    out_of_reach,  ///< a size or a tolerance that this geometry does not allow
    file           ///< the system cannot read or write a file
  };

  /// What a program needs to act on a refusal. A field that is not known is empty.
  struct Fault {
    Kind kind = Kind::invalid;
    std::string parameter{};
    /// A value of that parameter that would work. A length is in millimetres.
    std::variant<std::monostate, double, std::string> working_value{};
    /// The file, the object and the operation, from the outside in, parted by ": ".
    std::string place{};
  };

  using std::runtime_error::runtime_error;
  Error(Fault fault, std::string_view cause);

  const Fault& fault() const noexcept;
  /// The message without its place.
  std::string_view cause() const noexcept;

 private:
  std::shared_ptr<const Fault> fault_{};  // shared, so that copying an exception cannot throw
};

/// A point or a direction. Lengths are millimetres and angles radians throughout.
using Vector = Eigen::Vector3d;

/// One point in each row. Input has two or three columns; evaluation always gives three.
using Points = Eigen::MatrixXd;

/// Parameters, weights, nodes or knots.
using Values = Eigen::VectorXd;

struct Interval {
  double low = 0;
  double high = 0;
};

struct Box {
  Vector low = Vector::Zero();
  Vector high = Vector::Zero();
  double diagonal() const { return (high - low).norm(); }
};

/// A plane with orthonormal axes.
struct Plane {
  Vector origin = Vector::Zero();
  Vector x_axis = Vector::UnitX();
  Vector normal = Vector::UnitZ();
  Vector y_axis() const;
};

namespace detail {

/// Values, or as many numbers side by side in other memory.
using ValuesView = Eigen::Ref<const Values>;

/// Eigen allocates differently under AVX and under AddressSanitizer, and a program would crash on freeing
/// a matrix that the library made the other way. The library holds only its own way, so the link fails.
template <int Alignment, int PlainMalloc>
bool compile_with_the_avx_and_sanitizer_flags_of_epicycle() noexcept;

[[maybe_unused]] static const bool same_allocation =
    compile_with_the_avx_and_sanitizer_flags_of_epicycle<EIGEN_DEFAULT_ALIGN_BYTES,
                                                         EIGEN_MALLOC_ALREADY_ALIGNED>();

}  // namespace detail

}  // namespace epicycle
