from typing import TypeAlias, final

__all__ = ["Task", "__version__", "command"]
__version__: str

# Names, edges as pairs of 32-bit places among them, and whether it is directed.
_Graph: TypeAlias = tuple[list[str], bytes, bool]
# Names, ports and positions.
_Nodes: TypeAlias = tuple[list[str], list[int | None], list[list[float]] | None]

@final
class Task:
    def __new__(
        cls,
        arguments: list[str],
        *,
        graph: _Graph | None = None,
        start: _Graph | None = None,
        keep: _Graph | None = None,
        nodes: _Nodes | None = None,
    ) -> Task: ...
    def wait(self, milliseconds: int) -> bool: ...
    def stop(self) -> bool: ...
    def warnings(self) -> list[str]: ...
    def progress(self) -> str | None: ...
    def answer(self) -> tuple[str, dict[str, bytes]]: ...

def command(arguments: list[str], launcher: list[str]) -> int: ...
