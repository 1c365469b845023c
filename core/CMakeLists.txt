file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(epicycle_core STATIC ${sources})
add_library(Epicycle::core ALIAS epicycle_core)
target_include_directories(epicycle_core PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(epicycle_core PUBLIC cxx_std_20)
# Eigen 5 answers no request for 3.4. Its matrices cross the interface, so a user gets the version found here.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Epicycle needs Eigen 3.4 or later, not ${Eigen3_VERSION}")
endif()
epicycle_core_needs(PUBLIC Eigen3::Eigen libeigen3-dev Eigen3 ${Eigen3_VERSION_MAJOR}.${Eigen3_VERSION_MINOR} NO_MODULE)
target_link_libraries(epicycle_core PRIVATE $<BUILD_INTERFACE:epicycle_internal>)
epicycle_core_needs(PRIVATE fmt::fmt libfmt-dev fmt)
epicycle_core_needs(PRIVATE hwy::hwy libhwy-dev hwy)
epicycle_core_needs(PRIVATE Threads::Threads "" Threads)

# Each kernel includes itself once for every instruction set.
file(GLOB kernels numeric/simd/*.cpp)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

include(CheckCXXSourceCompiles)
check_cxx_source_compiles("#include <cfloat>
  static_assert(LDBL_MANT_DIG >= 64 && LDBL_MAX_EXP >= 16384); int main() {}" EPICYCLE_HAS_WIDE_LONG_DOUBLE)
if(WIN32 OR NOT EPICYCLE_HAS_WIDE_LONG_DOUBLE)
  # For numeric/wide.hpp.
  find_package(Boost 1.74 REQUIRED CONFIG)
  target_include_directories(epicycle_internal SYSTEM INTERFACE ${Boost_INCLUDE_DIRS})
endif()
