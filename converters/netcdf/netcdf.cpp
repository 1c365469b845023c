#include "netcdf/netcdf.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

constexpr std::string_view hdf5_signature = "\x89HDF\r\n\x1A\n";

/// The format's own numbers. Those after `float64` are CDF-5's.
enum class CdfType { int8 = 1, text, int16, int32, float32, float64, uint8, uint16, uint32, int64, uint64 };
constexpr std::array<std::uint64_t, 12> cdf_type_bytes{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
enum class CdfList { dimensions = 10, variables = 11, attributes = 12 };

/// Beyond any file, and so far below 2^64 that a few of them can be added.
constexpr std::uint64_t beyond_any_file = std::uint64_t{1} << 40U;

std::uint64_t capped_product(std::uint64_t a, std::uint64_t b) {
  return a != 0 && b > beyond_any_file / a ? beyond_any_file : a * b;
}

std::uint64_t padded_to_four(std::uint64_t size) { return (size + 3) / 4 * 4; }

std::uint64_t big_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (const char byte : bytes) value = value << 8U | static_cast<unsigned char>(byte);
  return value;
}

double cdf_number(CdfType type, std::string_view bytes) {
  const std::uint64_t bits = big_endian(bytes);
  if (type == CdfType::float64) return std::bit_cast<double>(bits);
  if (type == CdfType::float32) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  if (type >= CdfType::uint8 && type != CdfType::int64) return static_cast<double>(bits);
  const std::size_t spare = 64 - 8 * bytes.size();
  return static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare);
}

class CdfHeader {
 public:
  explicit CdfHeader(std::string_view bytes)
      : bytes_(bytes), count_bytes_(bytes[3] == 5 ? 8 : 4), offset_bytes_(bytes[3] == 1 ? 4 : 8) {}

  std::uint64_t count() { return std::min(big_endian(take(count_bytes_)), beyond_any_file); }
  std::uint64_t offset() { return std::min(big_endian(take(offset_bytes_)), beyond_any_file); }

  std::string name() {
    const std::uint64_t size = count();
    return std::string(take(padded_to_four(size)).substr(0, size));
  }

  std::uint64_t type() {
    const std::uint64_t number = big_endian(take(4));
    if (number == 0 || number >= cdf_type_bytes.size()) refuse("an unknown type");
    return number;
  }

  std::uint64_t list(CdfList expected) {
    constexpr std::uint64_t most_entries = 8192;  // NetCDF's own limit
    const std::uint64_t tag = big_endian(take(4));
    const std::uint64_t entries = count();
    if (tag != static_cast<std::uint64_t>(expected) && (tag != 0 || entries != 0))
      refuse("a list out of place");
    if (entries > most_entries) refuse(fmt::format("a list past the limit of {} entries", most_entries));
    return entries;
  }

  void skip_attributes() {
    for (std::uint64_t left = list(CdfList::attributes); left > 0; --left) {
      name();
      const std::uint64_t each = cdf_type_bytes.at(type());
      take(padded_to_four(each * count()));
    }
  }

  [[noreturn]] void refuse(std::string_view fault) const {
    fail("byte {}: the NetCDF header is damaged: it has {}", at_, fault);
  }

 private:
  std::string_view take(std::uint64_t size) {
    if (size > bytes_.size() - at_)
      fail("byte {}: the file ends within its NetCDF header; it is cut short", at_);
    return bytes_.substr(std::exchange(at_, at_ + size), size);
  }

  std::string_view bytes_;
  std::uint64_t count_bytes_;
  std::uint64_t offset_bytes_;
  std::uint64_t at_ = 4;
};

}  // namespace

bool looks_like_netcdf(std::string_view bytes) {
  return bytes.starts_with("CDF\1") || bytes.starts_with("CDF\2") || bytes.starts_with("CDF\5") ||
         bytes.starts_with(hdf5_signature);
}

NetCdf::NetCdf(std::string_view bytes) : bytes_(bytes) {
  if (!looks_like_netcdf(bytes)) fail({Error::Kind::unsuited, "path"}, "this is not a NetCDF file");
  if (bytes.starts_with(hdf5_signature)) {
    fail({Error::Kind::unsuited, "path"},
         "this is NetCDF-4 or HDF5, and only classic NetCDF is read; convert a wout with: nccopy -k classic "
         "IN.nc OUT.nc");
  }
  CdfHeader header(bytes);
  const std::uint64_t records = header.count();
  std::vector<std::uint64_t> lengths;
  for (std::uint64_t left = header.list(CdfList::dimensions); left > 0; --left) {
    header.name();
    lengths.push_back(header.count());
  }
  header.skip_attributes();

  std::vector<std::uint64_t> slabs;  // of each variable in a record
  for (std::uint64_t left = header.list(CdfList::variables); left > 0; --left) {
    const std::string name = header.name();
    Variable variable;
    std::uint64_t cells = 1;
    for (std::uint64_t axes = header.count(); axes > 0; --axes) {
      const std::uint64_t dimension = header.count();
      if (dimension >= lengths.size()) header.refuse("an unknown dimension");
      const bool unlimited = lengths[dimension] == 0;
      if (unlimited && !variable.shape.empty()) header.refuse("an unlimited dimension that is not the first");
      variable.recorded = variable.recorded || unlimited;
      variable.shape.push_back(unlimited ? records : lengths[dimension]);
      if (!unlimited) cells = capped_product(cells, lengths[dimension]);
    }
    header.skip_attributes();
    variable.type = header.type();
    header.count();  // its size, which follows from its shape
    variable.start = header.offset();
    if (variable.recorded) slabs.push_back(cells * cdf_type_bytes.at(variable.type));
    variables_[name] = std::move(variable);
  }
  for (const std::uint64_t slab : slabs) record_bytes_ += slabs.size() == 1 ? slab : padded_to_four(slab);
}

Eigen::MatrixXd NetCdf::numbers(const std::string& name) const {
  if (!has(name)) fail("the variable {} is missing", name);
  const auto& [shape, recorded, type, start] = variables_.at(name);
  if (CdfType(type) == CdfType::text || shape.size() > 2)
    fail("the variable {} is no number, and no list or table of numbers", name);
  const std::uint64_t rows = shape.size() == 2 ? shape[0] : 1;
  const std::uint64_t columns = shape.empty() ? 1 : shape.back();
  if (rows == 0 || columns == 0) fail("the variable {} is empty", name);
  const std::uint64_t size = cdf_type_bytes.at(type);
  const std::uint64_t row_step = recorded ? record_bytes_ : columns * size;
  const std::uint64_t column_step = recorded && shape.size() == 1 ? record_bytes_ : size;
  if (start + capped_product(rows - 1, row_step) + capped_product(columns - 1, column_step) + size >
      bytes_.size())
    fail("the file ends before the values of {} do; it is cut short", name);

  Eigen::MatrixXd values(rows, columns);
  for (std::uint64_t i = 0; i < rows; ++i) {
    for (std::uint64_t j = 0; j < columns; ++j)
      values(i, j) = cdf_number(CdfType(type), bytes_.substr(start + i * row_step + j * column_step, size));
  }
  return values;
}

}  // namespace epicycle::detail
