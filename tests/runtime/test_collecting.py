import gc

from mustanad_runtime.garbage_collection import gc_paused


def test_the_usual_threshold_returns_when_the_last_of_overlapping_batches_ends():
    usual, first, second = gc.get_threshold(), gc_paused(), gc_paused()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert gc.get_threshold()[0] > usual[0]
    second.__exit__(None, None, None)
    assert gc.get_threshold() == usual
