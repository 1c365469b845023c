#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "epicycle/types.hpp"

namespace epicycle::detail {

/// Whether the bytes begin as NetCDF does: classic, or NetCDF-4, which is HDF5.
bool looks_like_netcdf(std::string_view bytes);

/// The numbers in a classic NetCDF file (CDF-1, 2 or 5). The NetCDF library would load HDF5 and a network
/// client at every start. No count or offset of the file is trusted. The bytes must outlive it.
class NetCdf {
 public:
  /// Throws Error, with the offset, for a malformed header; and for NetCDF-4, with the command to convert it.
  explicit NetCdf(std::string_view bytes);

  bool has(const std::string& name) const { return variables_.contains(name); }
  /// A scalar is 1 by 1, and a list is one row. Throws Error if it is missing, is text, has more than two
  /// dimensions, or lies past the end of the file.
  Eigen::MatrixXd numbers(const std::string& name) const;

 private:
  struct Variable {
    std::vector<std::uint64_t> shape{};
    /// Whether its first dimension is the unlimited one, along which the variables take turns.
    bool recorded = false;
    std::uint64_t type = 0;
    std::uint64_t start = 0;
  };

  std::string_view bytes_;
  std::map<std::string, Variable> variables_;
  std::uint64_t record_bytes_ = 0;
};

}  // namespace epicycle::detail
