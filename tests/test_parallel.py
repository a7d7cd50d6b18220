import threading

import numpy as np  # noqa: F401  (loads BLAS)
from threadpoolctl import threadpool_info, threadpool_limits

from epilib._parallel import one_blas_thread


def counts():
    return {found["num_threads"] for found in threadpool_info() if found["user_api"] == "blas"}


def test_threads_that_overlap_leave_blas_as_they_found_it():
    entered, first_left, seen = threading.Event(), threading.Event(), []

    def second():
        with one_blas_thread():
            entered.set()
            first_left.wait(60)

    with threadpool_limits(2):
        thread = threading.Thread(target=second)
        with one_blas_thread():
            thread.start()
            entered.wait(60)
            seen.append(counts())
        first_left.set()
        thread.join()
        assert (seen, counts()) == ([{1}], {2})
