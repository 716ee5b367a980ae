#!/usr/bin/env python3
"""Writes the bundled samples: two notices on invented companies, and a book with products of both."""

from pathlib import Path

from make_scans import Look, Scanner, as_pdf, scan, typeset

SAMPLES = Path(__file__).parents[1] / "eurex_notices" / "samples"

NOTICE = """
Corporate Action Information 001
Issue Date: 02 June 2025
Effective Date: 16 June 2025
Contact: Derivatives Trading Operations
Corporate Action\tStock Split / ISIN Change
Company\tHavelmark Robotics AG
ISIN\tDE000HVL4104
Rules & Regulations\tContract Specifications, section(s) 1.6.7 (5), 2.6.10.1 (6)
Options contracts on stocks\tHVL
Futures contracts on stocks\tHVLF
Havelmark Robotics AG will split its shares. Shareholders receive 4 new shares for 1 old share. \
The new ISIN of the share is DE000HVL4203.
Procedure
R-factor method
R-factor: 0.25000000
The reference data change as follows:
Product code old/new\tUnderlying ISIN old\tUnderlying ISIN new\tProduct ISIN old\tProduct ISIN new
HVL\tDE000HVL4104\tDE000HVL4203\tDE000HVL4104\tDE000HVL4203
HVLF\tDE000HVL4104\tDE000HVL4203\tDE000A4HVF19\tDE000A4HVF19
Options
- Each strike is multiplied by the R-factor, and each contract size is divided by it.
- Every adjusted series moves up one version.
Futures
- The same factor applies to the contract size and to the last settlement price.
- A new futures contract with the code HVLG and contract size 100 will be introduced.
This is a sample. The company is invented.
"""

SCAN = """
Kapitalmaßnahmeinformation 001
Ausstellungsdatum: 08. Juli 2025
Wirksamkeitsdatum: 21. Juli 2025
Kontakt: Derivatives Trading Operations
Kapitalmaßnahme\tAktienzusammenlegung, ISIN-Änderung
Gesellschaft\tTannbach Energie AG
ISIN\tDE000TNB1009
Regelwerk\tKontraktspezifikationen, Ziffer(n) 1.6.7 (5), 2.6.10.1 (6)
Optionskontrakt auf Aktien\tTNB
Futures-Kontrakt auf Aktien\tTNBF
Die Tannbach Energie AG legt ihre Aktien zusammen. Für 5 alte Aktien erhalten die Aktionäre 1 neue Aktie. \
Die neue ISIN lautet DE000TNB2007.
Prozedere
R-Faktor Methode
R-Faktor: 5,00000000
Die Referenzdaten ändern sich so:
Produktkürzel alt/neu\tBasiswert-ISIN alt\tBasiswert-ISIN neu\tProdukt-ISIN alt\tProdukt-ISIN neu
TNB\tDE000TNB1009\tDE000TNB2007\tDE000TNB1009\tDE000TNB2007
TNBF\tDE000TNB1009\tDE000TNB2007\tDE000A4TNF23\tDE000A4TNF23
Optionen
- Jeder Basispreis wird mit dem R-Faktor multipliziert, jede Kontraktgröße durch ihn geteilt.
- Jede angepasste Serie erhält die nächste Versionsnummer.
Futures
- Derselbe Faktor gilt für die Kontraktgröße und den letzten Abrechnungspreis.
Dies ist ein Muster. Die Gesellschaft ist erfunden.
"""

BOOK = """\
account,product,type,expiry,call_put,strike,version,contract_size,settlement_price,position
A1,HVL,option,2025-09,C,120.00,0,100,9.40,25
A1,HVL,option,2025-09,P,110.00,0,100,3.15,-10
A2,HVL,option,2025-12,C,135.00,0,100,6.20,40
A2,HVLF,future,2025-09,,,0,100,124.3600,-15
A1,TNB,option,2025-09,C,2.40,0,100,0.21,300
A2,TNB,option,2025-12,P,2.00,0,100,0.12,-150
A2,TNBF,future,2025-09,,,0,100,2.3150,80
"""


def main() -> None:
    scanner = Scanner(noise=3)
    (SAMPLES / "notice.pdf").write_bytes(typeset(NOTICE, Look(table="shaded")))
    (SAMPLES / "scan.pdf").write_bytes(as_pdf(scan(typeset(SCAN, Look()), scanner), scanner.dpi))
    (SAMPLES / "book.csv").write_text(BOOK, encoding="utf-8")


if __name__ == "__main__":
    main()
