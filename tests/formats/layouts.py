"""The night of tests.support.sheets, as many depots might keep it."""

ONE_LIST = """
Train | Arr | Dep | Formation | Work
5A10 | 21:05 | | 450011+450501 | CET, wash
5B20 | 23:40 | | 158881+158882 | clean
5C30 | 00:18 | | 450012 |
5D40 | | 05:03 | 450/5+450/4 |
5E50 | | 05:45 | 2x158 |
5F60 | | 06:30 | 450/4 |
"""
ARRIVALS = """
Headcode | Time | Units | Servicing
5A10 | 2105 | 450011 / 450501 | CET & wash
5B20 | 2340 | 158881 158882 | Interior clean
5C30 | 18 | 450012 | -
"""
DEPARTURES = """
Headcode | Time | Stock
5D40 | 503 | 450/5, 450/4
5E50 | 545 | 158 x2
5F60 | 630 | 1 x 450/4
"""
OWN = """
Direction | Train | Time | Unit | Subtype | cleaning (min) | CET (min) | washing (min)
arrival | 5A10 | 21:05 | 450501 | 450-5 | | 15 | 10
arrival | 5A10 | 21:05 | 450011 | 450-4 | | 15 | 10
arrival | 5B20 | 23:40 | 158882 | 158-2 | 40
arrival | 5B20 | 23:40 | 158881 | 158-2 | 40
arrival | 5C30 | 00:18 | 450012 | 450-4
departure | 5D40 | 05:03 | | 450-5
departure | 5D40 | 05:03 | | 450-4
departure | 5E50 | 05:45 | | 158-2
departure | 5E50 | 05:45 | | 158-2
departure | 5F60 | 06:30 | | 450-4
"""

