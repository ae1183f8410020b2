from typing import TypeAlias, final

__all__ = ["FLAGS", "Task", "__version__", "command"]
__version__: str
# The help of each flag, by the names of its command and itself.
FLAGS: dict[str, dict[str, str]]

# The servers at each place, the radix, and the places that each parallel cable joins.
_Hardware: TypeAlias = tuple[list[int], int | None, list[list[int]]]
# Names, edges as pairs of 32-bit places among them, whether it is directed, and what a fabric has beside.
_Graph: TypeAlias = tuple[list[str], bytes, bool, _Hardware | None]
# Names, ports, positions and servers.
_Nodes: TypeAlias = tuple[list[str], list[int | None], list[list[float]] | None, list[int] | None]

@final
class Task:
    def __new__(
        cls, job: str, keywords: str, paths: dict[str, str], graphs: dict[str, _Graph], nodes: _Nodes | None
    ) -> Task: ...
    def wait(self, milliseconds: int) -> tuple[bool, list[str], str | None]: ...
    def stop(self) -> bool: ...
    def answer(self) -> tuple[str, dict[str, bytes]]: ...

def command(arguments: list[str], launcher: list[str]) -> int: ...
