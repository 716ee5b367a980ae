"""Writes the lists of a result in many layouts. Each writer gives its lines and the rows that they mean."""

from decimal import Decimal

R = Decimal("0.976")
HEAD = "Velden Werke AG: Special Dividend\n\nIt pays a special dividend of EUR 1.20.\n\nAdjustment result:\n"
HEAD += "Closing price: EUR 50.00\nR-Factor: 0.97600000\n\n"

MONTHS = [(2025, 6, "Jun"), (2025, 9, "Sep"), (2025, 12, "Dec"), (2026, 3, "Mar")]
EXPIRY_FORMS = ["{NAME}{yy}", "{name} {year}", "{name}'{yy}", "{name}-{yy}", "{mm}/{year}", "{year}-{mm}", "{mm}/{yy}"]
DELIMITERS = ["\t", " | ", ";", "; ", "   ", " ", "\n\n"]
WORDS = {
    "en": {
        "code": ["Product", "Symbol", "Product code"],
        "expiry": ["Expiry", "Maturity", "Contract month"],
        "version": ["version"],
        "size": ["contract size", "size", "trading unit"],
        "strike": ["strike", "exercise price"],
        "price": ["settlement price", "settlement"],
        "call_put": ["C/P", "Call/Put"],
        "amount": ["Equalization payment", "Payment"],
        "ages": [("old", "new"), ("previous", "adjusted"), ("current", "new")],
    },
    "de": {
        "code": ["Produkt", "Kontrakt"],
        "expiry": ["Verfall", "Fälligkeit"],
        "version": ["Version"],
        "size": ["Kontraktgröße"],
        "strike": ["Basispreis", "Ausübungspreis"],
        "price": ["Abrechnungspreis"],
        "call_put": ["C/P"],
        "amount": ["Ausgleichszahlung"],
        "ages": [("alt", "neu"), ("bisher", "neu"), ("vorher", "nachher")],
    },
}
FIELDS = {
    "contract_sizes": ("product", "version_before", "version_after", "before", "after"),
    "strikes": ("product", "version_before", "version_after", "before", "after"),
    "settlement_prices": ("product", "expiry", "before", "after"),
    "equalization_payments": ("product", "expiry", "strike", "call_put", "amount"),
}


def rounded(value, places=4):
    return Decimal(value).quantize(Decimal(10) ** -places)


def rows_in(notice):
    lists = ((name, fields, getattr(notice.published, name)) for name, fields in FIELDS.items())
    return [(name, *(getattr(row, field) for field in fields)) for name, fields, rows in lists for row in rows]


def _records(chance, name):
    """Each value by its field, and how it is printed."""
    form, has_versions = chance.choice(EXPIRY_FORMS), chance.random() < 0.5
    places = chance.choice([0, 2])
    for number in range(chance.randint(2, 4)):
        year, month, short = MONTHS[number]
        expiry = form.format(NAME=short.upper(), name=short, year=year, yy=year % 100, mm=f"{month:02}")
        strike = rounded((44 + 4 * number) * (1 if places else 100), places)
        row = {"version_before": number % 2, "version_after": number % 2 + 1} if has_versions else {}
        if name == "contract_sizes":
            before = rounded(100 + number % 2 * Decimal("1.3204"))
            row |= {"product": ["VLD", "VLDE", "VLD1", "VLD2"][number], "before": before, "after": rounded(before / R)}
        elif name == "strikes":
            row |= {"before": strike, "after": rounded(strike * R, places)}
        elif name == "settlement_prices":
            before = rounded(49 + number * Decimal("0.4127"))
            row = {"product": chance.choice(["VLDF", "VLDP"]), "before": before, "after": rounded(before * R)}
        else:
            amount = Decimal(chance.randint(-199, 199)) / 100
            row = {"product": "VLD", "strike": strike, "call_put": chance.choice("CP"), "amount": rounded(amount, 2)}
        dated = "expiry" in FIELDS[name]
        yield row | {"expiry": f"{year}-{month:02}"} if dated else row, row | {"expiry": expiry} if dated else row


