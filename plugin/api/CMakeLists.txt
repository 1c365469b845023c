# These join the two libraries: cad/ the one that needs Open CASCADE, and the rest the other.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
target_sources(epicycle_core PRIVATE ${sources})
if(EPICYCLE_OCCT)
  file(GLOB sources CONFIGURE_DEPENDS cad/*.cpp)
  target_sources(epicycle_occt PRIVATE ${sources})
endif()
