import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from wharfsite.web.turns import InTurns


def test_no_more_than_two_run_at_once_and_a_failure_gives_up_its_turn():
    running, most, pair = set(), [], threading.Barrier(2)

    def application(environ, start_response):
        running.add(environ["n"])
        pair.wait(30)
        most.append(len(running))
        pair.wait(30)
        running.remove(environ["n"])
        return [1 // (environ["n"] % 3)]

    turns = InTurns(application, at_once=2, turn_seconds=600)
    with ThreadPoolExecutor(8) as pool:
        answers = [pool.submit(turns, {"n": n}, None) for n in range(24)]
    assert set(most) == {2} and len(most) == 24
    assert [n for n, answer in enumerate(answers) if answer.exception()] == list(range(0, 24, 3))
    with pytest.raises(ZeroDivisionError):
        answers[0].result()


def test_long_requests_keep_nobody_out():
    """None of these can end until all five are under way."""
    everyone = threading.Barrier(5)
    turns = InTurns(lambda environ, start_response: [everyone.wait(30)], at_once=2, turn_seconds=0.01)
    with ThreadPoolExecutor(5) as pool:
        assert sorted(pool.map(turns, [{}] * 5, [None] * 5)) == [[0], [1], [2], [3], [4]]
