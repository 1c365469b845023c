#define BOOST_TEST_MODULE epicycle
#include <boost/test/included/unit_test.hpp>
