"""The comparison allows what a later release may change, and nothing else."""

import pytest
from patterns import differences, listing_of, shape_of, values_of

OUTPUT = {"format": "a/1", "runs": [{"run": 0, "cost": 1.5, "feasible": True}], "seconds": 0.25, "best": None}
RUN = OUTPUT["runs"][0]


@pytest.mark.parametrize(
    ("change", "fits_values", "fits_shape"),
    [
        ({}, True, True),
        ({"new": 1, "seconds": 7, "runs": [{**RUN, "new": 2}]}, True, True),
        ({"runs": [{**RUN, "cost": 1.5000001}]}, False, True),
        ({"runs": [RUN, RUN]}, False, True),
        ({"best": 0}, False, True),
        ({"runs": []}, False, False),
        ({"runs": RUN}, False, False),
        ({"runs": [{"run": 0, "cost": 1.5}]}, False, False),
        ({"runs": [{**RUN, "run": 0.0}]}, False, False),
        ({"runs": [{**RUN, "feasible": 1}]}, False, False),
        ({"seconds": "0.25"}, False, False),
        ({"format": "a/2"}, False, False),
    ],
)
def test_a_changed_output(change, fits_values, fits_shape):
    assert (not list(differences(values_of(OUTPUT), OUTPUT | change))) == fits_values
    assert (not list(differences(shape_of(OUTPUT), OUTPUT | change))) == fits_shape


def test_a_listing_may_grow_but_not_shrink():
    de = {"name": "de", "parameters": [{"name": "F", "default": 0.5}]}
    pattern = listing_of([de])
    assert not list(differences(pattern, [{"name": "new"}, {**de, "parameters": [{"name": "G"}, *de["parameters"]]}]))
    assert list(differences(pattern, [{"name": "new"}])) == ["/de is gone"]
    assert list(differences(pattern, [{**de, "parameters": []}])) == ["/de/parameters/F is gone"]
