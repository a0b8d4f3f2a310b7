class FileError(ValueError):
    """A file cannot be used. The message gives its name, the line where there is one, and the cause."""

    def __init__(self, name: str, cause: str, line: int | None = None) -> None:
        super().__init__(f"{name}, line {line}: {cause}" if line else f"{name}: {cause}")
        self.name, self.cause, self.line = name, cause, line


def quoted(value: object) -> str:
    """A value for a message: short, and with no character that a terminal would obey."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")
