"""Figures as a table on the terminal."""


def print_table(rows: list[tuple[str, dict[str, float | None]]]) -> None:
    width = max(len(name) for name, _ in rows)
    print(" " * width + "".join(f"{column:>11}" for column in rows[-1][1]))
    for name, row in rows:
        cells = (
            "-" if value is None else f"{value:.3f}" if isinstance(value, float) else value for value in row.values()
        )
        print(f"{name:{width}}" + "".join(f"{cell:>11}" for cell in cells))
