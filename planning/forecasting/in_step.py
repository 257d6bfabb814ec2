"""Takes many rings through a calculation together, each step for all before the next.

The results are those of one ring at a time. But a step's code and tables then stay in the
processor's caches, which saves about a third of the time.
"""

from collections.abc import Generator, Iterable

type Steps[T] = Generator[None, None, T]  # it yields between its steps, and returns the result


def in_step[T](calculations: Iterable[Steps[T]]) -> list[T]:
    running = dict(enumerate(calculations))
    results: dict[int, T] = {}
    while running:
        for index, steps in list(running.items()):
            try:
                next(steps)
            except StopIteration as end:
                results[index] = end.value
                del running[index]
    return [results[index] for index in range(len(results))]


def alone[T](steps: Steps[T]) -> T:
    return in_step([steps])[0]
