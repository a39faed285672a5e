"""What one reader finds in the report, on the screen and on paper."""
import json
import re

from harness import ROOT, SHARED, launcher, main, needs_shared, read_json, run
from plans import PlanCase, row

FORTNIGHT = {"to": "2027-02-12"}
KAVI = {"name": "Kavi", "zone": "Asia/Kolkata", "hours": "Mon-Fri 10:00-22:00"}


class ReportViews(PlanCase):
    def use(self, *steps):
        """The answers to the steps of use_report.mjs."""
        return json.loads(run("node", ROOT / "tests/web/use_report.mjs", self.out / "report.html", json.dumps(steps)).stdout)

    def printed(self, *steps):
        """The text of each page, with its lines as they lie on the paper."""
        self.dialogs, = self.use(*steps, ("print", str(self.dir / "report.pdf")), ("countDialogs",))
        return run("pdftotext", "-layout", self.dir / "report.pdf", "-").stdout.split("\f")[:-1]

    def test_a_person_is_told_where_and_with_whom(self):
        self.write_plan([row("Board prep", "Ann", "Bo", location="Linz"), row("Panel", "everyone", rooms="any")],
                        ("Ann", "Bo", "Cy", "Di", "Ed", "Flo"), rooms=[{"name": "Attic", "capacity": 9}])
        self.solve()
        chips, rows = self.use(("choose", "#owner", "Ann"), ("read", "#calendar button"), ("read", "#list tr"))
        self.assertRegex(" ".join(chips), r"Board prep\s+\S+\s+Bo · Linz")
        self.assertRegex("\n".join(rows), r"Board prep\s+Bo\s+Linz")
        self.assertRegex("\n".join(rows), r"Panel\s+Bo, Cy, Di, Ed, Flo\s+Attic")

    def assert_a_page_for_each(self, families):
        pages = self.printed(("click", "#print-visitors"))
        self.assertEqual([[name for name in families if re.search(rf"{re.escape(name)}\b", page)] for page in pages], [[name] for name in families])
        self.assertEqual(self.dialogs, 1)
        return pages

    def test_one_print_gives_each_family_a_page_with_only_their_own_data(self):
        families = [f"Family {number}" for number in range(12)]
        talks = [row("Talk", family, teacher, length="10m") for family in families for teacher in ("Ms Huber", "Dr Li")]
        talks += [row("Class trip", *families[:3], "Dr Li", length="10m"), row("Latin", families[0], "Mr Away", length="10m")]
        people = ["Ms Huber", "Dr Li", {"name": "Mr Away", "hours": "Tue 9-10"}, *({"name": name, "visitor": True} for name in families)]
        self.write_plan(talks, people, slot="10m", hours="Mon 17-20", to="2027-02-01")
        self.solve()
        pages = self.assert_a_page_for_each(families)
        self.assertEqual([len(re.findall(r"\d\d:\d\d–\d\d:\d\d +Talk +(Ms Huber|Dr Li)", page)) for page in pages], [2] * 12)
        self.assertRegex(pages[0], r"Class trip +Dr Li, 2 other visitors(.|\n)*No time was found for\s+Latin, with Mr Away")

    def test_each_sheet_says_what_is_new_moved_and_cancelled_for_its_reader_and_with_whom(self):
        def write(*talks):
            self.write_plan([row("Talk", family, "Dr Li", pinned=f"2027-02-01 {hour}:00") for family, hour in talks],
                            ["Dr Li", *({"name": name, "visitor": True} for name in ("Berg", "Novak", "Zed"))], comfort="off")
        write(("Berg", 10), ("Novak", 11))
        self.solve()
        write(("Berg", 12), ("Zed", 13))
        self.replan()
        news = ["moved: Mon 1 Feb 2027 10:00 to Mon 1 Feb 2027 12:00", "cancelled: Mon 1 Feb 2027 11:00", "new: Mon 1 Feb 2027 13:00"]
        teacher, = self.printed(("visit", "#for=dr li"))
        for family, page, line in zip(("Berg", "Novak", "Zed"), self.assert_a_page_for_each(["Berg", "Novak", "Zed"]), news):
            self.assertIn(f"Talk, with Dr Li, {line}", page)
            self.assertIn(f"Talk, with {family}, {line}", teacher)

    def test_the_sheet_of_one_who_is_taken_off_says_so_under_the_title_that_they_knew(self):
        for hour in (10, 14):
            self.out = self.dir / f"out-{hour}"
            self.write_plan([row("Budget", "Ann", "Bo", id="b", pinned="2027-02-01 10:00"), row("Chat", "Bo")])
            self.solve()
            self.write_plan([row("Layoffs", "Ann", id="b", pinned=f"2027-02-01 {hour}:00"), row("Chat", "Bo", pinned="2027-02-02 10:00")])
            self.replan()
            sheet, = self.printed(("visit", "#for=Bo"))
            self.assertIn("Budget, with Ann, no longer needed: Mon 1 Feb 2027 10:00", sheet)
            self.assertNotIn("Layoffs", sheet)

    @needs_shared
    def test_a_parents_evening_of_sixty_families(self):
        self.instance = SHARED / "weeks/parents.yaml"
        self.solve()
        families = [person["id"] for person in read_json(self.out / "run-instance.json")["people"] if person.get("comfort", {}).get("wait")]
        self.assertEqual(len(families), 60)
        self.assert_a_page_for_each(families)

    def test_all_of_a_fortnight_is_printed_with_whole_lines(self):
        self.write_plan([row(f"Call {number}", "Ann", "Bo", length="10m", repeat="daily") for number in range(4)], slot="10m", hours="Mon-Fri 8-19",
                        **FORTNIGHT)
        self.solve()
        for steps in ([], [("choose", "#owner", "Ann")], [("choose", "#layout", "a grid by person")]):
            text = "".join(self.printed(*steps))
            with self.subTest(steps):
                self.assertEqual(len(re.findall(r"^ *\d\d:\d\d–\d\d:\d\d +Call \d", text, re.MULTILINE)), 40)
                self.assertIn("Fri 12 Feb 2027", text)

    def test_one_persons_page_is_on_their_clock_and_has_only_their_changes(self):
        def write(hours):
            self.write_plan([row("Leads", "Ann", "Kavi", repeat="weekly", hours="Tue 09:00-11:00"), row("Block", "Ann", pinned="2027-02-03 09:00"),
                             row("Budget", "Ann", "Kavi", hours=hours), row("Solo", "Bo", hours=hours)], ("Ann", "Bo", KAVI), **FORTNIGHT)
        write("Mon 16:00-17:00")
        self.solve()
        write("Wed 09:00-11:00")
        self.replan()
        page, budget, leads = self.use(("choose", "#owner", "Kavi"), ("read", "header, #replanning, #repeating, #calendar button"),
                                       ("click", "#calendar button:has-text('Budget')"), ("read", "#details-body"),
                                       ("click", "#details [type=submit]:text('Close')"),
                                       ("click", "#calendar button:has-text('Leads')"), ("read", "#details-body"))
        self.assertRegex(page[0], "times in Asia/Kolkata")
        self.assertRegex(page[1], r"Budget moved: Mon 1 Feb 2027 20:30.* to Wed 3 Feb 2027 14:30")
        self.assertNotIn("Solo", page[1])
        self.assertIn("Wed 3 Feb 2027 14:00 (worth", budget[0])
        self.assertIn("From Tue 2 Feb 2027", leads[0])
        # On the plan's clock, all but the old time of 16:00 lie before noon.
        self.assertEqual([time for time in re.findall(r"\d\d:\d\d", " ".join(page + budget + leads)) if time < "13:30" or time == "16:00"], [])

    def test_the_grid_has_real_ends_and_weeks_from_monday(self):
        self.write_plan([row("Stand-up", "Ann", length="15m", repeat="daily", hours="Mon-Fri 09:00-09:30")], **{"from": "2027-02-03", "to": "2027-02-16"})
        self.solve()
        times, first, second = self.use(("choose", "#layout", "a grid by person"), ("read", "#grid tbody th"), ("read", "#grid caption"),
                                        ("click", "#later"), ("read", "#grid caption"))
        self.assertEqual(set(times), {"09:00–09:15"})
        self.assertEqual([[day[:3] for day in days] for days in (first, second)], [["Wed", "Thu", "Fri"], ["Mon", "Tue", "Wed", "Thu", "Fri"]])

    def test_the_address_holds_the_view(self):
        self.write_plan([row("Leads", "Ann", "Zoë & co", repeat="weekly")], ("Ann", "Zoë & co"), **FORTNIGHT)
        self.solve()
        view = ("read", "#whose, #week")
        self.assertEqual(self.use(("resize", 375), ("choose", "#owner", "Zoë & co"), ("click", "#later"), ("reload",), view, ("back",), view, ("back",), view,
                                  ("visit", "#for=ann&week=2027-02-10"), view, ("visit", "#for=Eve"), view),
                         [["Week 2 of 2", "The meetings of Zoë & co."], ["Week 1 of 2", "The meetings of Zoë & co."], ["Week 1 of 2", ""],
                          ["Week 2 of 2", "The meetings of Ann."], ["Week 1 of 2", "Nobody here is called Eve, so these are everyone’s meetings."]])

    def test_it_opens_on_a_week_with_meetings_and_tells_namesakes_apart_by_their_people(self):
        self.write_plan([row("One-to-one", "Ann", name, earliest="2027-02-15") for name in ("Bo", "Cy")], to="2027-02-19")
        self.solve()
        week, titles, details = self.use(("read", "#week"), ("read", "#calendar button"), ("click", "#calendar button:has-text('Cy')"), ("read", "#details"))
        self.assertEqual((week, len(titles)), (["Week 3 of 3"], 2))
        self.assertNotIn("(2)", " ".join(titles + details))
        self.assertRegex(details[0], r"Ann \(\d+%\), Cy \(\d+%\)")

    def test_the_player_names_orders_and_draws_a_rival_in_a_later_week(self):
        late = {"earliest": "2027-02-08"}
        self.write_plan([row("Early", "Cy"), row("Sequel", "Cy", after="Early"), row("Plan", "Ann", "Bo", **late), row("Rival", "Ann", **late)], **FORTNIGHT)
        launcher("--instance", self.instance, "--in-process", "--strategy", "alma", "--trace", "--out", self.out)
        collisions, followed, lifelines = self.use(("replay", "#replay .contested, #replay .yields"), ("choose", "#meeting", "Plan"),
                                                   ("replay", "#replay button"),
                                                   ("choose", "#meeting", "Sequel"), ("replay", "#sequence text > title"))
        self.assertIn("Mon 8 Feb 2027", " ".join(sum(collisions, [])))
        self.assertEqual({chip.split(",")[0] for chip in sum(followed, [])}, {"Plan", "Rival"})
        self.assertIn("order: Early → Sequel", sum(lifelines, []))
        self.assertNotIn("", sum(lifelines, []))


if __name__ == "__main__":
    main()
