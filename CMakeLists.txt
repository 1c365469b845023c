cmake_minimum_required(VERSION 3.22)
project(Epicycle VERSION 0.2.0 LANGUAGES CXX
  DESCRIPTION "Closed trigonometric curves and cyclic surfaces for Open CASCADE")

# As part of another project, only the libraries are built, and nothing is installed.
option(EPICYCLE_OCCT "Build Epicycle::occt, which needs Open CASCADE" ON)
option(EPICYCLE_COMMAND "Build the command, which needs Epicycle::occt and CLI11" ${PROJECT_IS_TOP_LEVEL})
option(EPICYCLE_DRAW "Build the DRAW plugin, which needs Epicycle::occt and DRAW" ${PROJECT_IS_TOP_LEVEL})
option(EPICYCLE_PYTHON "Build the Python package, which needs pybind11" ${PROJECT_IS_TOP_LEVEL})
option(EPICYCLE_INSTALL "Install the libraries, their headers and the CMake package" ${PROJECT_IS_TOP_LEVEL})
option(EPICYCLE_TESTS "Build the tests, which need Boost.Test" OFF)
option(EPICYCLE_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL)
  # -O3 makes Eigen's templates much slower to compile, and the hot loops no faster.
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  # An installed program must still find an Open CASCADE that lies outside the system's folders.
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON CACHE BOOL "Installed programs find the libraries they were linked to")
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${EPICYCLE_WERROR}>:-Werror>)
  # On Arm the compiler would fuse products and sums of its own accord, and round otherwise than on x86.
  add_compile_options(-ffp-contract=off)
  add_compile_options($<$<BOOL:${MINGW}>:-Wa,-mbig-obj>)  # unoptimised templates pass 32,767 sections
elseif(MSVC)
  add_compile_options(/utf-8 /bigobj)  # the sources hold Greek letters, and large templates
endif()

include(GNUInstallDirs)
include(plugin/package/dependencies.cmake)
find_package(fmt REQUIRED)

# What the project's own targets need to reach the private headers.
add_library(epicycle_internal INTERFACE)
target_include_directories(epicycle_internal INTERFACE core converters plugin)
target_link_libraries(epicycle_internal INTERFACE fmt::fmt)

add_subdirectory(core)
add_subdirectory(converters)
add_subdirectory(plugin)
if(EPICYCLE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
