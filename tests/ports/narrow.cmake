# A long double that is a double, as with MSVC and on Apple silicon.
set(CMAKE_CXX_FLAGS_INIT "-mlong-double-64 -include ${CMAKE_CURRENT_LIST_DIR}/narrow.hpp")
