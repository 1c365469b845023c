#include "support/support.hpp"

#include <cstdlib>
#include <fstream>
#include <iterator>

#include "numeric/numeric.hpp"

namespace epicycle::test {

double Random::real(double low, double high) {
  return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
}

int Random::integer(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }

Values Random::values(int count, double low, double high) {
  Values result(count);
  for (double& value : result) value = real(low, high);
  return result;
}

Points Random::points(int count, int dimension) {
  return values(count * dimension, -1, 1).reshaped(count, dimension);
}

double distance(const Points& a, const Points& b) {
  if (a.rows() != b.rows() || !a.allFinite() || !b.allFinite()) return detail::infinity;
  return (detail::in_space(a) - detail::in_space(b)).rowwise().norm().maxCoeff();
}

boost::test_tools::assertion_result refuses(const std::function<void()>& work, const std::string& words) {
  boost::test_tools::assertion_result result(false);
  try {
    work();
    result.message() << "nothing was refused";
  } catch (const Error& error) {
    result = std::string(error.what()).find(words) != std::string::npos;
    result.message() << "the message is: " << error.what();
  }
  return result;
}

std::filesystem::path data_file(const std::string& name) {
  return std::filesystem::path(EPICYCLE_SOURCE_DIR) / "data" / name;
}

std::filesystem::path sample_file(const std::string& name) {
  const char* const folder = std::getenv("EPICYCLE_SAMPLES");
  return folder == nullptr ? std::filesystem::path() : std::filesystem::path(folder) / name;
}

boost::test_tools::assertion_result samples_present(boost::unit_test::test_unit_id /*unused*/) {
  boost::test_tools::assertion_result result(std::filesystem::is_directory(sample_file("vmec")));
  result.message() << "EPICYCLE_SAMPLES names no folder of samples";
  return result;
}

Scratch::Scratch() {
  std::random_device random;
  do {
    path_ = std::filesystem::temp_directory_path() / ("epicycle-" + std::to_string(random()));
  } while (!std::filesystem::create_directory(path_));
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Scratch::file(const std::string& name, const std::string& bytes) const {
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return path_ / name;
}

std::string contents(const std::filesystem::path& path) {
  std::ifstream stream(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(stream), {}};
}

}  // namespace epicycle::test
