#!/usr/bin/env python3
"""Writes the bundled samples, all on invented companies: two notices with a book, and the files of a day at the desk.

The day's dates and months are the stand-ins of `eurex_notices.desk.day.samples`.
"""

from pathlib import Path

from make_scans import Look, Scanner, as_pdf, scan, typeset
from reportlab import rl_config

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

DIVIDEND = """
Corporate Action Information 001
Issue Date: 11.11.1901
Effective Date: {day}
Contact: Derivatives Trading Operations
Corporate Action\tSpecial Dividend
Company\t{company}
ISIN\t{isin}
Rules & Regulations\tContract Specifications, section(s) 1.6.7 (2), 2.6.10.1 (2)
Options contracts on stocks\t{code}
Futures contracts on stocks\t{code}F
{company} will pay a special dividend of EUR {amount} per share.
Procedure
R-factor method
The R-factor follows from the closing price on the last cum trading day, and is published that evening.
Options
- Each strike is multiplied by the R-factor, and each contract size is divided by it.
- Every adjusted series moves up one version.
Futures
- The same factor applies to the contract size and to the last settlement price.
This is a sample. The company is invented.
"""

RESULT = """
Elmsfeld Brauerei AG: Special Dividend
Elmsfeld Brauerei AG pays a special dividend of EUR 2.00 per share. The ex-date is 11.11.1904.
Adjustment result
Closing price ELMSFELD BRAUEREI: EUR 48.50
R-Factor: 0.95876289
Option: ELB
Adjusted exercise prices
4000 0 -> 3835 1
4400 0 -> 4219 1
4800 0 -> 4602 1
5200 0 -> 4986 1
5600 0 -> 5369 1
Adjusted contract sizes
Version 0 100.0000 -> Version 1 104.0000
Equalization Payments
ELB XXX01 44.00 C = -1.47
ELB XXX01 48.00 P = -0.46
ELB XXX02 48.00 C = -0.95
ELB XXX02 52.00 C = -0.42
Future: ELBF
Adjusted settlement price
XXX01: 48.6200 -> 46.6151
XXX02: 48.8700 -> 46.8547
Adjusted contract size: 100.0000 -> 104.3011
This is a sample. The company is invented.
"""

EARLIER_BOOK = """\
account,product,type,expiry,call_put,strike,version,contract_size,settlement_price,position
A1,ELB,option,1911-01,C,44.00,0,100,5.10,120
A1,ELB,option,1911-01,P,48.00,0,100,1.60,-80
A1,ELBF,future,1911-01,,,0,100,48.6200,-45
A2,ELB,option,1911-02,C,48.00,0,100,3.30,60
A2,ELB,option,1911-02,C,52.00,0,100,1.45,-200
A2,ELBF,future,1911-02,,,0,100,48.8700,30
""" + BOOK.partition("\n")[2].replace("2025-09", "1911-01").replace("2025-12", "1911-02")
# Tannbach's reverse split, as a position system has booked it: without the put.
DAY_BOOK = EARLIER_BOOK.replace("C,2.40,0,100,0.21", "C,12.00,1,20,1.05").replace("0,100,2.3150", "0,20,11.5750")

DAY = {
    "1-elmsfeld-notice": DIVIDEND.format(
        company="Elmsfeld Brauerei AG", isin="DE000ELB1008", code="ELB", amount="2.00", day="11.11.1904"
    ),
    "2-elmsfeld-result": RESULT,
    "3-havelmark-notice": NOTICE.replace("02 June 2025", "11.11.1901").replace("16 June 2025", "11.11.1905"),
    "4-tannbach-scan": SCAN.replace("08. Juli 2025", "11.11.1901").replace("21. Juli 2025", "11.11.1902"),
    "5-ahrgrund-notice": DIVIDEND.format(
        company="Ahrgrund Logistik SE", isin="DE000AGL1007", code="AGL", amount="0.75", day="11.11.1906"
    ),
}


def main() -> None:
    scanner = Scanner(noise=3)
    (SAMPLES / "notice.pdf").write_bytes(typeset(NOTICE, Look(table="shaded")))
    (SAMPLES / "scan.pdf").write_bytes(as_pdf(scan(typeset(SCAN, Look()), scanner), scanner.dpi))
    (SAMPLES / "book.csv").write_text(BOOK, encoding="utf-8")
    # Left uncompressed, so that the desk can put in the dates.
    rl_config.pageCompression = 0
    (SAMPLES / "day").mkdir(exist_ok=True)
    for name, text in DAY.items():
        (SAMPLES / "day" / f"{name}.pdf").write_bytes(typeset(text, Look(table="shaded")))
    (SAMPLES / "day" / "book.csv").write_text(DAY_BOOK, encoding="utf-8")
    (SAMPLES / "day" / "earlier-book.csv").write_text(EARLIER_BOOK, encoding="utf-8")


if __name__ == "__main__":
    main()
