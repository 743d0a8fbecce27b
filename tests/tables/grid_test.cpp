#include "host/tables/grid.hpp"

#include <random>

#include "tests/support/refusal.hpp"

namespace gridswarm {
namespace {

using namespace std::string_literals;

tables::Grid grid_of(const std::string& bytes) { return tables::parse_grid(text::decode_text(bytes, "t"), "t"); }

TEST(Grid, EveryDialectGivesTheSameTable) {
  for (const char* text : {
           "name,x,y\nUnit 1,1400,-0.5\nb,2.125,3\n",
           "Table 2; 3 units, 850 MW\n\nNAME , X (MW) , Y\nUnit 1 , 1400 , -0.5\n,,\nb,2.125,3\n",
           "name,x,y\n\"Unit 1\",\"1,400\",−0.5\nb,2.125,3",
           "name,x,y\nUnit 1,1400,\"-0,5\"\nb,\"2,125\",3",
           "name;x;y\nUnit 1;1.400;-0,5\nb;2,125;3",
           "sep=;\nname;x;y;\nUnit 1;1\u00A0400;-0,5;\nb;2,125;3;",
           "name\tx\ty\nUnit 1\t1 400\t-0,5\nb\t2,125\t3",
           "name  x (MW)\ty\n\"Unit 1\"\t\t1400 -0.5\nb 2.125 3;",
           "| name | x | y |\n|---|--:|---|\n| Unit 1 | 1400 | -0.5 |\n| b | 2.125 | 3 |",
           "name & x & y \\\\ \\hline\nUnit 1 & 1400 & $-0.5$ \\\\\n\\hline\nb & 2.125 & 3 \\\\",
       }) {
    SCOPED_TRACE(text);
    tables::Grid grid = grid_of(text);
    const std::size_t first = grid.find_header({"name", "x", "y"}) + 1;
    ASSERT_EQ(grid.rows(), first + 2);
    EXPECT_EQ(grid.cell(first, *grid.column("name")), "Unit 1");
    EXPECT_EQ(grid.integer(first, *grid.column("x")), 1400);
    EXPECT_EQ(grid.number(first, *grid.column("y")), -0.5);
    EXPECT_EQ(grid.number(first + 1, *grid.column("x")), 2.125);
  }
}

TEST(Grid, ComplaintsNameThePlace) {
  const auto sum = [](const std::string& text) {
    tables::Grid grid = grid_of(text);
    double total = 0;
    for (std::size_t row = grid.find_header({"x", "y"}) + 1; row < grid.rows(); ++row) total += grid.number(row, 1);
    return total;
  };
  EXPECT_REFUSED(sum("x,y\n\n1,2\n3,abc"), "t: row 4, column 2 ('y'): 'abc' is not a number");
  EXPECT_REFUSED(sum("x;y\n1;1,400"), "may mean 1400 or 1.4");
  EXPECT_REFUSED(sum("x;y\n1;0,5\n2;0.5\n3;1.400"), "may mean 1.4 or 1400");
  EXPECT_REFUSED(sum("x,y\n1,2\n3,1,400\n5,6"), "row 3: there are 3 cells, but row 1 has 2");
  EXPECT_REFUSED(sum("x,y,z,w\n1,2,,\n3,1,400,,\n5,6,,"), "row 3: there are 5 cells");
  EXPECT_REFUSED(sum("x,y,z\n3,1,400,\n5,6,"), "row 2: there are 4 cells");
  EXPECT_REFUSED(sum("x,y,z\n1,2,3\n4,5"), "row 3: there are 2 cells");
  EXPECT_REFUSED(sum("x,y\n1,2\n3,\"4"), "row 3: a quotation mark is never closed");
  EXPECT_REFUSED(sum("x,y,Y\n1,2,3"), "column 2 has the same heading");
  EXPECT_REFUSED(sum("x,z\n1,2"), "the column 'y' is missing");
  EXPECT_REFUSED(sum("x,y\n1,#DIV/0!"), "spreadsheet's error");
}

TEST(Grid, UndoesTheEscapingOfAnyText) {
  EXPECT_EQ(tables::csv_field("=1+1"), "'=1+1");
  EXPECT_EQ(tables::csv_field("a\"b,"), R"("a""b,")");
  std::mt19937 random(1);
  const std::string alphabet = "=+-@'\",;|&#% \t\na1";
  for (int trial = 0; trial < 2000; ++trial) {
    std::string name;
    for (unsigned k = random() % 6; k > 0; --k) name += alphabet[random() % alphabet.size()];
    const tables::Grid grid = grid_of("name,run,cost\n" + tables::csv_field(name) + ",1,2.5\n");
    ASSERT_EQ(grid.cell(1, 0), name);
    ASSERT_EQ(grid.number(1, 2), 2.5) << name;
  }
}

}  // namespace
}  // namespace gridswarm
