import gc

from mustanad_runtime.collecting import uncollected


def test_the_usual_threshold_returns_when_the_last_of_overlapping_batches_ends():
    usual, first, second = gc.get_threshold(), uncollected(), uncollected()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert gc.get_threshold()[0] > usual[0]
    second.__exit__(None, None, None)
    assert gc.get_threshold() == usual
