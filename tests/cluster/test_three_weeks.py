"""The story of three_weeks.py, with a plan that is edited and `launcher sync`."""
from harness import main, needs_shared
import three_weeks


@needs_shared
class WithSync(three_weeks.ThreeWeeks):
    def test_every_morning_all_copies_agree_and_only_what_was_touched_has_changed(self):
        self.first_week()
        self.second_week()
        self.third_week()


if __name__ == "__main__":
    main()
