import numpy
import pytest
import scipy.sparse

import ltlplan


@pytest.mark.parametrize("shape", [(1, 1), (700, 131), (5, 9000), (0, 8)])
@pytest.mark.parametrize("form", ["csr", "coo", "dense"])
def test_labels_equal_the_product(shape, form):
    random = numpy.random.default_rng(shape[1])
    swept, occupied = random.random(shape) < 0.05, random.random((shape[1], 3)) < [0.01, 0.2, 1]
    labeler = ltlplan.Labeler(swept if form == "dense" else scipy.sparse.csr_matrix(swept).asformat(form))
    expected = swept.astype(int) @ occupied > 0
    assert numpy.array_equal(labeler.label(occupied), expected)
    assert numpy.array_equal(labeler.label(occupied[:, 1]), expected[:, 1])
    assert numpy.array_equal(labeler.label(scipy.sparse.csc_matrix(occupied)), expected)


def test_stored_zeros_and_unsorted_columns_and_the_matrix_is_left_alone():
    matrix = scipy.sparse.csr_matrix(([1, 0, 1], [2, 0, 2], [0, 2, 3]), (2, 3))
    assert ltlplan.Labeler(matrix, threads=1).label([1, 0, 0]).tolist() == [False, False]
    assert matrix.indices.tolist() == [2, 0, 2]


def test_a_roadmaps_labels(roadmap):
    van = roadmap.cells({"rect": [35, -1, 41, 1]})
    labels = ltlplan.Labeler(roadmap).label(van)
    assert numpy.array_equal(labels, roadmap.swept() @ van)
    x, y = roadmap.vertices[roadmap.transitions[:, 1], 1:3].T
    ends_in_the_van = (35 < x) & (x < 41) & (abs(y) < 1)
    assert ends_in_the_van.any() and labels[ends_in_the_van].all() and not labels.all()


def test_bad_shapes():
    with pytest.raises(ltlplan.InputError, match="3 cells"):
        ltlplan.Labeler(numpy.eye(3)).label([1, 0])
    with pytest.raises(ltlplan.InputError, match="a row per transition"):
        ltlplan.Labeler([1, 0])
