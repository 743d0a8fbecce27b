"""Each rule of .ci/structure.py accepts a small tree that keeps it, and names the place in one that breaks it."""

import subprocess

import pytest
import structure


def including(path, header, spelling=None):
    spelling = spelling or '"' + header.removeprefix("include/") + '"'
    return structure.findings({header: "", path: f"// A comment.\n#include {spelling}\n"})


@pytest.mark.parametrize(
    ("path", "header"),
    [
        ("host/search/a.cpp", "host/search/a.hpp"),
        ("host/search/a.cpp", "host/text/a.hpp"),
        ("host/limits/a.hpp", "include/gridswarm/a.hpp"),
        ("host/day/a.cpp", "kernels/day/a.hpp"),
        ("kernels/backends/a.cu", "include/gridswarm/a.hpp"),
        ("include/gridswarm/a.hpp", "include/gridswarm/b.hpp"),
        ("host/cli/a.cpp", "host/cli/a.hpp"),
        ("python/a.cpp", "include/gridswarm/a.hpp"),
        ("tests/cli/a_test.cpp", "host/report/a.hpp"),
    ],
)
def test_includes_may_go_down(path, header):
    assert including(path, header) == []


@pytest.mark.parametrize(
    ("path", "header", "cause"),
    [
        ("host/text/a.cpp", "host/search/a.hpp", "host/search is not in a lower layer than host/text"),
        ("host/tables/a.cpp", "host/scripts/a.hpp", "not in a lower layer"),
        ("host/scripts/a.cpp", "host/tables/a.hpp", "not in a lower layer"),
        ("kernels/backends/a.cu", "host/limits/a.hpp", "kernels/ may include only"),
        ("include/gridswarm/a.hpp", "host/text/a.hpp", "only public headers"),
        ("include/gridswarm/a.hpp", "kernels/lanes/a.hpp", "only public headers"),
        ("host/cli/a.cpp", "host/search/a.hpp", "through the public headers"),
        ("python/a.cpp", "kernels/lanes/a.hpp", "through the public headers"),
        ("examples/cpp/a.cpp", "host/text/a.hpp", "through the public headers"),
        ("host/day/a.cpp", "tests/support/a.hpp", "outside itself"),
    ],
)
def test_includes_may_not_go_up_or_across(path, header, cause):
    [finding] = including(path, header)
    assert finding.startswith(f"{path}:2: includes {header}") and cause in finding


@pytest.mark.parametrize("spelling", ['"../search/a.hpp"', "<host/search/a.hpp>"])
def test_the_spelling_of_an_include_does_not_hide_it(spelling):
    assert len(including("host/text/a.cpp", "host/search/a.hpp", spelling)) == 1


def test_an_include_in_a_comment_or_a_string_is_not_one():
    text = '/*\n#include "host/search/a.hpp"\n*/\nauto code = R"x(\n#include "host/search/a.hpp"\n)x";\n'
    assert structure.findings({"host/search/a.hpp": "", "host/text/a.cpp": text}) == []


def test_a_public_header_includes_no_other_library():
    [finding] = structure.findings({"include/gridswarm/a.hpp": "#include <string_view>\n#include <fmt/format.h>\n"})
    assert finding.startswith("include/gridswarm/a.hpp:2: includes fmt/format.h")


def test_a_new_folder_needs_a_layer():
    [finding] = structure.findings({"host/market/a.cpp": "", "host/CMakeLists.txt": ""})
    assert finding.startswith("host/market: has no layer")


@pytest.mark.parametrize(
    ("path", "name", "allowed"),
    [
        ("host/day/a.hpp", "gridswarm::day", True),
        ("host/day/a.hpp", "gridswarm::day::detail", True),
        ("host/import/a.hpp", "gridswarm::imports", True),
        ("host/day/a.cpp", "gridswarm", True),
        ("host/text/a.hpp", "fmt", True),
        ("kernels/day/a.hpp", "gridswarm::kernels::GRIDSWARM_TARGET", True),
        ("host/day/a.hpp", "gridswarm", False),
        ("host/day/a.cpp", "gridswarm::days", False),
        ("host/day/a.cpp", "day", False),
        ("kernels/day/a.hpp", "gridswarm::day", False),
        ("include/gridswarm/a.hpp", "swarm", False),
    ],
)
def test_a_folder_has_its_own_namespace(path, name, allowed):
    found = structure.findings({path: f"namespace fs = std::filesystem;\nnamespace {name} {{\nnamespace {{}}\n}}\n"})
    assert [finding.split(",")[0] for finding in found] == ([] if allowed else [f"{path}:2: opens namespace {name}"])


