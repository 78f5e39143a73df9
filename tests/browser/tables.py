"""Tables whose clusters are known."""

import numpy as np

SIZES = [90, 60, 40]
CENTERS = [(20, 100, 5), (40, 160, 5), (60, 100, 25)]
NESTED_SIZES = [90, 70, 50, 40]


def people(header="person,town,age,spend,visits", person="p{}"):
    """Three far-apart groups, largest first, beside two columns of text."""
    random = np.random.default_rng(1)
    rows = [
        random.normal(center, 1.5)
        for center, size in zip(CENTERS, SIZES, strict=True)
        for _ in range(size)
    ]
    lines = [
        f"{person.format(number)},{'Oslo' if number <= SIZES[0] else 'Rome'},"
        + ",".join(f"{value:.2f}" for value in row)
        for number, row in enumerate(rows, 1)
    ]
    return "\n".join([header, *lines]) + "\n"


def labels():
    return [cluster for cluster, size in enumerate(SIZES) for _ in range(size)]


def nested():
    """Four groups in two far-apart pairs, beside an outcome that is true of group 1 alone."""
    random = np.random.default_rng(1)
    centers = [(0, 0, 0), (14, 0, 14), (200, 100, 200), (200, 114, 214)]
    lines = [
        ",".join(f"{value:.2f}" for value in random.normal(center))
        + f",{'yes' if group == 1 else 'no'}"
        for group, (center, size) in enumerate(zip(centers, NESTED_SIZES, strict=True))
        for _ in range(size)
    ]
    return "\n".join(["age,spend,visits,left", *lines]) + "\n"


def tickets(word):
    """Two topics, of which the larger always has `word` and some markup."""
    random = np.random.default_rng(1)
    topics = [
        (40, f"<i id=x>{word}</i>", ["invoice", "charged", "twice", "payment", "money", "bank"]),
        (30, "password", ["login", "locked", "reset", "account", "email", "forgot"]),
    ]
    lines = [
        f"my {start} is " + " ".join(random.permutation(words)[:4])
        for size, start, words in topics
        for _ in range(size)
    ]
    return "\n".join(["ticket", *lines]) + "\n"
