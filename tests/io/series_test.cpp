#include "io/comma_locale.hpp"
#include "io/vtk.hpp"
#include "io/xml.hpp"
#include "mesh/support.hpp"

namespace dln::io {
namespace {

using namespace test;

class SeriesTest : public testing::Test {
 protected:
  Series open(const std::string &name = "flow") { return {*ranks, folder / "new/run", name}; }

  void write(Series &series, std::initializer_list<double> times) {
    for (const double time : times) series.write(mesh, time, {});
  }

  /// "time file" for each frame of the PVD file.
  std::string listed(const std::string &name = "flow") {
    std::istringstream lines(read_file(folder / ("new/run/" + name + ".pvd"), 1 << 20));
    std::string list;
    for (std::string line; std::getline(lines, line);) {
      const auto file = xml_attribute(line, "file");
      if (!file) continue;
      EXPECT_TRUE(std::filesystem::is_regular_file(folder / ("new/run/" + *file)));
      list += xml_attribute(line, "timestep").value_or("") + " " + *file + "; ";
    }
    return list;
  }

  TemporaryFolder folder;
  std::shared_ptr<Communicator> ranks = make_single_rank();
  mesh::Mesh mesh = unit_grid(2, 16);
};

TEST_F(SeriesTest, AFrameReplacesThoseAtItsTimeOrLater) {
  const CommaLocale commas;
  Series series = open();
  write(series, {0, 0.5, 0.1 + 0.2, 2000.5, 2000.5});
  EXPECT_EQ(listed(),
            "0 flow_000000.vtu; 0.30000000000000004 flow_000001.vtu; 2000.5 flow_000002.vtu; ");
  EXPECT_NE(read_file(folder / "new/run/flow_000000.vtu", 1 << 20).find("Points=\"1089\""),
            std::string::npos);
}

TEST_F(SeriesTest, ResumesWithNoFrameRepeatedOrOverwritten) {
  const std::string name = "a <b> & \"c\", 'é'";
  Series first = open(name), second = open(name);
  first.resume(0);
  write(first, {0, 1, 2, 3});
  std::filesystem::remove(folder / ("new/run/" + name + "_000001.vtu"));
  second.resume(2);
  write(second, {2.5});
  EXPECT_EQ(listed(name),
            text("0 ", name, "_000000.vtu; 2 ", name, "_000002.vtu; 2.5 ", name, "_000003.vtu; "));

  Series fresh = open(name);
  write(fresh, {7});
  EXPECT_EQ(listed(name), text("7 ", name, "_000000.vtu; "));
}

TEST_F(SeriesTest, AFailedWriteLeavesTheSeriesUsable) {
  Series series = open();
  write(series, {0});
  std::filesystem::create_directory(folder / "new/run/flow_000001.vtu");
  EXPECT_TRUE(refuses([&] { write(series, {1}); }, "flow_000001.vtu", Fault::io));
  EXPECT_EQ(listed(), "0 flow_000000.vtu; ");
  std::filesystem::remove(folder / "new/run/flow_000001.vtu");
  write(series, {2});
  EXPECT_EQ(listed(), "0 flow_000000.vtu; 2 flow_000001.vtu; ");
}

TEST_F(SeriesTest, RefusesWhatItCannotUse) {
  for (const char *name : {"", "a/b", "bell\a"}) {
    EXPECT_TRUE(refuses([&] { open(name); }, "`name`", Fault::argument));
  }
  Series series = open();
  write_file(folder / "new/run/flow.pvd", "<VTKFile><Collection><DataSet timestep=\"0\"");
  EXPECT_TRUE(refuses([&] { series.resume(1); }, "not a whole PVD file", Fault::io));
  EXPECT_TRUE(refuses([&] { Series(*ranks, folder / "new/run/flow.pvd/below", "flow").resume(0); },
                      "cannot create the folder", Fault::io));
}

}  // namespace
}  // namespace dln::io