def test_nested_namespaces_are_joined():
    [finding] = structure.findings({"host/day/a.cpp": "namespace gridswarm {\nnamespace proof {}\n}"})
    assert "opens namespace gridswarm::proof" in finding


def beside_a_model(code):
    return structure.findings(
        {
            "host/day/a.hpp": "namespace gridswarm::day { struct Model { int size; }; }",
            "host/proof/b.cpp": f"namespace gridswarm::proof {{\n{code}\n}}",
        }
    )


@pytest.mark.parametrize(
    "code",
    [
        "struct Model {};",
        "namespace { class Model final : public Base<int> {}; }",
        "enum class Model : char { kOne };",
        "template <class T, int N = 3> struct alignas(64) Model {};",
        "class [[nodiscard]] Model {};",
        "class GRIDSWARM_EXPORT Model {};",
        "using Model = std::vector<int>;",
        "int big = 1'000; char open = '{'; auto text = \"{\\\"\"; int more = 2'000; union Model {};",
        'extern "C" { struct Model {}; }',
    ],
)
def test_two_types_may_not_share_a_name(code):
    assert beside_a_model(code) == ["host/day/a.hpp:1: the type Model shares its name with host/proof/b.cpp:2"]


@pytest.mark.parametrize(
    "code",
    [
        "struct Model;",
        "struct Tree { struct Model {}; };",
        "struct Tree::Model {};",
        "struct Model::Part {};",
        "void f() { struct Model {}; }",
        "template <class Model> void f(Model m) {}",
        "template <class Model> struct Other {};",
        "template <> struct Model<int> {};",
        "using Model = day::Model;",
        '// struct Model {};\nauto text = R"(struct Model {};)";',
        "#define DEFINE \\\n struct Model {};",
    ],
)
def test_what_is_not_a_second_type(code):
    assert beside_a_model(code) == []


def test_aliases_of_one_type_and_the_twin_headers_may_share_names():
    clock = "using Clock = std::chrono::steady_clock;"
    twins = dict.fromkeys(structure.TWIN_HEADERS, "struct Real {};")
    assert structure.findings({"host/day/a.cpp": clock, "host/proof/a.cpp": clock, **twins}) == []
    assert len(structure.findings({"host/day/a.cpp": "struct Real {};", **twins})) == 1


PAGE = "# Days\n## The `--ramp` option, again\n## Days\n```sh\n# A comment\n```\n"


@pytest.mark.parametrize(
    ("path", "text", "fault"),
    [
        ("host/day/a.cpp", 'fail("see docs/guide/days.md.");', None),
        ("host/day/a.cpp", 'fail("see docs/days.md.");', "docs/days.md, which does not exist"),
        ("run", "# docs/guide/days.md#weeks", "#weeks, but docs/guide/days.md has no such heading"),
        ("run", "# https://example.org/docs/days.md", None),
        ("README.md", "[a](docs/guide/days.md#days-1) [b](docs/guide/) [c](https://example.org/a.md)", None),
        ("README.md", "[a](docs/days.md)", "docs/days.md, which does not exist"),
        ("docs/reference/a.md", "[a](../guide/days.md#the---ramp-option-again)", None),
        ("docs/reference/a.md", "![a](days.svg)", "docs/reference/days.svg, which does not exist"),
        ("docs/reference/a.md", "[a](../guide/days.md#a-comment)", "no such heading"),
        ("docs/reference/a.md", "[a](#top)\n# Top", None),
        ("docs/reference/a.md", "[a](#bottom)\n# Top", "no such heading"),
        ("docs/reference/a.md", "`f[0](x)`\n```cpp\n[&](x)\n```", None),
    ],
)
def test_references_lead_somewhere(path, text, fault):
    found = structure.findings({"docs/guide/days.md": PAGE, path: text})
    if fault is None:
        assert found == []
    else:
        assert len(found) == 1 and found[0].startswith(f"{path}:1: ") and fault in found[0]


def test_the_command_reads_new_files_but_not_ignored_ones(tmp_path, capsys):
    subprocess.run(["git", "init", "--quiet", tmp_path], check=True)
    (tmp_path / ".gitignore").write_text("ignored.md\n")
    (tmp_path / "ignored.md").write_text("[a](lost.md)")
    assert structure.main(tmp_path, []) == 0

    (tmp_path / "new.md").write_text("[a](lost.md)")
    assert structure.main(tmp_path, ["other.md"]) == 0
    assert structure.main(tmp_path, []) == 1
    assert "new.md:1: refers to lost.md" in capsys.readouterr().out
