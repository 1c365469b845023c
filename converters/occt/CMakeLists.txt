find_package(OpenCASCADE QUIET CONFIG)
if(NOT OpenCASCADE_FOUND)
  message(FATAL_ERROR "Open CASCADE was not found. Install it (on Debian: libocct-data-exchange-dev and libtbb-dev) "
    "or set OpenCASCADE_DIR. To go without STEP, IGES, BREP and STL, set EPICYCLE_OCCT=OFF; "
    "for pip, that is -C cmake.define.EPICYCLE_OCCT=OFF.")
endif()
if(OpenCASCADE_VERSION VERSION_LESS 7.6)
  message(FATAL_ERROR "Epicycle needs Open CASCADE 7.6 or later, not ${OpenCASCADE_VERSION}")
endif()
# Open CASCADE 7.8 renamed the toolkits for data exchange.
if(TARGET TKDESTEP)
  set(exchange_toolkits TKDESTEP TKDEIGES)
else()
  set(exchange_toolkits TKSTEP TKSTEPBase TKIGES)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp ../stl/*.cpp)
add_library(epicycle_occt STATIC ${sources})
add_library(Epicycle::occt ALIAS epicycle_occt)
target_include_directories(epicycle_occt PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_include_directories(epicycle_occt SYSTEM PUBLIC $<BUILD_INTERFACE:${OpenCASCADE_INCLUDE_DIR}>)
target_link_libraries(epicycle_occt
  PUBLIC Epicycle::core TKernel TKMath TKG2d TKG3d TKBRep
  PRIVATE $<BUILD_INTERFACE:epicycle_internal> TKTopAlgo TKShHealing TKMesh TKXSBase ${exchange_toolkits})
set_target_properties(epicycle_occt PROPERTIES EPICYCLE_OCCT_VERSION ${OpenCASCADE_VERSION})
# Each shared library that a program loads adds to its start-up time.
target_link_options(epicycle_occt INTERFACE $<$<PLATFORM_ID:Linux>:LINKER:--as-needed>)
