import pytest
import shapely
from cauce.engine.design.branches import grow, parts
from cauce.engine.steps.line_joints import cut_at_joints
from cauce.engine.steps.line_network import connect
from cauce.engine.steps.records import Edit
from synthetic import layer, lines, points, table


def joined(pipes, marks=None, **options):
    cut = cut_at_joints(pipes, [marks], **options)
    edit = Edit(cut, "sewers", ())
    return edit, connect(cut, edit.records)


def test_a_line_is_cut_where_another_ends_on_it_and_not_where_one_crosses():
    pipes = lines(
        [(0, 0), (100, 0)], [(25, 50), (25, 0.3)], [(60, -9), (60, 9)],
        id=[1, 2, 3], z_a=[10.0, 11.0, 12.0], z_b=[6.0, 9.0, 11.0], length_m=[200.0, 1.0, 1.0],
    )  # fmt: skip
    edit, network = joined(pipes, levels=[("z_a", "z_b")], shared=["length_m"])
    assert network.ends == [(0, 1), (1, 2), (3, 1), (4, 5)]
    found = [[r.values[n] for n in ("id", "z_a", "z_b", "length_m")] for r in edit.records[:2]]
    assert found == [[1, 10, 9, 50], [4, 9, 6, 150]]
    assert network.tree([2]).stranded == {3}
    assert "Line 3 is not connected" in edit.table().features[3].values["notes"]
    assert len(cut_at_joints(edit.table()).features) == 4


def test_the_tolerance_is_in_ground_metres_in_degrees():
    metre = 1 / 110_600
    paths = [[(-76, -12), (-76, -12.001)], [(-76, -12.001 - 0.4 * metre), (-76, -12.002)]]
    paths.append([(-76, -12.002 - 0.6 * metre), (-76, -12.003)])
    _, network = joined(layer(map(shapely.LineString, paths), "EPSG:4326"))
    assert network.ends == [(0, 1), (1, 2), (3, 4)]


def test_a_point_on_a_line_makes_a_node_and_a_far_one_fails():
    marks = points((40, 0.2), (40, 30), node=["A", "B"])
    _, network = joined(lines([(0, 0), (100, 0)]), marks)
    records = Edit(marks, "sewers", ()).records
    assert network.attach(marks, records) == [1, None]
    assert network.nodes[1].name == "A"
    assert network.nodes[1].point.x == pytest.approx(40)
    assert records[1].failed


def test_only_the_lines_of_a_loop_fail():
    edit, network = joined(table(from_node=list("OABCC"), to_node=list("ABCAD")))
    tree = network.tree([0])
    assert [record.failed for record in edit.records] == [False, True, True, True, False]
    assert {branch.far for branch in tree.branches} == {1, 2, 3, 4}


def test_a_path_between_two_roots_is_found():
    assert grow([(0, 1), (1, 2), (1, 3)], [0, 2]).between_roots == {0, 1}


def test_a_long_chain_needs_no_recursion():
    ends = [(n + 1, n) for n in range(20_000)]
    assert [branch.link for branch in grow(ends, [0]).branches] == list(range(20_000))
    assert [len(part) for part in parts([(-2, -3), None, *ends])] == [20_000, 1]
