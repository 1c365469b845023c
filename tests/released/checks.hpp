// Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke.
#pragma once

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <epicycle/types.hpp>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <numbers>
#include <random>
#include <string>

/// Initialises a struct by position and by designator, and requires `holds` of each result, named x.
// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses
#define BOTH_WAYS(Type, by_position, by_designator, holds) \
  for (const Type& x : {Type{UNWRAPPED by_position}, Type{UNWRAPPED by_designator}}) BOOST_CHECK(holds)
#define UNWRAPPED(...) __VA_ARGS__
// NOLINTEND(bugprone-macro-parentheses)

namespace released {

using namespace epicycle;

inline constexpr double pi = std::numbers::pi;

inline bool agree(double a, double b, double within = 1e-8) { return std::abs(a - b) <= within; }
inline bool is_at(const Vector& a, const Vector& b, double within = 1e-8) { return (a - b).norm() <= within; }
inline Vector row_of(const Points& points, int i) {
  return {points(i, 0), points(i, 1), points.cols() > 2 ? points(i, 2) : 0};
}
inline Vector on_circle(double radius, double angle) {
  return {radius * std::cos(angle), radius * std::sin(angle), 0};
}

inline Values list_of(std::initializer_list<double> numbers) {
  Values values(std::ssize(numbers));
  std::copy(numbers.begin(), numbers.end(), values.data());
  return values;
}

/// A folder that lasts for one test.
class Scratch {
 public:
  Scratch() { std::filesystem::create_directory(folder_); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  std::filesystem::path path(const char* name) const { return folder_ / name; }
  std::filesystem::path file(const char* name, const std::string& text) const {
    std::ofstream(path(name)) << text;
    return path(name);
  }
  std::string text(const char* name) const {
    std::ifstream stream(path(name));
    return {std::istreambuf_iterator<char>(stream), {}};
  }

 private:
  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / ("epicycle-" + std::to_string(std::random_device()()));
};

}  // namespace released
