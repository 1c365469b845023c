#include "stellarator/vmec.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/support.hpp"

namespace epicycle::test {

BOOST_AUTO_TEST_SUITE(vmec_test)

Model parsed(const std::string& text) { return detail::read_vmec(text, "plasma", 1000); }
CyclicSurface boundary(const std::string& text) {
  return std::get<CyclicSurface>(parsed(text).objects.at(0).geometry);
}
/// A torus, with `more` on line 3.
std::string torus_with(const std::string& more) {
  return "&INDATA\nNFP=3 RBC(0,0)=10 RBC(0,1)=1 ZBS(0,1)=1\n" + more + "\n/\n";
}
bool same(const std::string& a, const std::string& b) {
  return distance(boundary(a).net().points, boundary(b).net().points) == 0;
}
bool warns(const std::string& text, const std::string& words) {
  const auto warnings = parsed(text).warnings;
  return warnings.size() == 1 && warnings[0].find(words) != std::string::npos;
}

BOOST_AUTO_TEST_CASE(the_example_has_its_closed_form_volume) {
  const std::string text = contents(data_file("input.stellarator"));
  BOOST_TEST(parsed(text).warnings.empty());
  BOOST_TEST(boundary(text).volume() == 0.66e9 * pi * pi, boost::test_tools::tolerance(1e-12));
  BOOST_TEST(!boundary(text).solid_defect());
}

BOOST_AUTO_TEST_CASE(real_boundaries_have_their_known_volumes,
                     *boost::unit_test::precondition(samples_present)) {
  for (const auto& [name, volume] : {std::pair<std::string, std::string>{"li383_low_res", "2.98138727"},
                                     {"LandremanSenguptaPlunk_section5p3", "0.1992283263"},
                                     {"LandremanPaul2021_QA", "0.564712363"},
                                     {"NuhrenbergZille_1988_QHS", "188.5523891"},
                                     {"rotating_ellipse", "197.392088"},
                                     {"W7-X_standard_configuration", "28.59893354"},
                                     {"W7-X_without_coil_ripple_beta0p05_d23p4_tm", "29.72995555"}}) {
    const CyclicSurface plasma = boundary(contents(sample_file("vmec/input." + name)));
    BOOST_TEST(plasma.solid_defect().value_or("none") == "none", name);
    const double found = plasma.volume() / 1e9;
    BOOST_TEST(fmt::format("{:.{}f}", found, volume.size() - volume.find('.') - 1) == volume);
  }
}

BOOST_AUTO_TEST_CASE(points_match_the_direct_formula) {
  Random random(1);
  for (int nfp = 1; nfp <= 6; ++nfp) {
    std::string text = fmt::format("&INDATA LASYM=T NFP={}\n", nfp);
    const Values phi = random.values(20, -7, 7);
    const Values theta = random.values(20, -7, 7);
    Points expected = Points::Zero(20, 3);
    for (int m = 0; m <= 4; ++m) {
      for (int n = -3; n <= 3; ++n) {
        const Values c = random.values(4, -1, 1);
        text += fmt::format("RBC({0},{1})={2} RBS({0},{1})={3} ZBC({0},{1})={4} ZBS({0},{1})={5}\n", n, m,
                            c[0], c[1], c[2], c[3]);
        for (int i = 0; i < 20; ++i) {
          const double alpha = m * theta[i] - n * nfp * phi[i];
          const double r = 1000 * (c[0] * std::cos(alpha) + c[1] * std::sin(alpha));
          expected(i, 0) += r * std::cos(phi[i]);
          expected(i, 1) += r * std::sin(phi[i]);
          expected(i, 2) += 1000 * (c[2] * std::cos(alpha) + c[3] * std::sin(alpha));
        }
      }
    }
    const CyclicSurface surface = boundary(text + "/");
    BOOST_TEST(distance(surface.evaluate(phi, theta), expected) < 1e-9);
    BOOST_TEST(surface.degree_u() == 3 * nfp + 1);
    BOOST_TEST(surface.degree_v() == 4);
  }
}

BOOST_AUTO_TEST_CASE(modes_that_vanish_do_not_raise_the_degree) {
  const auto surface = boundary(torus_with("RBC(9,9)=0 ZBS(5,7)=1 ZBS(5,7)=0 RBC(4,0)=.3 RBC(-4,0)=-.3"));
  BOOST_TEST(surface.degree_u() == 1);
  BOOST_TEST(surface.degree_v() == 1);
}

BOOST_AUTO_TEST_CASE(every_spelling_of_a_namelist_reads_alike) {
  const std::string plain = torus_with("RBC(-1,2)=0.1 RBC(1,2)=0.2");
  for (const char* spelling :
       {"rbc( -1 , +2 ) = 1d-1, Rbc (1,2)\n=\n+2.Q-1,", "RBC(-1,2)=1.0-1 RBC(1,2)=.02+1",
        "RBC(-1:1,2)=.1 0 .2", "RBC(-1,2)=.1,,.2,,,", "RBC(-1:1:2,2)=.1 .2", "RBC(1:-1:-2,2)=.2, ! one\n .1",
        "RBC(-4:,2)=3*0.0 .1 1* .2", "RBC(-1,:)=2*,.1 RBC(1,::2)=,.2", "RBC(-1:1,1:2)=3* .1 0 .2",
        "RBC(-1,2)=3*.2 RBC(-1,2)=.1 0 NFP=,",
        "A='it''s ! / RBC(0,0)=1' RBC(-1,2)=.1 B=2*\"&END\n/\" RBC(1,2)=.2!/ RBC(0,0)=1",
        "L=T F C=(1.,2.) X(1)%Y(2)=3 S(1)(1:2)='ab'\tRBC(-1,2)=.1;RBC(1,2)=.2"}) {
    BOOST_TEST(same(torus_with(spelling), plain), spelling);
  }
  const std::string body = " NFP=3 RBC(0,0)=10 RBC(0,1)=1 ZBS(0,1)=1";
  for (const std::string& text :
       {"$indata" + body + " $End", "&InData" + body + "&END", " $INDATA" + body + " $",
        "&OTHER A=1 / &INDATA" + body + "/",
        "It's the &INDATA group:\n! &INDATA\n&INDATA2 /\n&INDATA" + body + "\n/ RBC(0,0)=3 isn't read"}) {
    BOOST_TEST(same(text, torus_with("")), text);
  }
  BOOST_TEST(!detail::looks_like_vmec("{\"name\": \"a / &INDATA\"}"));
}

BOOST_AUTO_TEST_CASE(what_vmec_ignores_is_left_out_with_a_warning) {
  for (const auto& [more, words] :
       {std::pair{"MPOL=2 RBC(0,2)=.1 ZBS(0,3)=.2", "largest is ZBS(0,3) on line 3, 200 mm"},
        {"RBC(-2,1)=.1 NTOR=1", "NTOR = 1 leaves out 1 "},
        {"LASYM=.false. RBS(0,1)=.1", "LASYM"},
        {"ZBC(0,1)=.1", "LASYM"},
        {"LFREEB=.TRUE. MGRID_FILE='m.nc'", "free-boundary"},
        {"MGRID_FILE='m.nc' TVOLUME=30", "free-boundary"},
        {"/\n&INDATA RBC(0,0)=5", "only the first"}}) {
    BOOST_TEST(same(torus_with(more), torus_with("")), more);
    BOOST_TEST(warns(torus_with(more), words), more);
  }
  BOOST_TEST(warns(torus_with("NTOR=1 RBC(0,2)=0,1"), "decimal mark"));
  BOOST_TEST(warns("&INDATA NTOR=1 RBC(0,0)=9 RBC(0,1)=1 .1 ZBS(0,1)=1 /", "NFP is not set"));
  BOOST_TEST(parsed(torus_with("MPOL=2 NTOR=0 RBC(3,3)=0 RBS(0,1)=0")).warnings.empty());
}

BOOST_AUTO_TEST_CASE(a_boundary_is_fixed_without_a_field_of_coils) {
  for (const char* more :
       {"LFREEB=T", "LFREEB=T MGRID_FILE='NONE'", "MGRID_FILE=\"none  \"", "LFREEB=F MGRID_FILE='m'"})
    BOOST_TEST(parsed(torus_with(more)).warnings.empty(), more);
}

BOOST_AUTO_TEST_CASE(modes_that_vmec_would_drop_by_default_are_kept_with_a_warning) {
  // The sections are ellipses of area π(1 - 0.3²), round a circle of radius 10.
  const std::string turning = torus_with("RBC(1,1)=0.3 ZBS(1,1)=-0.3");
  BOOST_TEST(boundary(turning).volume() == 0.91 * 20e9 * pi * pi, boost::test_tools::tolerance(1e-12));
  BOOST_TEST(warns(turning, "VMEC would take NTOR = 0 and leave out 2 "));
  BOOST_TEST(warns(turning, "holds 197 m^3, and this one 180"));
  BOOST_TEST(warns(torus_with("RBC(0,6)=0.01"), "VMEC would take MPOL = 6"));
  BOOST_TEST(parsed(torus_with("RBC(0,5)=0.01")).warnings.empty());
}

BOOST_AUTO_TEST_CASE(tvolume_scales_the_boundary_or_its_sections) {
  const double volume = 20 * pi * pi;
  const std::string whole = torus_with("TVOLUME=30");
  const std::string sections = torus_with("TVOLUME=30 LVOLUME_RFIX=T");
  BOOST_TEST(boundary(whole).evaluate(0, 0).x() == 11000 * std::cbrt(30 / volume),
             boost::test_tools::tolerance(1e-12));
  BOOST_TEST(boundary(sections).evaluate(0, 0).x() == 10000 + 1000 * std::sqrt(30 / volume),
             boost::test_tools::tolerance(1e-12));
  BOOST_TEST((warns(whole, "TVOLUME = 30 scales") && warns(sections, "the modes with m > 0")));
  BOOST_TEST(same(torus_with("TVOLUME=-1"), torus_with("")));
  const std::string shaped = torus_with("NTOR=2 TVOLUME=30 RBC(1,1)=.2 RBC(2,0)=.4 ZBS(-1,2)=.1 RBC(0,2)=.1");
  BOOST_TEST(boundary(shaped).volume() == 30e9, boost::test_tools::tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(faults_are_refused_with_their_line) {
  for (const auto& fault : {std::pair{"RBC(1,1)=NaN", "finite"},
                            {"RBC(1,1)=1e999", "finite"},
                            {"RBC(1,1)=1e300", "limit"},
                            {"RBC(1,1)=0.1x", "not a number"},
                            {"RBC(:,1)=1", "VMEC's build"},
                            {"RBC=1", "VMEC's build"},
                            {"RBC(0,::-1)=1", "VMEC's build"},
                            {"RBC(0,1)=200*0 1", "VMEC's build"},
                            {"RBC(0:1,1)=1 2 3", "more values"},
                            {"RBC(1:0,1)=1", "more values"},
                            {"RBC(0:1:0,1)=1", "stride"},
                            {"RBC(1,-1)=1", "negative"},
                            {"RBC(2000000000,1)=1", "limit"},
                            {"RBC(1,99999999999)=1", "too large"},
                            {"RBC(700,1)=1", "limit"},
                            {"RBC(-2000:2000,0:2000)=8000000*1", "limit"},
                            {"NFP=1000000", "limit"},
                            {"NFP=0", "at least 1"},
                            {"NFP=2.5", "whole"},
                            {"NFP=2 3", "one value"},
                            {"LASYM=yes", "T nor F"},
                            {"A='open", "quote"},
                            {"RBC(1,1=1", "closing )"},
                            {"A=1 RBC(1,1) 1", "expected ="},
                            {"A=b(1)c", "expected ="},
                            {"RBC(1,1)=1/3", "fraction"},
                            {"MGRID_FILE=/a/b", "path"},
                            {"A=1 # RBC(1,1)=1", "comment"},
                            {"&OPTIMUM", "closing /"}}) {
    BOOST_TEST(refuses([&] { parsed(torus_with(fault.first)); }, fault.second), fault.first);
    BOOST_TEST(refuses([&] { parsed(torus_with(fault.first)); }, "line 3: "), fault.first);
  }
  BOOST_TEST(refuses([] { parsed("&INDATA NFP=3 /"); }, "no boundary"));
  BOOST_TEST(refuses([] { parsed(torus_with("MPOL=1")); }, "no boundary"));
  BOOST_TEST(refuses([] { parsed(torus_with("RBC(600,600)=1")); }, "limit"));
}

BOOST_AUTO_TEST_CASE(modes_that_cancel_add_no_degree) {
  BOOST_TEST(boundary(torus_with("RBC(5,0)=0.5 RBC(-5,0)=-0.5")).degree_u() == 1);
  BOOST_TEST(same(torus_with("RBC(5,0)=0.5 RBC(-5,0)=-0.5"), torus_with("")));
}

BOOST_AUTO_TEST_CASE(a_file_cut_short_anywhere_is_refused) {
  const std::string text = torus_with("A='a/b' RBC(-1:1,2)=2*0.1,1D-2 ! c/d");
  for (size_t size = 0; size + 1 < text.size(); ++size) {
    BOOST_TEST(refuses([&] { parsed(text.substr(0, size)); }, "line"), size);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
