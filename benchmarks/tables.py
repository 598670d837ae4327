"""The benchmarks print their tables as the documentation has them."""


def print_markdown(headings, rows):
    print("|", " | ".join(headings), "|\n|---|" + "--:|" * (len(headings) - 1))
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print()