def _meant(name, records):
    return [(name, *(({"product": "VLD"} | row).get(field) for field in FIELDS[name])) for row, _ in records]


def _headings(chance, name):
    words = {key: chance.choice(options) for key, options in WORDS[chance.choice(["en", "en", "de"])].items()}
    form = chance.choice(["{noun} {age}", "{age} {noun}", "{noun} ({age})"])
    figure = words[{"contract_sizes": "size", "strikes": "strike"}.get(name, "price")]
    headings = words | {"product": words["code"]}
    for side, age in zip(("before", "after"), words["ages"], strict=True):
        headings[side] = form.format(noun=figure, age=age)
        headings[f"version_{side}"] = form.format(noun=words["version"], age=age)
    return headings


def table(chance, name):
    """Columns in any order, upright or transposed."""
    records, headings = list(_records(chance, name)), _headings(chance, name)
    columns = chance.sample(sorted(records[0][1]), len(records[0][1]))
    grid = [[headings[column][0].upper() + headings[column][1:] for column in columns]]
    grid += [[str(printed[column]) for column in columns] for _, printed in records]
    delimiter = chance.choice(DELIMITERS)
    if "\n" not in delimiter and chance.random() < 0.2:
        grid = list(zip(*grid, strict=True))
    lines = [f"| {' | '.join(line)} |" if "|" in delimiter else delimiter.join(line) for line in grid]
    return ["Option VLD"] * (name == "strikes") + lines, _meant(name, records)


def pairs(chance, name):
    """Each row on a line, with words or an arrow between its figures."""
    records = list(_records(chance, name))
    noun = {"contract_sizes": "contract size", "strikes": "strike"}.get(name, "settlement price")
    version = chance.choice(["V{}", "(V{})", "version {}"])
    forms = ["{old} {before} -> {new} {after}", "{before} {old} → {after} {new}"]
    if "version_before" not in records[0][0]:
        forms += ["old {before} / new {after}", "new {after} / old {before}", "{before} (old) {after} (new)"]
        forms += ["{after} (new), {before} (old)", "old: {before}, new: {after}", "new {after} (previously {before})"]
    form, is_named = chance.choice(forms), chance.random() < 0.5
    lines = ["Option VLD"] * (name == "strikes") + [f"Adjusted {noun}s"] * (not is_named)
    for _, row in records:
        old, new = (version.format(row[key]) if key in row else "" for key in ("version_before", "version_after"))
        figures = form.format(old=old, new=new, before=row["before"], after=row["after"])
        lines.append(" ".join(f"{row.get('product', '')} {row.get('expiry', '')} {noun * is_named} {figures}".split()))
    return lines, _meant(name, records)


def under_expiries(chance, name):
    """The expiry stands once, over its rows."""
    records = [record for record in _records(chance, name) for _ in range(2)]
    is_payment, label = name == "equalization_payments", chance.choice(["Expiry ", "Maturity: ", ""])
    lines = ["Option VLD", "Equalization payments"] if is_payment else ["Adjusted settlement prices"]
    form = "{strike} {call_put} = {amount}" if is_payment else "{product} {before} -> {after}"
    for number, (_, row) in enumerate(records):
        lines += [label + row["expiry"]] * (number % 2 == 0) + [form.format(**row)]
    return lines, _meant(name, records)


WRITERS = {
    "contract_sizes": [table, pairs],
    "strikes": [table, pairs],
    "settlement_prices": [table, pairs, under_expiries],
    "equalization_payments": [table, under_expiries],
}


def result(chance):
    """The lines after the R-factor, and their rows."""
    lines, rows = [], []
    # Where payments equalize, sizes are whole numbers.
    names = sorted(WRITERS.keys() - {chance.choice(["contract_sizes", "equalization_payments"])})
    for name in chance.sample(names, chance.randint(1, 3)):
        own_lines, own_rows = chance.choice(WRITERS[name])(chance, name)
        lines, rows = [*lines, *own_lines, ""], rows + own_rows
    return lines, rows