LAYOUTS = {
    "one list, by which time is filled in": ONE_LIST,
    "our own": OWN,
    "our own, with the train named once": OWN.replace("| 5A10 | 21:05 | 450011", "| | 21:05 | 450011").replace(
        "| 5D40 | 05:03 | | 450-4", "| | 05:03 | | 450-4"
    ),
    "our own headings, with a row per train": """
Direction | Train | Time | Unit | Subtype | cleaning (min) | CET (min) | washing (min)
arrival | 5A10 | 21:05 | 450011+450501 | 450-4+450-5 | | 15 | 10
arrival | 5B20 | 23:40 | 158881, 158882 | 158-2 | x
arrival | 5C30 | 00:18 | 450012 |
departure | 5D40 | 05:03 | | 450-5 + 450-4
departure | 5E50 | 05:45 | | 2x158-2
departure | 5F60 | 06:30 | | 450-4
""",
    "two sheets": {"In": ARRIVALS, "Out": DEPARTURES},
    "departures first, with a cover and a fleet list": {
        "Cover": "Night plan\nRing control on 4411",
        "Vertrek": DEPARTURES,
        "Fleet": "Unit | Class | Road\n450011 | 450/4 | 1",
        "Aankomst": ARRIVALS,
    },
    "blocks under each other": f"""
Depot night sheet
ARRIVALS{ARRIVALS}Total | | 5

DEPARTURES SX{DEPARTURES}
Prepared by the late turn
""",
    "blocks without a gap": f"Trains in{ARRIVALS}Trains out{DEPARTURES}",
    "sections under one heading": """
Zug | Zeit | Reihung | Arbeiten
Ankünfte | < | < | <
5A10 | 21:05 Uhr | 450 011 + 450 501 | WC-Entsorgung; Außenreinigung
5B20 | 23:40 Uhr | 158 881, 158 882 | Innenreinigung
5C30 | 0:18 Uhr | 450 012
Abfahrten
5D40 | 5:03 Uhr | BR 450.5 + BR 450.4
5E50 | 5:45 Uhr | 2 × VT 158
5F60 | 6:30 Uhr | 450.4
""",
    "headings again at a page break": ONE_LIST.replace("5C30", "Train | Arr | Dep | Formation | Work\n5C30"),
    "side by side without a gap": """
Arrivals | < | < | < | Departures | < | <
Train | Time | Sets | Jobs | Train | Time | Sets
5A10 | 21+05 | 450011-450501 | CET/Wash | 5D40 | 05+03 | 450/5 450/4
5B20 | 23+40 | 158881&158882 | Clean | 5E50 | 05+45 | 158+158
5C30 | 00+18 | 450012 | | 5F60 | 06+30 | 450/4
""",
    "side by side, departures left, named by their times": """
Vertrektijd | Treinnr. | Samenstelling | Aankomsttijd | Treinnr. | Treinstellen | Taken
5.03 | 5D40 | 450-5/450-4 | 21.05 | 5A10 | 450011;450501 | toiletten legen + uitwendig reinigen
5.45 | 5E50 | 2*158 | 23.40 | 5B20 | 158881/882 | schoonmaken
6.30 | 5F60 | 450-4 | 0.18 | 5C30 | 450012
""",
    "side by side, at different heights": """
 | Inbound
Train | Time | Units | Work | | | Outbound
5A10 | 21:05 | 450011¶450501 | CET¶wash | | Train | Time | Class
5B20 | 23:40 | 158881 and 158882 | clean | | 5D40 | 05:03 | 450/5/450/4
5C30 | 00:18 | 450012 | | | 5E50 | 05:45 | 2 x Class 158
 | | | | | 5F60 | 06:30 | 4-car 450
""",
    "a column per position, and ticks": """
Train no. | A/D | Booked time | Unit 1 | Unit 2 | Unit 3 | Int. clean | CET | Ext. wash | Driver
5A10 | A | 9:05 pm | 450011 | 450501 | | | ✓ | Y | early turn
5B20 | A | 11:40 pm | 158881 | 158882 | | yes | no | no | late turn
5C30 | A | 12:18 am | 450012 | - | -
5D40 | D | 5:03 am | 450/5 | 450/4
5E50 | D | 5:45 am | 158 | 158
5F60 | D | 6:30 am | 450/4
""",
    "rear before front": """
Train | Arrive | Depart | Rear unit | Front unit | Work
5A10 | 21:05 | | 450501 | 450011 | CET wash
5B20 | 23:40 | | 158882 | 158881 | clean
5C30 | 00:18 | | | 450012
5D40 | | 05:03 | 450/4 | 450/5
5E50 | | 05:45 | 158 | 158
5F60 | | 06:30 | | 450/4
""",
    "two rows of headings": """
Train | Time | < | Formation | < | Work | < | <
^ | Arr | Dep | 1 | 2 | Clean | CET | Wash
5A10 | 21:05 | | 450011 | 450501 | 0 | 1 | 1
5B20 | 23:40 | | 158881 | 158882 | 1 | 0 | 0
5C30 | 00:18 | | 450012
5D40 | | 05:03 | 450/5 | 450/4
5E50 | | 05:45 | 158 | 158
5F60 | | 06:30 | 450/4
""",
    "one wide heading over the positions": """
Train | Arr | Dep | Units | < | Work
5A10 | 21:05 | | 450011 | 450501 | CET, wash
5B20 | 23:40 | | 158881 | 158882 | clean
5C30 | 00:18 | | 450012
5D40 | | 05:03 | 450/5 | 450/4
5E50 | | 05:45 | 2x158 | <
5F60 | | 06:30 | 450/4
""",
    "a depot's rows per unit, merged": {
        "Arrivals": """
Headcode | Due | Set | Class | Clean | CET | Wash
5A10 | 21:05 | 450011 | 450 | | x | x
^ | ^ | 450501 | ^ | | ^ | ^
5B20 | 23:40 | 158881 | 158/8 | x
" | " | 158882 | " | x
5C30 | 00:18 | 450012 | 450
""",
        "Departures": """
Headcode | Due | Class
5D40 | 05:03 | 450/5
 | | 450/4
5E50 | 05:45 | 158
5E50 | 05:45 | 158
5F60 | 06:30 | 450/4
""",
    },
    "a row for each job": ONE_LIST.replace("CET, wash", "CET\n^ | ^ | | ^ | wash"),
    "work by unit": ONE_LIST.replace("CET, wash", "450011: CET, wash; 450501: washing, CET").replace(
        "clean", "clean (158881), clean 158882"
    ),
    "units with their subtypes": ONE_LIST.replace("450011+450501", "450011 (450/4) + 450/5 450501"),
    "counts and carriages": {
        "Arrivals": ARRIVALS,
        "Departures": """
Train | Dep | Class | Units | Cars
5D40 | 0503 | 450/5+450/4 | 2 | 9
5E50 | 0545 | 158 | 2 | 4
5F60 | 0630 | 450 | 1 | 4
""",
    },
    "carriages alone": {
        "Arrivals": ARRIVALS,
        "Departures": """
Train | Dep | Class | Cars
5D40 | 0503 | 450/5+450/4 | 9
5E50 | 0545 | 158 | 4
5F60 | 0630 | 450 | 4
""",
    },
    "sorted by the clock": "\n".join(ONE_LIST.splitlines()[index] for index in (1, 4, 5, 6, 7, 2, 3)),
    "hours beyond 24": ONE_LIST.replace("00:18", "24:18").replace("05:03", "29:03"),
    "Einfahrt and Ausfahrt, with a date that holds for the rows under it": """
Datum | E/A | Zug-Nr. | Uhrzeit | Fzg.-Nr. | BR | Tätigkeiten | Gleis
21.12.26 | E | 5A10 | 21:05 | 450011+450501 | | Entsorgung, Wäsche | 2
 | E | 5B20 | 23:40 | 158881+158882 | 158 | Reinigung | 1
22.12.26 | E | 5C30 | 00:18 | 450012 | | | 3
 | A | 5D40 | 05:03 | | 450/5+450/4
 | A | 5E50 | 05:45 | | 2x158
 | A | 5F60 | 06:30 | | 450/4
""",
    "one date for the whole night": "\n".join(
        f"{'21-12-2026' if number else 'Date'} | {line}" for number, line in enumerate(ONE_LIST.strip().splitlines())
    ),
    "weekdays": "\n".join(
        f"{day} | {line}"
        for day, line in zip(["Dag", "zo", "zo", *["ma"] * 4], ONE_LIST.strip().splitlines(), strict=True)
    ),
    "dates in the titles": {"A": f"Arrivals Mon 21 Dec 2026{ARRIVALS}", "B": f"Departures Tue 22 Dec 2026{DEPARTURES}"},
    "ticks for in and out": """
Train | In | Out | Time | Stock | Work
5A10 | x | | 21:05 | 450011+450501 | CET, wash
5B20 | x | | 23:40 | 158881+158882 | clean
5C30 | x | | 00:18 | 450012
5D40 | | x | 05:03 | 450/5+450/4
5E50 | | x | 05:45 | 2x158
5F60 | | x | 06:30 | 450/4
""",
    "headings that nobody knows": """
Marche | Sens | Heure | Rames | Travaux
5A10 | in | 21h05 | 450011+450501 | CET, wash
5B20 | in | 23h40 | 158881+158882 | clean
5C30 | in | 00h18 | 450012
5D40 | out | 05h03 | 450/5+450/4
5E50 | out | 05h45 | 2x158
5F60 | out | 06h30 | 450/4
""",
    "the time at the origin as well": {
        "Arrivals": """
Train | From | Dep | Arr | Units | Work | Forms
5A10 | Coast | 20:10 | 21:05 | 450011+450501 | CET, wash | 5D40
5B20 | City | 23:01 | 23:40 | 158881+158882 | clean | 5E50
5C30 | City | 23:55 | 00:18 | 450012 | | 5F60
""",
        "Departures": DEPARTURES,
    },
    "the direction as the heading of the trains": ARRIVALS.replace("Headcode", "Arrivals")
    + DEPARTURES.replace("Headcode", "Departures"),
    "an unknown heading over the other times": ONE_LIST.replace("Dep", "Away"),
    "single letters over the times": ONE_LIST.replace("Arr | Dep", "A | V"),
    "run in and run out": ONE_LIST.replace("Arr | Dep", "Run in | Run out"),
    "work among the remarks": ONE_LIST.replace("Work", "Remarks"),
    "counts under the table": ONE_LIST + "\nArrivals | 3\nDepartures | 3\n6 trains | | | 10 units",
    "a sheet whose headings are unknown": {
        "Arrivals": ARRIVALS,
        "Departures": DEPARTURES.replace("Headcode | Time | Stock", "Ref | Away | Needs").replace("503", "0503"),
    },
    "each unit with its own columns": """
Train | On depot | Off depot | Unit | Type | Work | Unit | Type | Work
5A10 | 21:05 | | 450011 | 450/4 | CET-wash | 450501 | 450/5 | wash, CET
5B20 | 23:40 | | 158881 | 158 | clean | 158882 | 158 | clean
5C30 | 00:18 | spare | 450012
5D40 | | 05:03 | | 450/5 | | | 450/4
5E50 | | 05:45 | | 158 | | | 158
5F60 | | 06:30 | | 450/4
""",
    "a column per train": """
Train | 5A10 | 5B20 | 5C30 | 5D40 | 5E50 | 5F60
Arrival | 21:05 | 23:40 | 00:18
Departure | | | | 05:03 | 05:45 | 06:30
Formation | 450011+450501 | 158881+158882 | 450012 | 450/5+450/4 | 2x158 | 450/4
Work | CET, wash | clean
""",
    "a cancelled train, and footnotes": ONE_LIST.replace("5C30", "5X99 | 23:50 | | 450099 | cancelled\n5C30")
    + "\nTotal units: 5\nAll moves at walking pace please\nSigned:",
}
