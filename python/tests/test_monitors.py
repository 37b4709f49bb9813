import numpy
import pandas
import pytest

import ltlplan

RESPONSE = "G(ask -> F[0..1s] answer)"


@pytest.mark.parametrize("kind", ["float64", "float32", ">f8", "int8", "uint64", "object", "str"])
def test_numbers_of_any_type_and_stride(kind):
    speed = numpy.array([1, 9, 2, 9, 4, 9]).astype(kind)[::2]
    result = ltlplan.monitor("G(speed <= 3)", {"speed": speed, "unread": object()})
    assert (result.verdict, result.step, result.values) == ("violated", 2, {"speed": 4})


def test_truth_at_each_row_is_as_defined():
    random = numpy.random.default_rng(1)
    time, (ask, answer) = random.integers(0, 600, 400).cumsum(), random.random((2, 400)) < 0.3
    expected = [not ask[i] or answer[i:][time[i:] - time[i] <= 1000].any() for i in range(400)]
    seen = ltlplan.inspect(RESPONSE, {"t": time, "ask": ask, "answer": answer}, time_unit="ms", finite=True)
    assert seen.truth[:, 0].tolist() == expected and not all(expected)
    assert "<iframe" in seen._repr_html_()


@pytest.mark.parametrize("zone", [None, "Europe/Athens"])
@pytest.mark.parametrize("indexed", [False, True])
def test_dates(zone, indexed):
    times = pandas.date_range("2024-05-01", periods=4, freq="500ms", tz=zone)
    frame = pandas.DataFrame({"stamp": times, "ask": [1, 0, 0, 0], "answer": [0, 0, 1, 0]})
    assert ltlplan.monitor(RESPONSE, frame.set_index("stamp") if indexed else frame, finite=True).verdict == "satisfied"
    frame["answer"] = [0, 0, 0, 1]
    assert ltlplan.monitor(RESPONSE, frame.set_index("stamp") if indexed else frame, finite=True).verdict == "violated"


def test_texts_and_structured_arrays():
    rows = numpy.array([("run", 1.0), ("stop", 0.0), ("stop", 2.0)], [("mode", "U4"), ("Speed", "f8")])
    assert ltlplan.monitor('G(mode == "stop" -> speed < 1)', rows).step == 2


def test_rows_one_by_one():
    monitor = ltlplan.Monitor(RESPONSE)
    rows = [({"ask": True, "answer": False}, 0.1), ({"ask": 0, "answer": 0}, 1.0), ({"ask": 0, "answer": 1}, 1.2)]
    assert [monitor.step(*row) for row in rows] == ["inconclusive", "inconclusive", "violated"]
    with pytest.raises(ltlplan.InputError, match="no value for 'answer'"):
        monitor.step({"ask": 1}, 2)


@pytest.mark.parametrize(
    "rule, trace, message",
    [
        ("G(speed < 3)", {"sped": [1]}, "speed"),
        ("G(speed < 3)", {"speed": [1, numpy.nan]}, "step 1"),
        ("G(speed < 3)", pandas.DataFrame({"speed": pandas.array([1, None], "Int64")}), "step 1"),
        ("G(speed < 3)", {"speed": numpy.ma.array([1, 2], mask=[0, 1])}, "step 1"),
        ("G(speed < 3)", {"speed": [[1, 2]]}, "flat list"),
        ("G(a -> b)", {"a": [1, 0], "b": [1]}, "1 rows"),
        ("F[0..1s] a", {"a": [0, 0], "time": [2, 1]}, "backwards"),
        ("F[0..1s] a", {"a": [0, 0]}, "times are needed"),
        ("G a", "absent.csv", "absent.csv"),
    ],
)
def test_bad_traces(rule, trace, message):
    with pytest.raises(ltlplan.InputError, match=message):
        ltlplan.monitor(rule, trace)
